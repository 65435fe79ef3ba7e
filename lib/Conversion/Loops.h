//===- Loops.h - The steps that both lowerings start with -------*- C++ -*-===//

#ifndef IDEALLOC_LIB_CONVERSION_LOOPS_H
#define IDEALLOC_LIB_CONVERSION_LOOPS_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/PassManager.h"

namespace idealloc::conversion {

/// Turns each `memref.copy` that would need MLIR's runtime library, or `all`,
/// into a `linalg.copy`. Fails, with a diagnostic, at one with no rank.
mlir::LogicalResult expandCopies(mlir::ModuleOp module, bool all);

/// Adds the passes that leave no bufferization ops.
void addBufferLowering(mlir::OpPassManager &manager);

/// Adds the passes that take linalg and parallel loops to `scf.for`.
void addLoopLowering(mlir::OpPassManager &manager);

/// Fails, with a diagnostic, if `module` is still on tensors.
mlir::LogicalResult checkIsBufferized(mlir::ModuleOp module);

/// Emits an error at the first op that is not of `dialect`, and then fails.
mlir::LogicalResult checkAllAreOf(mlir::ModuleOp module,
                                  llvm::StringRef dialect,
                                  llvm::StringRef target);

} // namespace idealloc::conversion

#endif // IDEALLOC_LIB_CONVERSION_LOOPS_H
