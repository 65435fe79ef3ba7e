//===- OpaqueViews.h - Hides from LLVM that views share a base --*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_OPAQUEVIEWS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_OPAQUEVIEWS_H

#include "mlir/Interfaces/FunctionInterfaces.h"

namespace idealloc::transforms {

/// Gives the views at each constant offset of an arena in `function` a base of
/// their own, which has been through an empty inline `asm`. LLVM's vectorizer
/// gives up on a loop with two pointers into one object, where it would guard a
/// loop over two objects with a run-time check. Hiding only the offsets does
/// not help.
///
/// This spells out the descriptor of a memref, so it needs the width that
/// `index` will have. The LLVM dialect must be loaded.
void hideViewBases(mlir::FunctionOpInterface function, unsigned indexBitwidth);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_OPAQUEVIEWS_H
