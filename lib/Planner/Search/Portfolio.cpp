//===- Portfolio.cpp - Shares two lanes among the searches ----------------===//

#include "Portfolio.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

/// The work of one descent of the exact search, for each item and for each item
/// or section that it then looks at.
constexpr Work kDescentWork = 5;
/// A round gets this share of the work so far, within these limits, so that an
/// easy part ends early and a hard one seldom waits for the other lane.
constexpr Work kSliceShare = 8, kMinSlice = 50'000, kMaxSlice = 10'000'000;
/// A round costs this even if both lanes finish at once.
constexpr Work kRoundWork = 1000;
/// Up to this many items, exact search often reaches the bound, and is given
/// long to do so.
constexpr uint32_t kSmall = 600;
constexpr Work kLongTrust = Budget::kDefault / 2;
constexpr Work kShortTrust = Budget::kDefault / 200;
/// After that, the bound is tried again in the last of each few periods.
constexpr Work kPeriod = Budget::kDefault / 16, kPeriodsPerRetry = 4;

Portfolio::Portfolio(const Instance &instance, uint64_t seed, bool isExactOnly)
    : instance(instance), isExactOnly(isExactOnly),
      isTractable(ExactSearch::isTractable(instance)),
      descent(kDescentWork * Work(instance.size()) *
              (instance.size() + instance.numSections)) {
  if (!isExactOnly || !isTractable)
    skyline.emplace(instance);
  Random random(seed);
  for (Lane &lane : lanes)
    lane.seed = random.next();
}

/// Repair goes first, as it settles many instances for less than one descent.
/// After that, exact search makes better use of the work.
bool Portfolio::wantsExact(const Lane &lane) const {
  if (!isTractable || isExactOnly)
    return isTractable;
  constexpr Work kExactShare = 8;
  return lane.exactWork < kExactShare * (lane.repairWork - descent / 4);
}

Bytes Portfolio::chooseAim(size_t index, Bytes height, const Goal &goal) {
  Lane &lane = lanes[index];
  Bytes target = goal.getTarget();
  // A bound that has held out for long, or was disproved, is unlikely to be
  // met.
  bool isRetry =
      lane.exactWork / kPeriod % kPeriodsPerRetry == kPeriodsPerRetry - 1;
  Work trust = instance.size() <= kSmall ? kLongTrust : kShortTrust;
  bool trustsBound = !hasRaisedBound && (spent < trust || isRetry);
  // The tightest height prunes best, so it can be found sooner than a capacity
  // that leaves a little room.
  if (goal.hasCapacity())
    return index == 0 && trustsBound && spent > kShortTrust ? goal.bound
                                                            : target;
  if (index == 0 && trustsBound)
    return target;

  bool isOpen = target <= lane.aim && lane.aim < height;
  if (isOpen && lane.exactWork < lane.aimExpires)
    return lane.aim;
  constexpr unsigned kMaxCaution = 4;
  if (isOpen)
    lane.caution = lane.caution % kMaxCaution + 1;
  lane.aim = height - std::max<Bytes>((height - target) >> lane.caution, 1);
  lane.aimExpires = lane.exactWork + std::max(4 * descent, lane.exactWork / 8);
  return lane.aim;
}

void Portfolio::runRound(Packing &best, Goal &goal, Budget &budget) {
  Work slice = std::clamp<Work>(spent / kSliceShare, kMinSlice, kMaxSlice);
  std::array<Packing, kLanes> results;
  std::array<Bytes, kLanes> bounds{};
  Work before = budget.spent;
  budget.runLanes([&](size_t index, Work &work) {
    Lane &lane = lanes[index];
    if (!wantsExact(lane)) {
      if (!lane.repair)
        lane.repair.emplace(instance, *skyline, lane.seed);
      lane.repair->search(results[index], goal.getTarget(), work, slice);
      lane.repairWork += work;
      return;
    }
    if (!lane.exact)
      lane.exact.emplace(instance, lane.seed);
    Bytes aim = chooseAim(index, best.height, goal);

    ExactSearch::Outcome outcome = lane.exact->search(aim, work, slice);
    lane.exactWork += work;
    if (outcome == ExactSearch::Outcome::Found)
      results[index] = lane.exact->getPacking();
    else if (outcome == ExactSearch::Outcome::Infeasible)
      bounds[index] = aim + 1;
  });
  budget.spent += kRoundWork;
  spent += budget.spent - before;

  for (auto [result, bound] : zip_equal(results, bounds)) {
    best.improve(std::move(result));
    hasRaisedBound |= bound > goal.bound;
    goal.bound = std::max(goal.bound, bound);
  }
}
