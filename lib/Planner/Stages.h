//===- Stages.h - The stages that each algorithm runs -----------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_STAGES_H
#define IDEALLOC_LIB_PLANNER_STAGES_H

#include "Planner/Support/Budget.h"

namespace idealloc::planner {

/// Packs `instance` with the algorithm in the budget's options. Always returns
/// a packing, and may raise the bound in `goal`.
Packing pack(const Instance &instance, Goal &goal, Budget &budget);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_STAGES_H
