//===- Clashes.h - A problem as pairs that must not meet --------*- C++ -*-===//
//
// With gaps or banks, buffers are no longer rectangles, so the stages that work
// on a height profile cannot see all that is possible. The stages in this
// folder list the pairs instead. That takes quadratic space, so they suit
// thousands of buffers and not millions.
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_LIB_PLANNER_PAIRWISE_CLASHES_H
#define IDEALLOC_LIB_PLANNER_PAIRWISE_CLASHES_H

#include "Planner/Instance.h"

namespace idealloc::planner {

/// The bytes [from, to) of a buffer are live together with the bytes
/// [otherFrom, otherTo) of `other`.
struct Clash {
  uint32_t other;
  Bytes from, to, otherFrom, otherTo;
  /// The two must not touch the same block of this many bytes: 1, or a bank.
  Bytes grain;

  /// Returns the least address of the buffer that puts it above `other`.
  Bytes getAbove(Bytes otherAddress) const {
    return alignUp(otherAddress + otherTo, grain) - from;
  }
  /// Returns the highest address of the buffer that puts it below `other`.
  Bytes getBelow(Bytes otherAddress) const {
    return (otherAddress + otherFrom) / grain * grain - to;
  }
  bool isMet(Bytes address, Bytes otherAddress) const {
    return address >= getAbove(otherAddress) ||
           address <= getBelow(otherAddress);
  }
  /// Returns the same clash as `other` sees it.
  Clash reverse(uint32_t buffer) const {
    return {buffer, otherFrom, otherTo, from, to, grain};
  }
};

/// Items are the problem's buffers, empty ones included, and positions are
/// addresses.
struct ClashGraph {
  /// Fails if there are too many pairs.
  static std::optional<ClashGraph> build(const Problem &problem);

  uint32_t size() const { return clashes.size(); }
  /// Returns the pin of `buffer`, or its lowest aligned address from `from` on.
  Bytes getLowest(uint32_t buffer, Bytes from) const;
  Bytes getHeight(llvm::ArrayRef<Bytes> addresses) const;

  /// Places the pins, then each buffer of `order` at its lowest free address.
  Packing fit(llvm::ArrayRef<uint32_t> order, Work &work) const;

  const Problem *problem;
  /// Each clash is listed at both its buffers.
  std::vector<std::vector<Clash>> clashes;
  /// The maximal sets of pieces that are live together.
  std::vector<std::vector<Piece>> sections;
  /// Some gap keeps a part of its buffer, so two buffers can interlock.
  bool hasWindows = false;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_PAIRWISE_CLASHES_H
