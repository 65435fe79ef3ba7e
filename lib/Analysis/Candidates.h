//===- Candidates.h - Decides which allocations can be planned --*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_CANDIDATES_H
#define IDEALLOC_LIB_ANALYSIS_CANDIDATES_H

#include "AliasGraph.h"
#include "Sizes.h"

namespace idealloc::analysis {

struct Candidate {
  /// Says whether it is still in use when its allocation runs again.
  bool isCarried() const { return root->usage.allocatedBy < entry->span.first; }
  mlir::Attribute getMemorySpace() const;

  const Timeline::Entry *entry;
  Root *root;
  Footprint footprint = {};
  std::optional<Bytes> pin = std::nullopt;
  Heap heap = Heap::Host;
  /// In memory that threads share, its life up to a barrier.
  std::optional<Interval> sharedLife = std::nullopt;
  /// Candidates with the same number share an arena.
  size_t arena = 0;
};

/// A function's body or a parallel one, with all that is known of it.
struct Scope {
  Scope(mlir::Region &body, const LifetimeOptions &options,
        const Callees &callees)
      : timeline(body, options.hooks), graph(timeline, callees) {}

  Timeline timeline;
  AliasGraph graph;
  /// The allocations to decide on, in program order.
  std::vector<mlir::Operation *> allocations;
  std::optional<ParallelBody> parallel = std::nullopt;
};

/// Returns, in program order, the allocations of `scope` that are safe and
/// worthwhile to plan. Adds the skipped allocations, the frees and the clones
/// to `result`.
mlir::FailureOr<std::vector<Candidate>>
findCandidates(Scope &scope, const LifetimeOptions &options,
               const Callees &callees, FunctionLifetimes &result);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_CANDIDATES_H
