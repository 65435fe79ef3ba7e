//===- Budget.h - When a search stops ---------------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_BUDGET_H
#define IDEALLOC_LIB_PLANNER_BUDGET_H

#include "Instance.h"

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

/// Searches advance in rounds of this many independent lanes. The number is
/// fixed so that the plan does not depend on the number of threads.
inline constexpr size_t kLanes = 2;

/// What all stages of one run share.
struct Budget {
  /// The work of one lane at effort 1, unless the instance is very large.
  static constexpr Work kDefault = 2'000'000'000;

  Budget(const PlannerOptions &options, const Deadline &deadline,
         const Instance &instance);

  /// Returns the work of one lane at effort 1.
  static Work getUnit(const Instance &instance);

  bool isSpent() const { return spent >= limit || deadline.hasPassed(); }

  /// Returns when a first fit that starts now gives up. It takes quadratic time
  /// among many holes that are all too small.
  Cutoff getCutoff() const;

  /// Calls `body` for each lane, in parallel, and charges the longest one.
  void runLanes(llvm::function_ref<void(size_t lane, Work &work)> body);

  /// Tells the user how far the run has come.
  void report(Bytes height, Bytes bound) const;

  const PlannerOptions &options;
  const Deadline &deadline;
  Bytes startAddress = 0;
  Work limit = 0;
  Work spent = 0;
  /// Null if the work is too small to repay waking a thread.
  llvm::ThreadPoolInterface *getPool() const;

private:
  bool isLarge;
};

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

#endif // IDEALLOC_LIB_PLANNER_BUDGET_H
