//===- OrderSearch.h - Hill climbing on an order ----------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_PAIRWISE_ORDERSEARCH_H
#define IDEALLOC_LIB_PLANNER_PAIRWISE_ORDERSEARCH_H

#include "Clashes.h"
#include "Planner/Support/Random.h"

namespace idealloc::planner {

/// Runs first fit again and again, each time with a buffer that overflowed, or
/// one of its neighbours, moved in the order. Not exact.
class OrderSearch {
public:
  OrderSearch(const ClashGraph &graph, uint64_t seed)
      : graph(graph), random(seed) {}

  /// Takes at least one step, and more until `work` reaches `limit` or `best`
  /// is no higher than `target`.
  void search(Packing &best, Bytes target, Work &work, Work limit);

private:
  void restart(const Packing &best);
  std::vector<uint32_t> perturb(Bytes target);
  double getOverflow(const Packing &packing, Bytes target) const;

  const ClashGraph &graph;
  Random random;
  /// The best order of this climb, and its result.
  std::vector<uint32_t> order;
  Packing summit;
  /// Steps until the next restart, unless the climb gets lower.
  size_t stepsLeft = 0;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_PAIRWISE_ORDERSEARCH_H
