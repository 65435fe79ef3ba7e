//===- Leftovers.h - The allocations that a plan leaves ---------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_LEFTOVERS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_LEFTOVERS_H

#include "idealloc/Transforms/ModulePlan.h"

namespace idealloc::transforms {

/// With `strict`, emits an error at each allocation that stays, and fails.
/// Otherwise warns of those that a capacity does not count.
mlir::LogicalResult checkLeftovers(mlir::Operation *root,
                                   const ModulePlan &plan,
                                   const ModuleOptions &options);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_LEFTOVERS_H
