//===- OutParams.h - Turns returned buffers into arguments ------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_OUTPARAMS_H
#define IDEALLOC_LIB_TRANSFORMS_OUTPARAMS_H

#include "idealloc/Analysis/Lifetimes.h"

namespace idealloc::transforms {

/// On a result: it was a tensor, so no caller can tell it from a copy.
inline constexpr llvm::StringLiteral kValueAttrName = "idealloc.value";

enum class ResultScope : uint8_t {
  /// Only drop each result of a private function that is one of its arguments.
  Arguments,
  /// Also pass in the buffers that private functions return.
  Private,
  All,
};

/// Says whether `convertResults` may find work in `root`.
bool returnsMemRefs(mlir::Operation *root, ResultScope scope);

/// Gives each `func.func` in `root` a trailing argument in place of each memref
/// result of static shape, and has its callers allocate that. The function
/// computes straight into the argument where that is safe, and copies
/// otherwise. A private function keeps a result that may alias another memref,
/// unless it is marked as a value. One whose address is taken keeps all.
void convertResults(mlir::Operation *root, ResultScope scope,
                    const TargetHooks &hooks = {});

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_OUTPARAMS_H
