//===- OpaqueViews.h - Hides from LLVM that views share a base --*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_OPAQUEVIEWS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_OPAQUEVIEWS_H

#include "mlir/Interfaces/FunctionInterfaces.h"

namespace idealloc::transforms {

/// Passes each constant offset of a view in `function` through an empty inline
/// `asm`. For two pointers with one base and a constant distance, LLVM's
/// vectorizer gives up on a loop that it would guard with a run-time check for
/// two separate allocations. The LLVM dialect must be loaded.
void hideViewOffsets(mlir::FunctionOpInterface function);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_OPAQUEVIEWS_H
