//===- Arenas.h - Creates the memory that views point into ------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAS_H

#include "idealloc/Transforms/ModulePlan.h"
#include "mlir/IR/Builders.h"

namespace idealloc::transforms {

/// An arena that exists in the IR.
class ArenaValue {
public:
  /// Creates a scaled arena before its first allocation, and frees it after its
  /// last user.
  static ArenaValue createScaled(const ArenaPlan &arena,
                                 mlir::FunctionOpInterface function);

  /// Wraps the static arena `memory`, and creates one constant for each offset.
  static ArenaValue wrapStatic(const ArenaPlan &arena, mlir::Value memory,
                               mlir::OpBuilder &builder);

  /// Creates a view of `slot` with the given identity-layout `type`.
  mlir::Value createView(mlir::OpBuilder &builder, mlir::Location location,
                         size_t slot, mlir::MemRefType type,
                         mlir::ValueRange sizes = {}) const;

  /// Creates the test that `memref` does not point into this static arena.
  mlir::Value createIsOutside(mlir::OpBuilder &builder, mlir::Location location,
                              mlir::Value memref) const;

private:
  explicit ArenaValue(const ArenaPlan &arena) : arena(&arena) {}

  const ArenaPlan *arena;
  mlir::Value memory;
  /// The byte shift for each offset of the plan.
  llvm::DenseMap<Bytes, mlir::Value> shifts;
};

/// Creates the arenas of the functions of one module.
class ArenaFactory {
public:
  /// Creates the globals that `plan` needs.
  explicit ArenaFactory(const ModulePlan &plan);

  /// Creates an arena for each of `function`'s, and records them in its
  /// attribute.
  llvm::SmallVector<ArenaValue> create(const FunctionPlan &function) const;

private:
  mlir::Value createStatic(const FunctionPlan &function, const ArenaPlan &arena,
                           mlir::OpBuilder &builder,
                           mlir::NamedAttrList &description) const;

  /// The `memref.global` of each symbol table and memory space.
  llvm::DenseMap<std::pair<mlir::Operation *, mlir::Attribute>,
                 mlir::Operation *>
      globals;
};

/// Returns `memref<size x i8, space>`.
mlir::MemRefType getArenaType(mlir::MLIRContext *context, Bytes size,
                              mlir::Attribute space);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAS_H
