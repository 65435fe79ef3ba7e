//===- Arenas.h - Creates the memory that views point into ------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAS_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAS_H

#include "idealloc/Transforms/ModulePlan.h"
#include "mlir/IR/Builders.h"

namespace idealloc::transforms {

/// An arena that exists in the IR.
class ArenaValue {
public:
  /// Wraps `memory`, and creates the byte shift of each offset. A scaled arena
  /// starts `base` bytes into it, if that is given, and needs its `scale`.
  ArenaValue(const ArenaPlan &arena, mlir::Value memory,
             mlir::OpBuilder &builder, mlir::Value scale = nullptr,
             mlir::Value base = nullptr);

  mlir::Value getShift(size_t slot) const {
    return shifts.lookup(arena->plan.offsets[slot]);
  }

  /// Creates a view at `shift` with the given identity-layout `type`.
  mlir::Value createView(mlir::OpBuilder &builder, mlir::Location location,
                         mlir::Value shift, mlir::MemRefType type,
                         mlir::ValueRange sizes = {}) const;

  /// Creates the number of bytes in `slot`.
  mlir::Value createSize(mlir::OpBuilder &builder, mlir::Location location,
                         size_t slot) const;

  /// Creates the test that `memref` does not point into this static arena.
  mlir::Value createIsOutside(mlir::OpBuilder &builder, mlir::Location location,
                              mlir::Value memref) const;

private:
  const ArenaPlan *arena;
  mlir::Value memory, scale;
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
  llvm::SmallVector<ArenaValue> create(const FunctionPlan &function);

private:
  mlir::Value createMain(const FunctionPlan &function, const ArenaPlan &arena,
                         mlir::OpBuilder &builder,
                         mlir::NamedAttrList &description) const;

  /// The `memref.global` of each symbol table and memory space.
  llvm::DenseMap<std::pair<mlir::Operation *, mlir::Attribute>,
                 mlir::Operation *>
      globals;
  mlir::SymbolTableCollection symbols;
};

/// Returns `memref<size x i8, space>`.
mlir::MemRefType getArenaType(mlir::MLIRContext *context, Bytes size,
                              mlir::Attribute space);

/// Creates the size of the scaled `arena`, for the given product of its scale.
mlir::Value createScaledSize(mlir::OpBuilder &builder, const ArenaPlan &arena,
                             mlir::Value scale);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_ARENAS_H
