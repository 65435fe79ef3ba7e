//===- Boxing.h - The paper's algorithm -------------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_BOXING_BOXING_H
#define IDEALLOC_LIB_PLANNER_BOXING_BOXING_H

#include "Planner/Support/Budget.h"

namespace idealloc::planner {

/// Runs up to `iterations` rounds of box, unbox and squeeze, as in Lamprakos et
/// al., "Futureproof Static Memory Planning", and keeps in `best` any packing
/// that beats it. Not exact. If `isBudgeted`, it also stops with the budget.
void improveByBoxing(const Instance &instance, Packing &best, const Goal &goal,
                     unsigned iterations, bool isBudgeted, Budget &budget);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_BOXING_BOXING_H
