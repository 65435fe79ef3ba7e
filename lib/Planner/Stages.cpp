//===- Stages.cpp - The stages that each algorithm runs -------------------===//

#include "Stages.h"

#include "LowerBound.h"
#include "Planner/Boxing/Boxing.h"
#include "Planner/Greedy/Coarsen.h"
#include "Planner/Greedy/Coloring.h"
#include "Planner/Greedy/FirstFit.h"
#include "Planner/Greedy/NoReuse.h"
#include "Planner/Greedy/Recipes.h"
#include "Planner/Greedy/Rounding.h"
#include "Planner/Search/Search.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

static bool isOpen(const Packing &best, const Goal &goal,
                   const Budget &budget) {
  return !goal.isSettled(best.height) && !budget.isSpent();
}

/// Runs at least one round, and at effort 0 all of them.
static void runSkyline(const Instance &instance, Packing &best,
                       const Goal &goal, Budget &budget) {
  Recipes recipes(instance);
  // On small instances the rounds are too cheap to leave out for any budget.
  Work limit = std::max(budget.limit, Budget::kDefault);
  while (recipes.runRound(best, goal, budget) && !goal.isSettled(best.height) &&
         budget.spent < limit && !budget.deadline.hasPassed())
    budget.report(best.height, goal.bound);
}

static void runCoarsened(const Instance &instance, Packing &best,
                         const Goal &goal, Budget &budget) {
  Coarsening coarsening(instance, budget.spent);
  if (coarsening.getCoarse().size() > instance.size() / 2)
    return;
  Packing packing;
  // A coarse height ignores the constraints, so it is no progress to report.
  bool wasQuiet = std::exchange(budget.isQuiet, true);
  runSkyline(coarsening.getCoarse(), packing, goal, budget);
  budget.isQuiet = wasQuiet;
  packing.addresses = coarsening.refine(packing.addresses);
  if (!instance.constraints.empty())
    packing =
        squeeze(instance, packing.addresses, budget.spent, budget.getCutoff());
  packing.stage = Stage::Coarsen;
  best.improve(std::move(packing));
}

/// Returns how much work a search may do with no progress. Alignment often puts
/// the bound out of reach, and then the last bytes are not worth the whole
/// budget.
static Work getPatience(const Instance &instance, Bytes gap, const Goal &goal,
                        const Budget &budget) {
  if (goal.hasCapacity() || budget.options.algorithm == Algorithm::Exact)
    return budget.limit;
  Bytes grain = 0;
  for (const Constraint &constraint : instance.constraints)
    grain = std::max(grain, constraint.alignment - 1 + constraint.padding);
  Work whole = std::max(budget.limit, Budget::kDefault);
  if (grain == 0)
    return whole;
  // These are shares of the budget. A gap within one grain is likely padding.
  constexpr Work kPaddingShare = 400, kGapShare = 8;
  return whole / (gap <= grain ? kPaddingShare : kGapShare);
}

static void runSearch(const Instance &instance, Packing &best, Goal &goal,
                      Search::Methods methods, Budget &budget) {
  Search search(instance, best, goal, methods, budget.options.seed, budget);
  Bytes height = kInfinity;
  Work stall = 0;
  while (!goal.isSettled(search.getHeight()) && !budget.isSpent()) {
    if (std::exchange(height, search.getHeight()) != search.getHeight())
      stall = budget.spent +
              getPatience(instance, height - goal.bound, goal, budget);
    else if (budget.spent > stall)
      break;
    search.runRound(goal, budget);
    budget.report(search.getHeight(), goal.bound);
  }
  best.improve(search.getPacking());
}

/// Runs the stages of `auto` that do not search.
static void runGreedy(const Instance &instance, Packing &best, const Goal &goal,
                      Budget &budget) {
  runSkyline(instance, best, goal, budget);
  if (isOpen(best, goal, budget))
    runCoarsened(instance, best, goal, budget);
  if (isOpen(best, goal, budget))
    best.improve(packBigRocksFirst(instance, budget.spent, budget.getCutoff()));
  for (bool isReversed : {false, true})
    if (isOpen(best, goal, budget))
      best.improve(packByArrival(instance, isReversed, budget.spent,
                                 budget.getCutoff(), best.height));
}

/// Plans with rounded sizes, on a share of the budget. What is proved of those
/// says nothing of `instance`.
static void runRounded(const Instance &instance, Packing &best,
                       const Goal &goal, Budget &budget) {
  std::optional<Instance> rounded = roundSizes(instance);
  if (!rounded)
    return;
  Goal own = goal;
  own.bound = getLowerBound(*rounded);
  if (own.bound >= best.height || own.isHopeless())
    return;
  constexpr Work kShare = 4;
  SaveAndRestore limit(budget.limit,
                       budget.spent + (budget.limit - budget.spent) / kShare);
  SaveAndRestore quiet(budget.isQuiet, true);
  Packing packing;
  runGreedy(*rounded, packing, own, budget);
  if (isOpen(packing, own, budget))
    runSearch(*rounded, packing, own, Search::Methods::All, budget);
  packing.height = instance.getHeight(packing.addresses);
  Stage stage = packing.stage;
  packing.improve(
      squeeze(instance, packing.addresses, budget.spent, budget.getCutoff()));
  packing.stage = stage;
  best.improve(std::move(packing));
}

static Packing packAuto(const Instance &instance, Goal &goal, Budget &budget) {
  Packing best;
  runGreedy(instance, best, goal, budget);
  if (isOpen(best, goal, budget))
    runRounded(instance, best, goal, budget);
  // Boxing seldom beats the skyline, so it gets more than one try only on
  // request.
  if (isOpen(best, goal, budget))
    improveByBoxing(instance, best, goal,
                    std::max(budget.options.iterations, 1U),
                    /*isBudgeted=*/true, budget);
  if (isOpen(best, goal, budget))
    runSearch(instance, best, goal, Search::Methods::All, budget);
  return best;
}

Packing planner::pack(const Instance &instance, Goal &goal, Budget &budget) {
  const PlannerOptions &options = budget.options;
  if (options.algorithm == Algorithm::NoReuse)
    return packWithoutReuse(instance);
  if (options.algorithm != Algorithm::FirstFit || instance.items.empty())
    if (std::optional<Packing> packing = packElementary(instance))
      return std::move(*packing);
  if (options.algorithm == Algorithm::Auto)
    return packAuto(instance, goal, budget);

  Packing best;
  if (options.algorithm == Algorithm::Skyline ||
      options.algorithm == Algorithm::Exact) {
    runSkyline(instance, best, goal, budget);
    if (options.algorithm == Algorithm::Exact && !goal.isSettled(best.height))
      runSearch(instance, best, goal, Search::Methods::Exact, budget);
    return best;
  }

  best = packBigRocksFirst(instance, budget.spent, budget.getCutoff());
  if (best.height == kInfinity) // Interrupted, and this is the quickest plan.
    runSkyline(instance, best, goal, budget);
  constexpr unsigned kPaperIterations = 100;
  if (options.algorithm == Algorithm::Boxing)
    improveByBoxing(instance, best, goal,
                    options.iterations ? options.iterations : kPaperIterations,
                    /*isBudgeted=*/options.iterations == 0, budget);
  return best;
}
