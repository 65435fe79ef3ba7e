//===- Pairwise.h - Plans with gaps and banks -------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_PAIRWISE_PAIRWISE_H
#define IDEALLOC_LIB_PLANNER_PAIRWISE_PAIRWISE_H

#include "Planner/Support/Budget.h"

namespace idealloc::planner {

/// Returns a problem with no gaps or banks, all of whose plans solve `problem`.
/// Fails if its pins, which may rely on gaps, do not allow one.
std::optional<Problem> getRectangles(const Problem &problem);

/// Gives each buffer that is not pinned bytes and banks of its own.
Packing packApart(const Problem &problem);

/// Returns a height that no packing of `problem` is under.
Bytes getPairwiseBound(const Problem &problem);

/// Lowers `best`, which has an address for each buffer, by using the gaps and
/// by packing within banks. It may raise the bound. It does nothing if the
/// problem has too many pairs.
void improvePairwise(const Problem &problem, Packing &best, Goal &goal,
                     Budget &budget);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_PAIRWISE_PAIRWISE_H
