//===- Rotation.h - Lets carried buffers take turns at slots ----*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_ROTATION_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_ROTATION_H

#include "Arenas.h"

namespace idealloc::transforms {

/// Beside each memref that may hold a rotating buffer goes a mask with the bit
/// of its slot, or with none. An allocation takes the first slot that is in no
/// holder's mask. Nothing is copied.
class Rotation {
public:
  /// Creates stand-ins for the masks of the carriers of `plan`.
  explicit Rotation(const FunctionPlan &plan);

  /// Creates the choice of a slot for `allocation`, and returns its byte shift.
  /// Those of a pool must come in program order.
  mlir::Value createShift(mlir::OpBuilder &builder, const ArenaValue &arena,
                          const Allocation &allocation);

  /// Says that `view` now stands for the result of `allocation`.
  void replace(const Allocation &allocation, mlir::Value view);

  /// Passes the masks along. This builds loops and branches anew, so it must be
  /// the last step of the rewrite.
  void finish();

private:
  mlir::Value getMask(mlir::Value memref, mlir::Operation *user);
  void passOn(mlir::MutableOperandRange passed,
              llvm::ArrayRef<unsigned> positions);
  llvm::SmallVector<unsigned> findCarriers(mlir::ValueRange first,
                                           mlir::ValueRange second = {}) const;
  void addArguments(mlir::Block *block, unsigned first,
                    llvm::ArrayRef<unsigned> positions);
  llvm::SmallVector<unsigned> threadRegions(mlir::Operation *op);
  void threadBlockArgument(mlir::BlockArgument argument);
  void addResults(mlir::Operation *op, llvm::ArrayRef<unsigned> positions);

  std::vector<mlir::Value> carriers;
  /// A carrier's mask is a stand-in until `finish`.
  llvm::DenseMap<mlir::Value, mlir::Value> masks;
  /// By the results of the allocations, which are gone before `finish`.
  llvm::DenseMap<mlir::Value, mlir::Value> memberMasks;
  /// Each stand-in, with its real value.
  std::vector<std::pair<mlir::Value, mlir::Value>> resolved;
};

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_ROTATION_H
