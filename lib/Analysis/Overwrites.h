//===- Overwrites.h - Ops that end the old contents of a buffer -*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_OVERWRITES_H
#define IDEALLOC_LIB_ANALYSIS_OVERWRITES_H

#include "AliasGraph.h"

namespace idealloc::analysis {

/// The accesses of one life.
struct LiveRange {
  Interval span;
  llvm::ArrayRef<Access> accesses;
};

/// Cuts the accesses of the plain `root`, allocated at `birth`, into lives. A
/// life starts at an op that overwrites the whole buffer, if every access of
/// that life comes after it on every path and the life before is over by then.
llvm::SmallVector<LiveRange, 1> splitRanges(const Root &root, Time birth,
                                            const Timeline &timeline);

/// Says whether the op or nest that `output` starts with and `input` ends with
/// can write the one over the other: it reads each element just before it
/// writes the same bytes.
bool canWriteOver(const LiveRange &output, const LiveRange &input,
                  const Timeline &timeline);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_OVERWRITES_H
