//===- ArgumentSizes.h - Sizes that a caller can work out -------*- C++ -*-===//

#ifndef IDEALLOC_ANALYSIS_ARGUMENTSIZES_H
#define IDEALLOC_ANALYSIS_ARGUMENTSIZES_H

#include "mlir/IR/Builders.h"
#include "mlir/IR/IRMapping.h"

namespace idealloc {

/// Says whether a few ops that are safe to run anywhere compute `size` from the
/// arguments of the entry block `entry`.
bool followsFromArguments(mlir::Value size, mlir::Block *entry);

/// Creates those ops again. `values` maps the arguments, and receives the rest.
mlir::Value recomputeFromArguments(mlir::OpBuilder &builder, mlir::Value size,
                                   mlir::IRMapping &values);

} // namespace idealloc

#endif // IDEALLOC_ANALYSIS_ARGUMENTSIZES_H
