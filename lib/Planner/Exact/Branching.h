//===- Branching.h - What the exact search tries next -----------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_EXACT_BRANCHING_H
#define IDEALLOC_LIB_PLANNER_EXACT_BRANCHING_H

#include "PartialPacking.h"
#include "Planner/Support/Random.h"

namespace idealloc::planner {

/// Chooses the items to branch on. It affects speed, never the outcome.
class Branching {
public:
  Branching(const Instance &instance, PartialPacking &packing, uint64_t seed);

  /// Ages the failure counts and draws new priorities: a random mix of
  /// lifetime, size, load and the failures that an item crosses.
  void shuffle(Bytes target);

  /// Among the sections of `span` with candidates at `level`, takes the one
  /// with the most failures, fewest candidates and least slack. Returns its
  /// best candidate.
  uint32_t choose(Span span, Bytes level);

  float countFailures(Span span) const;

private:
  const Instance &instance;
  PartialPacking &packing;
  Random random;
  std::vector<Bytes> peaks;
  std::vector<double> priorities;
  /// The bonus for each end of an item that lines up with its valley's.
  double lineUp = 0;
  /// One over the height to fill.
  double scale = 1;
  /// Scratch space for `choose`.
  std::vector<uint32_t> candidates;
  std::vector<int32_t> counts;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_EXACT_BRANCHING_H
