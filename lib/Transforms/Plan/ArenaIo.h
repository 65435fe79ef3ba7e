//===- ArenaIo.h - Puts inputs and results in the arena ---------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAIO_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAIO_H

#include "idealloc/Transforms/ModulePlan.h"

namespace idealloc::transforms {

/// Replaces each memref argument and result of each entry point in `root`,
/// which is a public function that nothing there calls, by a marked allocation.
/// Fails, with a diagnostic, if one has no static shape or there is no entry
/// point.
mlir::LogicalResult moveIoToArena(mlir::Operation *root, ArenaKind kind);

/// Fails, with a diagnostic, if one of those allocations is not planned.
mlir::LogicalResult checkIoIsPlanned(const ModulePlan &plan);

/// Returns the inputs and results in `arena`.
std::vector<ReportedIo> describeIo(const ArenaPlan &arena);

/// Lists them in the attribute of the function.
void recordIo(const FunctionPlan &plan);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAIO_H
