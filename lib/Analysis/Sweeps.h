//===- Sweeps.h - Loop nests that walk over a whole buffer ------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_SWEEPS_H
#define IDEALLOC_LIB_ANALYSIS_SWEEPS_H

#include "AliasGraph.h"

namespace idealloc::analysis {

/// Finds the stores of the plain `root` that, with the loops around them, set
/// every element before any is read. The store gets its `nest`, and all
/// accesses in the nest get the span of it.
void widenToNests(Root &root, const Timeline &timeline);

/// Says whether the nest of `store` sets each element once, and `load` reads in
/// each trip, before the store, just the elements that it sets.
bool readsJustBefore(const Access &load, const Access &store,
                     const Timeline &timeline);

/// Returns the loops of `op`, if it is a loop nest with constant bounds.
std::optional<llvm::SmallVector<ThreadLoop, 2>>
getConstantLoops(mlir::Operation *op);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_SWEEPS_H
