//===- Coarsen.h - Fuses items that fit together exactly --------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_GREEDY_COARSEN_H
#define IDEALLOC_LIB_PLANNER_GREEDY_COARSEN_H

#include "Planner/Instance.h"

namespace idealloc::planner {

/// A smaller instance with the same load in every section. Items with one
/// lifetime are stacked, and items of one size that follow each other are
/// chained, again and again. It is boxing with no waste. A fused item has fewer
/// choices than its pieces, so the optimum may rise. Constraints are ignored.
class Coarsening {
public:
  Coarsening(const Instance &fine, Work &work);

  const Instance &getCoarse() const { return coarse; }

  /// Turns addresses for the coarse items into addresses for the fine ones.
  std::vector<Bytes> refine(llvm::ArrayRef<Bytes> addresses) const;

private:
  void stack();
  void chain(uint64_t maxChoices);

  /// `piece` became a part of `whole`, `offset` bytes above its start.
  struct Fusion {
    uint32_t piece, whole;
    Bytes offset;
  };

  uint32_t numSections;
  /// Indexed like the fine items. A whole takes the place of its first piece.
  std::vector<Item> items;
  std::vector<uint32_t> wholes;
  std::vector<Fusion> fusions;
  Instance coarse;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_GREEDY_COARSEN_H
