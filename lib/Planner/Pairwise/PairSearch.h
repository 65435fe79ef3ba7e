//===- PairSearch.h - Branch and bound on which lies above ------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_PAIRWISE_PAIRSEARCH_H
#define IDEALLOC_LIB_PLANNER_PAIRWISE_PAIRSEARCH_H

#include "Clashes.h"

namespace idealloc::planner {

/// Finds the lowest packing of a clash graph. Exact, and exponential at worst.
/// It can stop and go on at any point.
///
/// In a valid packing, one side of each clash lies above the other. The search
/// keeps each buffer at the least address that its decisions allow, finds a
/// clash that is not met, and decides it one way and then the other. A decision
/// only ever raises a buffer, and by more if the other one is higher. So every
/// packing that agrees with the decisions is at or above the current addresses,
/// and it is sound to give up once those are too high.
class PairSearch {
public:
  explicit PairSearch(const ClashGraph &graph);

  /// Searches for packings lower than `best` until `work` reaches `limit` or
  /// `best` is no higher than `target`. Returns true once none is left.
  bool search(Packing &best, Bytes target, Work &work, Work limit);

private:
  /// `clash` is listed at `upper`, which goes above `clash.other`.
  struct Decision {
    uint32_t upper;
    Clash clash;
    /// The length of the trail before it.
    size_t mark;
    bool isReversed;
  };

  void decide(const Decision &decision);
  bool propagate(Bytes ceiling, Work &work);
  bool sectionsFit(Bytes ceiling, Work &work) const;
  std::optional<Decision> findUnmet(Work &work) const;
  bool backtrack();

  const ClashGraph &graph;
  std::vector<Bytes> addresses;
  std::vector<Decision> decisions;
  /// For each buffer, the decisions that put another above it.
  std::vector<std::vector<size_t>> carried;
  /// The decisions that may not hold at the current addresses.
  std::vector<size_t> unchecked;
  /// Buffers that were raised, with their old addresses.
  std::vector<std::pair<uint32_t, Bytes>> trail;
  bool isExhausted = false;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_PAIRWISE_PAIRSEARCH_H
