//===- Diagnostics.h - Errors about an arena --------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_DIAGNOSTICS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_DIAGNOSTICS_H

#include "idealloc/Transforms/ModulePlan.h"

namespace idealloc::transforms {

/// Returns the attribute as it is written, which is empty for the default
/// space.
std::string printMemorySpace(mlir::Attribute space);

/// Returns the total size of the allocations that the arena stands in for.
Bytes countReplacedBytes(const ArenaPlan &arena);

/// Returns "memory space 1" or "the default memory space".
std::string describeMemorySpace(mlir::Attribute space);

/// Reports that the arena's problem is malformed, at the ops that `error` is
/// about.
void reportBadProblem(const FunctionPlan &function, const ArenaPlan &arena,
                      llvm::Error error);

/// Reports that the arena is over its capacity, with notes at the largest
/// buffers that are live at the peak.
void reportOverCapacity(const FunctionPlan &function, const ArenaPlan &arena);

/// Reports that shrinking got the arena no closer to `capacity`, with notes at
/// the op at the peak and at the largest buffers that are live there.
void reportCannotShrink(const FunctionPlan &function, const ArenaPlan &arena,
                        Bytes capacity, bool hasStreamed);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_DIAGNOSTICS_H
