//===- Paths.h - What only some paths need ----------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_PATHS_H
#define IDEALLOC_LIB_ANALYSIS_PATHS_H

#include "Overwrites.h"

namespace idealloc::analysis {

/// Returns the stretches within `range` in which a buffer that `allocation`
/// makes is dead, because they lie on paths that do not have it or do not come
/// to use it. They may overlap. A range with no accesses may have any. The
/// buffer must not be carried round a loop.
llvm::SmallVector<Interval, 0> findDeadPaths(const Timeline::Entry &allocation,
                                             const LiveRange &range,
                                             const Timeline &timeline);

/// Says whether no path runs `first` and then `second` without going round a
/// loop. Buffers of theirs that no loop carries are then never live together.
bool areExclusive(const Timeline::Entry &first, const Timeline::Entry &second,
                  const Timeline &timeline);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_PATHS_H
