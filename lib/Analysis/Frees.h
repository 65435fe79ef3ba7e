//===- Frees.h - Deallocs that planned buffers reach ------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_FREES_H
#define IDEALLOC_LIB_ANALYSIS_FREES_H

#include "AliasGraph.h"

namespace idealloc::analysis {

/// Removes from `planned` each root that shares a dealloc with an unplanned
/// buffer, unless that dealloc is conditional already and so can test which one
/// it has. Only a function's main arenas are tested for, so `canTest` is false
/// in a parallel body. Linear.
void dropMixedFrees(AliasGraph &graph, llvm::DenseSet<Root *> &planned,
                    bool canTest);

/// Adds the frees and the clones that the `planned` roots reach to `result`,
/// and the clones that the `borrowed` ones do, which a caller may have planned.
void collectFrees(AliasGraph &graph, const llvm::DenseSet<Root *> &planned,
                  llvm::ArrayRef<Root *> borrowed, FunctionLifetimes &result);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_FREES_H
