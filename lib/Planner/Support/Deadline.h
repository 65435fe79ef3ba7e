//===- Deadline.h - When a step gives up ------------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_SUPPORT_DEADLINE_H
#define IDEALLOC_LIB_PLANNER_SUPPORT_DEADLINE_H

#include "Planner/Instance.h"

#include <chrono>

namespace idealloc::planner {

/// The wall-clock limit and the interrupt flag. By default it never passes.
class Deadline {
public:
  Deadline() = default;
  explicit Deadline(const PlannerOptions &options)
      : seconds(options.timeLimit), interrupt(options.interrupt) {}

  bool hasPassed() const {
    return (interrupt && *interrupt) ||
           (seconds > 0 &&
            std::chrono::duration<double>(Clock::now() - start).count() >=
                seconds);
  }

private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start = Clock::now();
  double seconds = 0;
  const std::atomic<bool> *interrupt = nullptr;
};

/// When a step that can give up does so. By default, never.
struct Cutoff {
  const Deadline *deadline = nullptr;
  /// The work that the step may do.
  Work allowance = std::numeric_limits<Work>::max();
};

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_SUPPORT_DEADLINE_H
