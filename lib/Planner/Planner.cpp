//===- Planner.cpp - Assigns offsets to buffers ---------------------------===//

#include "idealloc/Planner/Planner.h"

#include "LowerBound.h"
#include "Planner/Support/Parallel.h"
#include "Stages.h"
#include "idealloc/Planner/Verifier.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

#include <cmath>

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

static Error validateOptions(const PlannerOptions &options) {
  auto isAmount = [](double value) {
    return std::isfinite(value) && value >= 0;
  };
  if (!isAmount(options.effort))
    return createStringError("effort must be a number from 0 up");
  if (!isAmount(options.timeLimit))
    return createStringError(
        "time-limit must be a number of seconds from 0 up");
  if (options.maxFragmentation.bytes < 0 ||
      !isAmount(options.maxFragmentation.percent))
    return createStringError("max-fragmentation must be an amount from 0 up");
  return Error::success();
}

/// An empty buffer conflicts with nothing, so it goes as low as it may.
static Bytes getLowestOffset(const Problem &problem, const Buffer &buffer) {
  return buffer.pin.value_or(alignUp(problem.startAddress, buffer.alignment) -
                             problem.startAddress);
}

static Goal getGoal(const Problem &problem, const Instance &instance,
                    Bytes maxLoad, const PlannerOptions &options) {
  Bytes start = problem.startAddress;
  Goal goal;
  goal.bound = instance.items.empty() ? start : getLowerBound(instance);

  double share =
      static_cast<double>(maxLoad) * options.maxFragmentation.percent / 100;
  goal.enough =
      start + maxLoad +
      std::max(std::min(options.maxFragmentation.bytes, kMaxBytes),
               static_cast<Bytes>(std::min(share, double(kMaxBytes))));
  if (options.capacity)
    goal.capacity = start + std::min(*options.capacity, kMaxBytes);
  return goal;
}

/// Solves a valid problem. The result is not verified yet.
static Plan solve(const Problem &problem, const PlannerOptions &options,
                  const Deadline &deadline) {
  std::vector<uint32_t> origin;
  Instance instance = buildInstance(problem, origin);
  Plan plan;
  plan.maxLoad = getMaxLoad(instance);
  Goal goal = getGoal(problem, instance, plan.maxLoad, options);
  Budget budget(options, deadline, instance);
  budget.startAddress = problem.startAddress;
  Packing packing = pack(instance, goal, budget);

  plan.offsets.resize(problem.buffers.size());
  for (auto [offset, buffer] : zip_equal(plan.offsets, problem.buffers))
    if (buffer.isEmpty())
      offset = getLowestOffset(problem, buffer);
  for (auto [buffer, address] : zip_equal(origin, packing.addresses))
    plan.offsets[buffer] = address - problem.startAddress;
  plan.makespan = getMakespan(problem, plan.offsets);
  plan.lowerBound = goal.bound - problem.startAddress;
  plan.stage = packing.stage;
  plan.effort = options.effort;
  if (options.capacity && plan.makespan > *options.capacity)
    plan.status = goal.isHopeless() ? Status::DoesNotFit : Status::NotFound;
  else if (plan.makespan > plan.lowerBound)
    plan.status = Status::BestFound;
  return plan;
}

Expected<std::vector<Plan>> idealloc::planAll(ArrayRef<Request> requests,
                                              const PlannerOptions &options) {
  Deadline deadline(options);
  if (Error error = validateOptions(options))
    return error;
  for (const Request &request : requests) {
    if (request.capacity.value_or(options.capacity.value_or(0)) < 0)
      return createStringError("capacity must not be negative");
    if (Error error = validate(*request.problem))
      return error;
  }

  std::vector<Plan> plans(requests.size());
  auto solveEach = [&](ArrayRef<size_t> indices, double effort) {
    parallelFor(options.threadPool, indices.size(), [&](size_t at) {
      const Request &request = requests[indices[at]];
      PlannerOptions own = options;
      own.effort = effort / static_cast<double>(indices.size());
      own.capacity = request.capacity ? request.capacity : options.capacity;
      if (indices.size() > 1)
        own.onProgress = nullptr;
      Plan plan = solve(*request.problem, own, deadline);
      Plan &kept = plans[indices[at]];
      if (kept.offsets.empty() || plan.makespan <= kept.makespan)
        kept = std::move(plan);
    });
  };
  // A short first search leaves the budget to the problems that need it.
  auto open = to_vector(seq(requests.size()));
  if (open.size() > 1) {
    solveEach(open, options.effort / 16);
    erase_if(open, [&](size_t index) {
      return plans[index].status == Status::Optimal ||
             plans[index].status == Status::DoesNotFit;
    });
  }
  solveEach(open, options.effort);

  for (auto [request, plan] : zip_equal(requests, plans))
    if (Error error = verify(*request.problem, plan.offsets))
      return createStringError(
          "internal error, please report it: the plan is invalid: " +
          toString(std::move(error)));
  return plans;
}

Expected<Plan> idealloc::plan(const Problem &problem,
                              const PlannerOptions &options) {
  Expected<std::vector<Plan>> plans = planAll(Request{&problem}, options);
  if (!plans)
    return plans.takeError();
  return std::move(plans->front());
}
