//===- SharedResults.h - Keeps two results apart ----------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PIPELINE_SHAREDRESULTS_H
#define IDEALLOC_LIB_TRANSFORMS_PIPELINE_SHAREDRESULTS_H

#include "mlir/IR/BuiltinOps.h"

namespace idealloc::transforms {

/// `one-shot-bufferize` knows which operand a result of a loop or of a call may
/// alias, but takes two results never to alias each other. If they do, it
/// writes to one in place and so changes the other. This gives the later of two
/// such values a copy where they are yielded or returned.
void separateSharedResults(mlir::ModuleOp module);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PIPELINE_SHAREDRESULTS_H
