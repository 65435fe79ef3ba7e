//===- SharedResults.cpp - Keeps two results apart ------------------------===//

#include "SharedResults.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/Tensor/IR/Tensor.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "mlir/Interfaces/LoopLikeInterface.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;

namespace {
class Sources {
public:
  /// Returns `value` and each tensor that it may be with no write in between. A
  /// write needs no look: the analysis makes it copy what is still to be
  /// yielded.
  llvm::SetVector<Value> get(Value value);

private:
  void addSources(Value value, llvm::SetVector<Value> &values);
  SmallVector<unsigned> getReturnedArguments(func::FuncOp callee,
                                             unsigned result);

  SymbolTableCollection symbols;
  DenseMap<std::pair<Operation *, unsigned>, SmallVector<unsigned>> returned;
};
} // namespace

SmallVector<unsigned> Sources::getReturnedArguments(func::FuncOp callee,
                                                    unsigned result) {
  // Until it is known, and so for a recursive call, it may be any.
  auto [entry, isNew] = returned.try_emplace(
      {callee, result}, llvm::to_vector(llvm::seq(callee.getNumArguments())));
  if (!isNew)
    return entry->second;
  SmallVector<unsigned> numbers;
  for (auto exit : callee.getBody().getOps<func::ReturnOp>())
    for (Value source : get(exit.getOperand(result)))
      if (auto argument = dyn_cast<BlockArgument>(source);
          argument && argument.getOwner() == &callee.front())
        numbers.push_back(argument.getArgNumber());
  return returned[{callee, result}] = numbers;
}

void Sources::addSources(Value value, llvm::SetVector<Value> &values) {
  auto result = dyn_cast<OpResult>(value);
  if (!result) {
    auto argument = cast<BlockArgument>(value);
    for (BlockOperand &edge : argument.getOwner()->getUses())
      if (auto branch = dyn_cast<BranchOpInterface>(edge.getOwner()))
        if (Value passed = branch.getSuccessorOperands(
                edge.getOperandNumber())[argument.getArgNumber()])
          values.insert(passed);
    return;
  }
  Operation *op = result.getOwner();
  unsigned number = result.getResultNumber();
  if (isa<tensor::CastOp, tensor::ExpandShapeOp, tensor::CollapseShapeOp,
          tensor::ExtractSliceOp, tensor::ReshapeOp>(op)) {
    values.insert(op->getOperand(0));
  } else if (isa<arith::SelectOp>(op)) {
    values.insert_range(op->getOperands().drop_front());
  } else if (auto call = dyn_cast<func::CallOp>(op)) {
    if (auto callee = symbols.lookupNearestSymbolFrom<func::FuncOp>(
            op, call.getCalleeAttr()))
      for (unsigned argument : getReturnedArguments(callee, number))
        values.insert(call.getOperand(argument));
  } else if (auto loop = dyn_cast<LoopLikeOpInterface>(op)) {
    if (number < loop.getInits().size())
      values.insert(loop.getInits()[number]);
  } else if (isa<RegionBranchOpInterface>(op)) {
    for (Region &region : op->getRegions())
      for (Block &block : region)
        if (block.getNumSuccessors() == 0 &&
            number < block.back().getNumOperands())
          values.insert(block.back().getOperand(number));
  }
}

llvm::SetVector<Value> Sources::get(Value value) {
  llvm::SetVector<Value> values;
  values.insert(value);
  for (size_t next = 0; next < values.size(); ++next)
    if (isa<TensorType>(values[next].getType()))
      addSources(values[next], values);
  values.remove_if(
      [](Value source) { return !isa<TensorType>(source.getType()); });
  return values;
}

void idealloc::transforms::separateSharedResults(ModuleOp module) {
  Sources sources;
  module.walk([&](Operation *op) {
    Operation *owner = op->getParentOp();
    if (!op->hasTrait<OpTrait::IsTerminator>() || op->getNumSuccessors() > 0 ||
        !isa<LoopLikeOpInterface, func::FuncOp>(owner))
      return;
    DenseSet<Value> seen;
    for (OpOperand &operand : op->getOpOperands()) {
      auto type = dyn_cast<RankedTensorType>(operand.get().getType());
      if (!type)
        continue;
      llvm::SetVector<Value> own = sources.get(operand.get());
      if (llvm::none_of(own,
                        [&](Value source) { return seen.contains(source); })) {
        seen.insert_range(own);
        continue;
      }
      OpBuilder builder(op);
      operand.set(bufferization::AllocTensorOp::create(
          builder, op->getLoc(), type, ValueRange(), operand.get()));
    }
  });
}
