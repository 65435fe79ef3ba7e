//===- Poison.h - Overwrites buffers whose lives have ended -----*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_POISON_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_POISON_H

#include "Arenas.h"

namespace idealloc::transforms {

/// Sets all bits of each slot of `arena` after the op that it ends with. That
/// is a NaN to every float type and -1 to every integer. The slot is still live
/// at that op, so no other buffer has its bytes.
void poisonSlots(const ArenaPlan &arena, const ArenaValue &value);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_POISON_H
