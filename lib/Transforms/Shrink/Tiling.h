//===- Tiling.h - How an op walks over its operands -------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_TILING_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_TILING_H

#include "Views.h"

namespace idealloc::shrink {

/// An op as a nest of loops.
struct Nest {
  Numbers trips;
  llvm::SmallVector<bool, 6> isParallel;
  /// For each operand, from the loops to its indices.
  llvm::SmallVector<mlir::AffineMap> maps;
};

/// Takes a `memref.copy`, and any op with the `TilingInterface` whose loops are
/// static and whose tiles are slices of its operands.
std::optional<Nest> describeNest(mlir::Operation *op);

/// Creates the op that does the `count` iterations of `loop` from `start` on,
/// and all of the other loops. It has the operands of `op` in their order.
mlir::Operation *createStrip(mlir::OpBuilder &builder, mlir::Operation *op,
                             unsigned loop, mlir::OpFoldResult start,
                             mlir::OpFoldResult count);

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_TILING_H
