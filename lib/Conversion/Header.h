//===- Header.h - Declares a planned module to C callers --------*- C++ -*-===//

#ifndef IDEALLOC_LIB_CONVERSION_HEADER_H
#define IDEALLOC_LIB_CONVERSION_HEADER_H

#include "mlir/IR/BuiltinOps.h"

namespace idealloc::conversion {

/// Returns a header for the public functions of `module`, whose names are C's.
/// Each memref is one pointer, and an `index` is an `indexType`. Fails, with a
/// diagnostic, at a function that C cannot call so.
mlir::FailureOr<std::string> createHeader(mlir::ModuleOp module,
                                          llvm::StringRef indexType);

/// Writes `text` to `path` whole or not at all.
mlir::LogicalResult saveHeader(mlir::ModuleOp module, llvm::StringRef path,
                               llvm::StringRef text);

} // namespace idealloc::conversion

#endif // IDEALLOC_LIB_CONVERSION_HEADER_H
