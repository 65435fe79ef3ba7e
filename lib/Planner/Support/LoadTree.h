//===- LoadTree.h - Finds the busiest section of a range --------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_SUPPORT_LOADTREE_H
#define IDEALLOC_LIB_PLANNER_SUPPORT_LOADTREE_H

#include "Planner/Instance.h"

namespace idealloc::planner {

/// A segment tree of loads with range updates. Each operation is O(log n).
class LoadTree {
public:
  explicit LoadTree(llvm::ArrayRef<Bytes> loads);

  /// Takes the size of `item` off each section that it crosses.
  void subtract(const Item &item);

  void add(const Item &item) { subtract({item.begin, item.end, -item.size}); }

  Bytes getLoad(uint32_t section) const;

  /// Returns a section of [begin, end) with the highest load.
  uint32_t findBusiest(uint32_t begin, uint32_t end) const;

private:
  struct Node {
    /// The highest load below, counting `shift` but not the ancestors' shifts.
    Bytes peak = -kMaxBytes;
    Bytes shift = 0;
  };

  void refresh(size_t node);

  /// The node of section 0. There is a spare leaf at both ends, so that a range
  /// can be walked between the leaves just outside it.
  size_t firstLeaf;
  std::vector<Node> nodes;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_SUPPORT_LOADTREE_H
