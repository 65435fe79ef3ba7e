//===- CNames.h - Names and types as C spells them --------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_CONVERSION_CNAMES_H
#define IDEALLOC_LIB_CONVERSION_CNAMES_H

#include "mlir/IR/BuiltinOps.h"

namespace idealloc::conversion {

/// Returns the C type of an integer, float or index, or nothing if it has none.
llvm::StringRef getCType(mlir::Type type);

/// Renames each symbol that could not be declared in C as it is. With
/// `alsoPrivate`, private definitions get a prefix too, which keeps them apart
/// from the C library. Declarations must have their names, and stay.
void renameForC(mlir::ModuleOp module, bool alsoPrivate);

/// Says whether `name` is an identifier that a C or C++ program may define.
bool isFreeInC(llvm::StringRef name);

} // namespace idealloc::conversion

#endif // IDEALLOC_LIB_CONVERSION_CNAMES_H
