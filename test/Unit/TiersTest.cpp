//===- TiersTest.cpp - Fast and slow memories -----------------------------===//

#include "idealloc/Planner/Tiers.h"
#include "Problems.h"
#include "idealloc-c/Planner.h"
#include "idealloc/Planner/Verifier.h"
#include "llvm/ADT/Sequence.h"
#include "gtest/gtest.h"

#include <array>

using namespace idealloc;
using namespace idealloc::test;
using namespace llvm;

static std::vector<Demand> makeDemands(uint64_t seed, const Problem &problem) {
  planner::Random random(seed);
  std::vector<Demand> demands(problem.buffers.size());
  for (Demand &demand : demands)
    demand.traffic = static_cast<double>(1 + draw(random, 100));
  return demands;
}

static double sumTraffic(ArrayRef<Demand> demands, ArrayRef<size_t> members) {
  double sum = 0;
  for (size_t member : members)
    sum += demands[member].traffic;
  return sum;
}

TEST(Tiers, SmallProblemsGetTheMostTraffic) {
  constexpr size_t kCount = 6;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Problem problem = makeProblem(seed, {kCount, 6, 4, 9});
    std::vector<Demand> demands = makeDemands(seed, problem);
    Bytes capacity = getPeak(problem).load / 2;
    double most = 0;
    for (unsigned subset : seq(1U << kCount)) {
      std::vector<size_t> members;
      for (size_t buffer : seq(kCount))
        if ((subset >> buffer & 1) && !problem.buffers[buffer].isEmpty())
          members.push_back(buffer);
      if (findOptimum(selectBuffers(problem, members)) <= capacity)
        most = std::max(most, sumTraffic(demands, members));
    }
    std::vector<Tier> tiers = cantFail(planTiers(problem, demands, capacity));
    EXPECT_EQ(sumTraffic(demands, tiers[0].members), most) << seed;
  }
}

TEST(Tiers, EachBufferIsInOneValidPlanThatFits) {
  for (uint64_t seed = 0; seed < 10; ++seed) {
    Problem problem = makeProblem(seed, {80, 40, 12, 50});
    std::vector<Demand> demands = makeDemands(seed, problem);
    demands[0].tier = 1;
    demands[1].tier = 2;
    std::array<Bytes, 2> capacities{100, 150};
    PlannerOptions options;
    options.effort = 0.001;
    std::vector<Tier> tiers =
        cantFail(planTiers(problem, demands, capacities, options));
    size_t count = 0;
    for (const Tier &tier : tiers) {
      count += tier.members.size();
      EXPECT_FALSE(errorToBool(
          verify(selectBuffers(problem, tier.members), tier.plan.offsets)));
    }
    EXPECT_EQ(count, demands.size());
    EXPECT_LE(tiers[0].plan.makespan, capacities[0]);
    EXPECT_LE(tiers[1].plan.makespan, capacities[1]);
    EXPECT_TRUE(is_contained(tiers[1].members, 0U));
    EXPECT_TRUE(is_contained(tiers[2].members, 1U));
  }
}

TEST(Tiers, WorkFromC) {
  using Column = std::array<int64_t, 3>;
  Column lowers{0, 0, 0}, uppers{1, 1, 1}, sizes{8, 4, 4}, tiers{-1, -1, -1};
  Column offsets{};
  std::array<double, 3> traffic{10, 6, 6};
  int64_t capacity = 8;
  IdeallocResult *result = ideallocPlanTiers(
      3, lowers.data(), uppers.data(), sizes.data(), nullptr, traffic.data(), 1,
      &capacity, nullptr, tiers.data(), offsets.data());
  EXPECT_EQ(ideallocResultGetStatus(result), IdeallocStatusOptimal);
  EXPECT_EQ(tiers, (Column{1, 0, 0}));
  ideallocResultDestroy(result);
}
