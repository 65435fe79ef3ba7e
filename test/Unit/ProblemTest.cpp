//===- ProblemTest.cpp - Input checks, measures and the verifier ----------===//

#include "Problems.h"
#include "idealloc/Planner/Units.h"
#include "idealloc/Planner/Verifier.h"
#include "gtest/gtest.h"

using namespace idealloc;
using namespace idealloc::test;
using namespace llvm;

static std::string getFault(std::vector<Buffer> buffers) {
  return toString(validate({std::move(buffers), 0}));
}

TEST(Problem, NamesTheBufferAndTheCause) {
  EXPECT_EQ(getFault({{0, 1, 4}, {5, 5, 0}}), "");
  EXPECT_EQ(getFault({{0, 1, 4}, {3, 2, 1}}),
            "buffer 1 has a reversed lifetime: it ends before it starts at 3");
  EXPECT_EQ(getFault({{2, 2, 1}}),
            "buffer 0 has an empty lifetime: its upper end is exclusive, and "
            "equals its lower end");
  EXPECT_EQ(getFault({{0, 1, -1}}), "buffer 0 has the negative size -1");
  EXPECT_EQ(getFault({{0, 1, 1, 0}}),
            "buffer 0 has the alignment 0, which is not between 1 and 2^61");
  EXPECT_EQ(getFault({{0, 1, 1, 1, -8}}),
            "buffer 0 has the negative offset -8");
  EXPECT_EQ(
      getFault({{0, 1, kMaxBytes}, {1, 2, 1}}),
      "buffer 1 overflows the limit of 2^61 bytes for all buffers together");
}

TEST(Problem, ChecksPinsAgainstEachOther) {
  EXPECT_EQ(getFault({{0, 9, 1}, {0, 2, 4, 1, 0}, {1, 3, 4, 1, 3}}),
            "buffer 2 is pinned and overlaps, at time 1, buffer 1");
  EXPECT_EQ(
      getFault({{0, 1, 4, 4, 2}}),
      "buffer 0 is pinned and has the offset 2, which is not aligned to 4");
  EXPECT_EQ(getFault({{0, 2, 4, 1, 0}, {2, 3, 4, 1, 0}}), "");
}

TEST(Problem, MeasuresLoadAndConflicts) {
  Problem problem{{{0, 4, 1}, {2, 6, 2}, {4, 8, 4}, {8, 9, 5}}, 0};
  EXPECT_EQ(getPeak(problem).time, 4);
  EXPECT_EQ(getPeak(problem).load, 6);
  EXPECT_EQ(countConflicts(problem), 2U);
  EXPECT_EQ(getLoadCurve(problem).back().load, 0);
}

TEST(Verifier, AgreesWithComparingAllPairs) {
  size_t numValid = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Problem problem = makeProblem(
        seed, {seed % 30 == 0 ? 700U : 8U, seed % 30 == 0 ? 700 : 10, 4, 5});
    std::vector<size_t> order(problem.buffers.size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<Bytes> offsets = fitInOrder(problem, order);
    planner::Random random(seed);
    offsets[random.below(offsets.size())] += draw(random, 4);
    bool isClean = true;
    for (size_t a : order)
      for (size_t b = 0; b < a; ++b)
        isClean &= !collide(problem.buffers[a], offsets[a], problem.buffers[b],
                            offsets[b]);
    numValid += isClean;
    EXPECT_EQ(!errorToBool(verify(problem, offsets)), isClean) << seed;
  }
  EXPECT_GT(numValid, 100U);
  EXPECT_LT(numValid, 500U);
}

TEST(Verifier, ChecksEachOffset) {
  Problem problem{{{0, 1, 4, 8}, {1, 2, 4, 1, 7}}, 3};
  EXPECT_EQ(toString(verify(problem, {5, 7})), "");
  EXPECT_EQ(toString(verify(problem, {8, 7})),
            "buffer 0 has the offset 8, which is not aligned to 8");
  EXPECT_EQ(toString(verify(problem, {-3, 7})),
            "buffer 0 has the offset -3, which is negative");
  EXPECT_EQ(toString(verify(problem, {5, 6})),
            "buffer 1 has the offset 6, which is not its pin 7");
  EXPECT_EQ(toString(verify(problem, {5})),
            "the plan has 1 offsets for 2 buffers");
}

TEST(Units, ParsesAmounts) {
  EXPECT_EQ(cantFail(parseBytes("512KiB")), 524288);
  EXPECT_EQ(cantFail(parseBytes("0x100")), 256);
  EXPECT_EQ(cantFail(parseBytes("3 gib")), Bytes(3) << 30);
  EXPECT_EQ(cantFail(parseBytes("1.5MiB")), 1572864);
  EXPECT_EQ(cantFail(parseBytes("256K")), 262144);
  EXPECT_EQ(cantFail(parseBytes("0.1k")), 102);
  for (StringRef bad :
       {"", "-1", "1.5", "1.K", "4KB", "9999999TiB", "2097152.5T", "0x1.8K"})
    EXPECT_TRUE(errorToBool(parseBytes(bad).takeError())) << bad.str();
  EXPECT_EQ(cantFail(parseFragmentation("2.5%")).percent, 2.5);
  EXPECT_EQ(cantFail(parseFragmentation("1KiB")).bytes, 1024);
  EXPECT_EQ(cantFail(parseSeconds("250ms")), 0.25);
  EXPECT_TRUE(errorToBool(parseSeconds("-1").takeError()));
}
