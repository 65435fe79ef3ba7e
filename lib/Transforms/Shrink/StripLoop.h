//===- StripLoop.h - Rewrites a chain as a loop over strips -----*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_STRIPLOOP_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_STRIPLOOP_H

#include "Chain.h"

namespace idealloc::shrink {

/// Replaces the members of `chain` with one `scf.for`, whose size does not
/// depend on the number of strips. It does not merge the `reused` storages. The
/// nodes of the chain's span leave the schedule, whose loads are then stale.
void createStripLoop(Schedule &schedule, const Chain &chain, int64_t thickness);

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_STRIPLOOP_H
