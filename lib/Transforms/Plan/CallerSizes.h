//===- CallerSizes.h - An argument sized at run time ------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_CALLERSIZES_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_CALLERSIZES_H

#include "Arenas.h"

namespace idealloc::transforms {

/// For each memory space with a scaled arena, gives `plan`'s function one
/// argument of dynamic size. It holds the static arena and then the scaled
/// ones. A new function, with the old arguments, returns the size that it
/// needs. Sets the `values` and adds to the `descriptions` of those arenas.
void createCallerSizedArenas(
    const FunctionPlan &plan, mlir::OpBuilder &builder,
    mlir::SymbolTableCollection &symbols,
    llvm::MutableArrayRef<std::optional<ArenaValue>> values,
    llvm::MutableArrayRef<mlir::NamedAttrList> descriptions);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_CALLERSIZES_H
