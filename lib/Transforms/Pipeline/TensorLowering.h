//===- TensorLowering.h - Lowers what bufferization cannot take -*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PIPELINE_TENSORLOWERING_H
#define IDEALLOC_LIB_TRANSFORMS_PIPELINE_TENSORLOWERING_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/Pass/PassManager.h"

namespace idealloc::transforms {

/// Says whether any op or function in `root` has a tensor.
bool hasTensors(mlir::Operation *root);

/// Adds the passes that take TOSA to linalg, with those that only some of its
/// ops need if `module` has these, or is null.
void addTosaLowering(mlir::OpPassManager &manager, mlir::ModuleOp module);

/// Replaces quantized element types in TOSA by the integers that store them.
/// Its ops have their zero points and scales as operands.
void stripQuantizedTypes(mlir::ModuleOp module);

/// Rewrites `linalg.softmax`, `linalg.pack` and `linalg.unpack` on tensors as
/// simpler ops.
void decomposeLinalg(mlir::ModuleOp module);

/// Emits an error, with what to run first, at an op that cannot be bufferized.
mlir::LogicalResult checkBufferizable(mlir::ModuleOp module);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PIPELINE_TENSORLOWERING_H
