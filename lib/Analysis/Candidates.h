//===- Candidates.h - Decides which allocations can be planned --*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_CANDIDATES_H
#define IDEALLOC_LIB_ANALYSIS_CANDIDATES_H

#include "AliasGraph.h"
#include "Sizes.h"

namespace idealloc::analysis {

struct Candidate {
  const Timeline::Entry *entry;
  Root *root;
  Footprint footprint;
  std::optional<Bytes> pin;
  /// Candidates with the same number share an arena.
  size_t arena = 0;
};

/// Returns, in program order, the allocations that are safe and worthwhile to
/// plan. Fills in the skipped allocations, the frees and the clones of
/// `result`.
mlir::FailureOr<std::vector<Candidate>>
findCandidates(const Timeline &timeline, AliasGraph &graph,
               const LifetimeOptions &options, FunctionLifetimes &result);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_CANDIDATES_H
