//===- CandidateIndex.h - Best unplaced item in a range ---------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_GREEDY_CANDIDATEINDEX_H
#define IDEALLOC_LIB_PLANNER_GREEDY_CANDIDATEINDEX_H

#include "Planner/Instance.h"

namespace idealloc::planner {

/// The fixed shape of a k-d tree over the (begin, end) points of the items.
/// Many CandidateIndex objects, on any threads, can share one.
class ItemTree {
public:
  explicit ItemTree(const Instance &instance);

  /// Returns the first item that begins in `section` or later.
  uint32_t getFirstItem(uint32_t section) const { return firstItem[section]; }

private:
  friend class CandidateIndex;

  struct Point {
    uint32_t begin, end, item;
  };
  struct Box {
    uint32_t minBegin = kNone, maxBegin = 0, minEnd = kNone, maxEnd = 0;
  };
  static constexpr uint32_t kLeafSize = 8;

  /// Node 1 is the root, and node N has the children 2N and 2N + 1.
  uint32_t numLeaves;
  std::vector<Box> boxes;
  /// Leaf by leaf.
  std::vector<Point> points;
  std::vector<uint32_t> pointOfItem;
  /// The first item that begins in each section or later.
  std::vector<uint32_t> firstItem;
};

/// Finds the item of highest priority, among those not yet removed, that lies
/// inside a range of sections. O(sqrt n) at worst, and O(log n) in practice.
class CandidateIndex {
public:
  /// Of equal priorities, the lower item wins.
  CandidateIndex(const Instance &instance, const ItemTree &tree,
                 llvm::ArrayRef<uint32_t> priorities);

  /// Returns the best item inside [begin, end), or kNone.
  uint32_t findBest(uint32_t begin, uint32_t end, Work &work) const;
  /// Likewise, among the items that cross `section`.
  uint32_t findBestAcross(uint32_t begin, uint32_t end, uint32_t section,
                          Work &work) const;

  void remove(uint32_t item);
  void restore(uint32_t item);

private:
  /// The priority, then the item. Zero stands for no item.
  using Key = uint64_t;

  Key getKey(uint32_t item) const {
    return Key(priorities[item]) << 32 | ~item;
  }
  Key getLeafKey(uint32_t leaf) const;
  uint32_t find(ItemTree::Box query, Work &work) const;

  const Instance &instance;
  const ItemTree &tree;
  llvm::ArrayRef<uint32_t> priorities;
  std::vector<Key> pointKeys;
  std::vector<Key> nodeKeys;
  /// The end of each item, or kNone once it is removed.
  std::vector<uint32_t> ends;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_GREEDY_CANDIDATEINDEX_H
