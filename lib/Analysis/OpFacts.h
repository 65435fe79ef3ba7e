//===- OpFacts.h - What single ops do with memrefs --------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_OPFACTS_H
#define IDEALLOC_LIB_ANALYSIS_OPFACTS_H

#include "mlir/IR/Operation.h"

namespace idealloc::analysis {

/// What `malloc` gives on a 64-bit host.
inline constexpr int64_t kMallocAlignment = 16;

/// Says whether the op declares that it reads or writes `operand`, and no more.
bool isDeclaredAccess(mlir::OpOperand &operand);

/// Says whether a value of `type` is data that cannot hold on to an address.
bool isPlainData(mlir::Type type);

/// Says whether the view `op` has all elements of its source, in their order.
bool isWholeView(mlir::Operation *op);

/// Says whether `op` frees its memrefs, and has done so when it ends.
bool isFree(mlir::Operation *op);

/// Says whether `op` allocates its first result.
bool isAllocation(mlir::Operation *op);

/// Returns the extents that the type of the allocation `op` leaves open.
mlir::ValueRange getDynamicSizes(mlir::Operation *op);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_OPFACTS_H
