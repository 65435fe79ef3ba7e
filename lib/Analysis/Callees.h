//===- Callees.h - What functions do with their arguments -------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_CALLEES_H
#define IDEALLOC_LIB_ANALYSIS_CALLEES_H

#include "AliasGraph.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace idealloc::analysis {

/// What a call does with one memref, beyond reading and writing it.
struct ArgumentSummary {
  Escape::Kind escape = Escape::Kind::None;
  /// Bit N % 64 is set if result N may be this argument.
  uint64_t returned = 0;
  Bytes alignment = 1;
  bool isCompared = false;

  bool operator==(const ArgumentSummary &other) const {
    return std::tie(escape, returned, alignment, isCompared) ==
           std::tie(other.escape, other.returned, other.alignment,
                    other.isCompared);
  }
};

/// Summarizes each function in `root` that is called with a memref. Summaries
/// start empty and grow until none changes, which handles recursion.
class Callees {
public:
  Callees(mlir::Operation *root, const TargetHooks &hooks);

  /// A declaration is taken to return, but not keep or free, its arguments.
  ArgumentSummary getSummary(mlir::OpOperand &operand) const;

  /// Returns the argument that `operand` of a call becomes, if the body can be
  /// read.
  mlir::BlockArgument getArgument(mlir::OpOperand &operand) const;

  /// Returns the alignment that the kernel of a `gpu.launch_func` is seen to
  /// assume of `operand`.
  Bytes getKernelAlignment(mlir::OpOperand &operand) const;

  /// Says whether some op in the root passes a memref to `function`.
  bool isPassedMemRefs(mlir::Operation *function) const {
    return callers.contains(function);
  }
  /// Says whether some op in the root calls `function`.
  bool isCalled(mlir::Operation *function) const {
    return called.contains(function);
  }

  /// Reads `function` and its calls again after they have changed.
  void refresh(mlir::FunctionOpInterface function, const TargetHooks &hooks,
               mlir::SymbolTableCollection &symbols);

private:
  void addCall(mlir::Operation *call, mlir::Operation *target);
  bool update(mlir::FunctionOpInterface function, const TargetHooks &hooks);

  mlir::Operation *root;
  llvm::DenseMap<mlir::Operation *, mlir::FunctionOpInterface> calleeOfCall;
  llvm::MapVector<mlir::Operation *, llvm::SmallSetVector<mlir::Operation *, 2>>
      callers;
  llvm::DenseSet<mlir::Operation *> called;
  llvm::DenseMap<mlir::Value, ArgumentSummary> summaries;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_CALLEES_H
