//===- Shrinker.h - Lowers the peak of each function ------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_SHRINKER_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_SHRINKER_H

#include "Rules.h"
#include "llvm/ADT/MapVector.h"

namespace idealloc::shrink {

/// What became of one function.
struct Outcome {
  /// Its peak, with those of its callees.
  Bytes before = 0, after = 0;
  std::vector<Step> steps;
};
using Outcomes = llvm::MapVector<mlir::Operation *, Outcome>;

/// Lowers the peak of each function in `root` towards `target`, without new
/// loops or more arithmetic.
Outcomes shrinkFreely(mlir::Operation *root, Bytes target);

/// Goes on to strips, and may add the share `maxRecompute` of arithmetic.
Outcomes shrinkByStreaming(mlir::Operation *root, Bytes target,
                           double maxRecompute);

/// Narrows the fills of pads to their borders. It comes last, since one whole
/// fill is easier to stream.
void fillBorders(mlir::FunctionOpInterface function);

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_SHRINKER_H
