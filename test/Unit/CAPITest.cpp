//===- CAPITest.cpp - The planner's C interface ---------------------------===//

#include "idealloc-c/Planner.h"
#include "gtest/gtest.h"

#include <array>
#include <memory>

using Column = std::array<int64_t, 3>;
using Options = std::unique_ptr<IdeallocOptions, void (*)(IdeallocOptions *)>;
using Result = std::unique_ptr<IdeallocResult, void (*)(IdeallocResult *)>;

static Result run(const Column &sizes, const IdeallocOptions *options,
                  Column &offsets) {
  Column lowers{0, 1, 2}, uppers{2, 3, 4}, alignments{1, 8, 1}, pins{0, -1, -1};
  return {ideallocPlan(3, lowers.data(), uppers.data(), sizes.data(),
                       alignments.data(), pins.data(), options, offsets.data()),
          ideallocResultDestroy};
}

TEST(CAPI, PlansArrays) {
  Column offsets{};
  Result result = run({5, 4, 8}, nullptr, offsets);
  EXPECT_EQ(ideallocResultGetStatus(result.get()), IdeallocStatusOptimal);
  EXPECT_EQ(ideallocResultGetMakespan(result.get()), 12);
  EXPECT_EQ(ideallocResultGetLowerBound(result.get()), 12);
  EXPECT_EQ(offsets, (Column{0, 8, 0}));
}

TEST(CAPI, TakesOptionsByName) {
  Options options(ideallocOptionsCreate(), ideallocOptionsDestroy);
  Column offsets{};
  EXPECT_TRUE(ideallocOptionsSet(options.get(), "capacity", "11"));
  EXPECT_EQ(
      ideallocResultGetStatus(run({5, 4, 8}, options.get(), offsets).get()),
      IdeallocStatusDoesNotFit);
  EXPECT_FALSE(ideallocOptionsSet(options.get(), "algorithm", "magic"));
  EXPECT_STREQ(
      ideallocResultGetMessage(run({5, 4, 8}, options.get(), offsets).get()),
      "option 'algorithm': 'magic' is not a valid value");
}

TEST(CAPI, RecoversFromABadOption) {
  Options options(ideallocOptionsCreate(), ideallocOptionsDestroy);
  Column offsets{};
  for (const char *effort : {"nan", "inf", "-1", ""})
    EXPECT_FALSE(ideallocOptionsSet(options.get(), "effort", effort));
  EXPECT_FALSE(ideallocOptionsSet(options.get(), nullptr, nullptr));
  EXPECT_TRUE(ideallocOptionsSet(options.get(), "seed", "0x10"));
  EXPECT_TRUE(ideallocOptionsSet(options.get(), "threads", "1000"));
  EXPECT_EQ(
      ideallocResultGetStatus(run({5, 4, 8}, options.get(), offsets).get()),
      IdeallocStatusOptimal);
}

TEST(CAPI, BadInputLeavesTheOffsetsAlone) {
  Column offsets{7, 7, 7};
  Result result = run({5, -4, 8}, nullptr, offsets);
  EXPECT_EQ(ideallocResultGetStatus(result.get()), IdeallocStatusError);
  EXPECT_STREQ(ideallocResultGetMessage(result.get()),
               "buffer 1 has the negative size -4");
  EXPECT_EQ(offsets, (Column{7, 7, 7}));
}

/// Plans three buffers of 8 bytes that are all live at time 1.
static Result runTogether(const int64_t *apart, const IdeallocGap *gap,
                          const IdeallocOptions *options, Column &offsets) {
  Column lowers{0, 0, 1}, uppers{4, 4, 2}, sizes{8, 8, 8};
  return {ideallocPlanWithConstraints(
              3, lowers.data(), uppers.data(), sizes.data(), nullptr, nullptr,
              apart, gap ? 1 : 0, gap, options, offsets.data()),
          ideallocResultDestroy};
}

TEST(CAPI, UsesGaps) {
  Column offsets{};
  IdeallocGap gap{0, 1, 3, 0, 0};
  Result result = runTogether(nullptr, &gap, nullptr, offsets);
  EXPECT_EQ(ideallocResultGetMakespan(result.get()), 16);
  EXPECT_EQ(offsets[0], offsets[2]);
  gap.buffer = 3;
  result = runTogether(nullptr, &gap, nullptr, offsets);
  EXPECT_EQ(ideallocResultGetStatus(result.get()), IdeallocStatusError);
}

TEST(CAPI, KeepsBanksApart) {
  Options options(ideallocOptionsCreate(), ideallocOptionsDestroy);
  EXPECT_TRUE(ideallocOptionsSet(options.get(), "bank-size", "64"));
  Column offsets{}, apart{7, -1, 7};
  Result result = runTogether(apart.data(), nullptr, options.get(), offsets);
  EXPECT_EQ(ideallocResultGetMakespan(result.get()), 72);
  EXPECT_NE(offsets[0] / 64, offsets[2] / 64);
}
