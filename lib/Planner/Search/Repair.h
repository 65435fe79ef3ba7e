//===- Repair.h - Hill climbing on the skyline's priorities -----*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_SEARCH_REPAIR_H
#define IDEALLOC_LIB_PLANNER_SEARCH_REPAIR_H

#include "Planner/Greedy/Skyline.h"
#include "Planner/Support/Random.h"

namespace idealloc::planner {

/// Runs the skyline again and again, each time favouring the items or sections
/// that overflowed. When a climb stalls, it restarts from a random mix of size,
/// lifetime and load. Not exact; each step is one skyline pass.
class Repair {
public:
  Repair(const Instance &instance, const Skyline &skyline, uint64_t seed);

  /// Takes at least one step, and more until `work` reaches `limit` or `best`
  /// is no higher than `target`.
  void search(Packing &best, Bytes target, Work &work, Work limit);

private:
  /// An input of the skyline, and its result.
  struct Attempt {
    /// Priorities on a logarithmic scale.
    std::vector<float> scores;
    /// Biased loads, or none if this climb does not follow the load.
    std::vector<Bytes> loads;
    Packing packing;
  };

  void restart();
  void perturb(Bytes target);
  std::vector<Bytes> getOverflows(Bytes threshold) const;

  const Instance &instance;
  const Skyline &skyline;
  Random random;
  std::vector<Bytes> loads, peaks;
  /// The best attempt of this climb, and the latest.
  Attempt summit, attempt;
  /// Steps since the climb last got lower, and how many it is allowed.
  unsigned stalled = 0, patience = 0;
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_SEARCH_REPAIR_H
