//===- Frees.h - Deallocs that planned buffers reach ------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_FREES_H
#define IDEALLOC_LIB_ANALYSIS_FREES_H

#include "AliasGraph.h"

namespace idealloc::analysis {

/// Removes from `planned` each root that shares a dealloc with an unplanned
/// buffer, unless that dealloc is conditional already and so can test which one
/// it has. Then fills in the frees and clones of `result`. Linear.
void resolveFrees(AliasGraph &graph, llvm::DenseSet<Root *> &planned,
                  FunctionLifetimes &result);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_FREES_H
