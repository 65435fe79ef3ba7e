//===- Tiers.h - Chooses a memory for each buffer ---------------*- C++ -*-===//

#ifndef IDEALLOC_PLANNER_TIERS_H
#define IDEALLOC_PLANNER_TIERS_H

#include "idealloc/Planner/Planner.h"

namespace idealloc {

/// What a buffer asks of the memories, which are numbered from the fastest.
struct Demand {
  /// The bytes that are read and written in it.
  double traffic = 0;
  /// The memory that it must be in. A pinned buffer with none goes to the last.
  std::optional<size_t> tier = std::nullopt;
};

/// Chooses the buffers for memory 0, which has `capacity` bytes, and returns
/// the offset of each that it takes. It aims at the most traffic, and is exact
/// for a few buffers and greedy for more. If those that must be in it do not
/// fit, it takes only them, and their offsets pass the capacity.
llvm::Expected<std::vector<std::optional<Bytes>>>
fillMemory(const Problem &problem, llvm::ArrayRef<Demand> demands,
           Bytes capacity, const PlannerOptions &options = {});

/// One memory of a `planTiers` result.
struct Tier {
  /// The buffers in it, in increasing order.
  std::vector<size_t> members;
  /// It has an offset for each member.
  Plan plan;
};

/// Fills memories with these `capacities` from the first on, and plans what is
/// left in one more, which has the capacity of the `options`. Each memory
/// starts at the problem's start address. Every plan is verified.
llvm::Expected<std::vector<Tier>> planTiers(const Problem &problem,
                                            llvm::ArrayRef<Demand> demands,
                                            llvm::ArrayRef<Bytes> capacities,
                                            const PlannerOptions &options = {});

/// Gives `plan` the `offsets` that `fillMemory` found for the same buffers, if
/// only those fit the `capacity`.
void fallBack(Plan &plan, const Problem &problem, llvm::ArrayRef<Bytes> offsets,
              Bytes capacity);

} // namespace idealloc

#endif // IDEALLOC_PLANNER_TIERS_H
