//===- PairwiseTest.cpp - Gaps and banks against brute force --------------===//

#include "Problems.h"
#include "idealloc/Planner/Verifier.h"
#include "gtest/gtest.h"

using namespace idealloc;
using namespace idealloc::test;
using namespace llvm;

/// Returns the addresses [first, second) that `index` uses at `time`.
static std::pair<Bytes, Bytes> getUsed(const Problem &problem, size_t index,
                                       Bytes offset, Time time) {
  const Buffer &buffer = problem.buffers[index];
  Bytes address = problem.startAddress + offset;
  if (time < buffer.lower || time >= buffer.upper)
    return {0, 0};
  for (const Gap &gap : problem.gaps)
    if (gap.buffer == index && gap.lower <= time && time < gap.upper)
      return {address + gap.from, address + gap.to};
  return {address, address + buffer.size};
}

/// Says whether the last of the `offsets` agrees with those before it.
static bool isLastValid(const Problem &problem, ArrayRef<Bytes> offsets) {
  size_t last = offsets.size() - 1;
  const Buffer &buffer = problem.buffers[last];
  if ((problem.startAddress + offsets[last]) % buffer.alignment != 0 ||
      buffer.pin.value_or(offsets[last]) != offsets[last])
    return false;
  for (size_t other = 0; other < last; ++other) {
    bool isApart = any_of(problem.apart, [&](ArrayRef<size_t> group) {
      return is_contained(group, last) && is_contained(group, other);
    });
    Bytes grain = isApart ? problem.bankSize : 1;
    for (Time time = buffer.lower; time < buffer.upper; ++time) {
      auto [a, aEnd] = getUsed(problem, last, offsets[last], time);
      auto [b, bEnd] = getUsed(problem, other, offsets[other], time);
      if (a < aEnd && b < bEnd && a / grain <= (bEnd - 1) / grain &&
          b / grain <= (aEnd - 1) / grain)
        return false;
    }
  }
  return true;
}

/// Tries all offsets for the buffers that have none yet.
static bool fitsUnder(const Problem &problem, Bytes height,
                      std::vector<Bytes> offsets = {}) {
  if (offsets.size() == problem.buffers.size())
    return true;
  Bytes size = problem.buffers[offsets.size()].size;
  for (offsets.push_back(0); offsets.back() + size <= height; ++offsets.back())
    if (isLastValid(problem, offsets) && fitsUnder(problem, height, offsets))
      return true;
  return false;
}

static Problem makeIrregular(uint64_t seed, const Shape &shape) {
  planner::Random random(seed);
  Problem problem = makeProblem(seed, shape);
  std::vector<size_t> group;
  for (auto [index, buffer] : enumerate(problem.buffers)) {
    if (!buffer.pin && seed % 3 != 0 && random.chance(0.5))
      group.push_back(index);
    if (seed % 3 == 1 || random.chance(0.3))
      continue;
    Gap &gap = problem.gaps.emplace_back(Gap{index});
    gap.lower = buffer.lower + draw(random, buffer.upper - buffer.lower);
    gap.upper = gap.lower + 1 + draw(random, buffer.upper - gap.lower);
    if (random.chance(0.4)) {
      gap.from = draw(random, buffer.size);
      gap.to = gap.from + draw(random, buffer.size - gap.from + 1);
    }
  }
  problem.apart.push_back(group);
  problem.bankSize = 3 + draw(random, 3);
  return problem;
}

TEST(Pairwise, FindsAndProvesTheOptimum) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Problem problem =
        makeIrregular(seed, {5, 4, 5, 4, seed % 4 == 0, seed % 5 == 0});
    Plan result = cantFail(plan(problem));
    EXPECT_EQ(result.status, Status::Optimal) << seed;
    for (size_t count = 1; count <= result.offsets.size(); ++count)
      EXPECT_TRUE(
          isLastValid(problem, ArrayRef(result.offsets).take_front(count)));
    EXPECT_FALSE(fitsUnder(problem, result.makespan - 1)) << seed;
  }
}

TEST(Pairwise, EveryAlgorithmGivesAValidPlan) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Problem problem =
        makeIrregular(seed, {60, 30, 12, 100, seed % 2 == 0, seed % 5 == 0});
    for (Algorithm algorithm : {Algorithm::Auto, Algorithm::Skyline,
                                Algorithm::FirstFit, Algorithm::NoReuse}) {
      Plan result = cantFail(plan(problem, {algorithm, 0.002}));
      for (size_t count = 1; count <= result.offsets.size(); ++count)
        EXPECT_TRUE(
            isLastValid(problem, ArrayRef(result.offsets).take_front(count)));
      EXPECT_LE(result.maxLoad, result.lowerBound);
    }
  }
}

TEST(Pairwise, APinMayLieInAGap) {
  Problem problem{{{0, 10, 8, 1, 0}, {3, 7, 8, 1, 0}, {0, 10, 1}}};
  EXPECT_TRUE(errorToBool(validate(problem)));
  problem.gaps.push_back({0, 3, 7});
  EXPECT_EQ(cantFail(plan(problem)).makespan, 9);
}

TEST(Pairwise, RefusesAGapOutsideItsLifetime) {
  EXPECT_EQ(toString(validate({{{0, 4, 8}}, 0, {{0, 2, 5}}})),
            "buffer 0 has a gap that is reversed, out of order or outside its "
            "lifetime");
}
