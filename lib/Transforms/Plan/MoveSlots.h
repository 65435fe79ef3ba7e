//===- MoveSlots.h - Moves buffers from one arena to another ----*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_MOVESLOTS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_MOVESLOTS_H

#include "idealloc/Transforms/ModulePlan.h"

namespace idealloc::transforms {

/// Takes out of the main arena `index` of `function`, and returns, the slots
/// that are safe in any memory space.
ArenaPlan takeMovableSlots(FunctionPlan &function, size_t index);

/// Puts copies of the slots of `guests`, with their lives, after those of
/// `arena`.
void appendSlots(ArenaPlan &arena, const ArenaPlan &guests);

/// Drops all slots of `arena` but the `kept`, which are in increasing order.
/// Those of calls must be among them.
void keepSlots(ArenaPlan &arena, llvm::ArrayRef<size_t> kept);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_MOVESLOTS_H
