//===- Slots.h - Gives buffers lives, and lives slots -----------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_SLOTS_H
#define IDEALLOC_LIB_ANALYSIS_SLOTS_H

#include "Candidates.h"

namespace idealloc::analysis {

/// Returns an arena, with its problem, for each number among the `candidates`.
std::vector<ArenaContents> buildArenas(llvm::ArrayRef<Candidate> candidates,
                                       const Scope &scope,
                                       const LifetimeOptions &options);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_SLOTS_H
