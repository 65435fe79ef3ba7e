//===- Portfolio.cpp - Shares two lanes among the searches ----------------===//

#include "Portfolio.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

Portfolio::Portfolio(const Instance &instance, uint64_t seed, bool isExactOnly)
    : instance(instance), isExactOnly(isExactOnly),
      isTractable(ExactSearch::isTractable(instance)),
      descent(5 * Work(instance.size()) *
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
  constexpr uint32_t kSmall = 600;
  Work trust = Budget::kDefault / (instance.size() <= kSmall ? 2 : 200);
  bool trustsBound =
      !hasRaisedBound &&
      (spent < trust || lane.exactWork / (Budget::kDefault / 16) % 4 == 3);
  if (goal.hasCapacity() || (index == 0 && trustsBound))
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
  Work slice = std::clamp<Work>(spent / 8, 50'000, 10'000'000);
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
  // A round costs something even if both lanes finish at once.
  budget.spent += 1000;
  spent += budget.spent - before;

  for (auto [result, bound] : zip_equal(results, bounds)) {
    best.improve(std::move(result));
    hasRaisedBound |= bound > goal.bound;
    goal.bound = std::max(goal.bound, bound);
  }
}
