//===- Goal.h - The height that a run aims for ------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_GOAL_H
#define IDEALLOC_LIB_PLANNER_GOAL_H

#include "Instance.h"

namespace idealloc::planner {

/// The height to reach, in addresses.
struct Goal {
  /// No packing is lower.
  Bytes bound = 0;
  /// A height that the user is content with.
  Bytes enough = 0;
  /// The height that the packing must not pass.
  Bytes capacity = kInfinity;

  bool hasCapacity() const { return capacity != kInfinity; }
  bool isHopeless() const { return bound > capacity; }
  Bytes getTarget() const {
    return std::max(bound, hasCapacity() ? capacity : enough);
  }
  /// Says whether a search that has reached `height` can stop.
  bool isSettled(Bytes height) const {
    return height <= getTarget() || (isHopeless() && height != kInfinity);
  }
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_GOAL_H
