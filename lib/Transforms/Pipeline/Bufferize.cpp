//===- Bufferize.cpp - From tensors to memrefs ----------------------------===//

#include "Analysis/OpFacts.h"
#include "SharedResults.h"
#include "TensorLowering.h"
#include "Transforms/OutParams.h"
#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Bufferization/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/Linalg/Passes.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/IR/Iterators.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCBUFFERIZE
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

namespace {
class BufferizePass
    : public idealloc::impl::IdeallocBufferizeBase<BufferizePass> {
public:
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    OpPassManager all(ModuleOp::getOperationName());
    addTosaLowering(all, nullptr);
    all.addPass(createConvertElementwiseToLinalgPass());
    addBufferization(all);
    all.getDependentDialects(registry);
  }

  void runOnOperation() override {
    if (hasTensors(getOperation()) && failed(run()))
      signalPassFailure();
  }

private:
  void addBufferization(OpPassManager &manager) const;
  void prepare(func::FuncOp function) const;
  LogicalResult run();
};
} // namespace

void BufferizePass::addBufferization(OpPassManager &manager) const {
  manager.addPass(createIdeallocDeclareConstants());
  bufferization::OneShotBufferizePassOptions options;
  options.bufferizeFunctionBoundaries = !keepSignatures;
  options.allowReturnAllocsFromLoops = true;
  options.functionBoundaryTypeConversion =
      bufferization::LayoutMapOption::IdentityLayoutMap;
  if (keepSignatures)
    options.unknownTypeConversion =
        bufferization::LayoutMapOption::IdentityLayoutMap;
  manager.addPass(bufferization::createOneShotBufferizePass(options));
}

void BufferizePass::prepare(func::FuncOp function) const {
  if (function.isExternal() || keepSignatures || !hasTensors(function))
    return;
  // Tensors are values, so a caller outside counts on keeping its own.
  StringRef writable = bufferization::BufferizationDialect::kWritableAttrName;
  for (auto [index, type] : llvm::enumerate(function.getArgumentTypes()))
    if (isa<TensorType>(type) && !function.isPrivate() && !overwriteInputs &&
        !function.getArgAttr(index, writable))
      function.setArgAttr(index, writable,
                          BoolAttr::get(function.getContext(), false));
  for (auto [index, type] : llvm::enumerate(function.getResultTypes()))
    if (isa<TensorType>(type) && markValues)
      function.setResultAttr(index, kValueAttrName,
                             UnitAttr::get(function.getContext()));

  // The deallocation pipeline takes a function only if it is to free all of its
  // buffers, and the new ones need it.
  SmallVector<Operation *> frees;
  function.walk([&](Operation *op) {
    if (analysis::isFree(op) &&
        !op->hasAttr(bufferization::BufferizationDialect::kManualDeallocation))
      frees.push_back(op);
  });
  if (llvm::all_of(frees, [](Operation *op) {
        return isa<memref::DeallocOp>(op) &&
               op->getOperand(0).getDefiningOp<memref::AllocOp>();
      }))
    for (Operation *op : frees)
      op->erase();
}

/// Lets a later bufferization of the signatures take the bodies as they are.
/// With signatures kept, no argument and no result of a call is writable, so a
/// body only reads their buffers, unless the user has `given` the conversion.
/// And a tensor that is only returned or passed on is never written here, so it
/// does not matter what else its buffer aliases.
static void markBoundaries(ModuleOp module,
                           const DenseSet<Operation *> &given) {
  module.walk([&](bufferization::ToBufferOp op) {
    Value tensor = op.getTensor();
    if (!given.contains(op) &&
        (tensor.getDefiningOp<func::CallOp>() ||
         (isa<BlockArgument>(tensor) &&
          isa<func::FuncOp>(tensor.getParentBlock()->getParentOp()))))
      op.setReadOnly(true);
  });
  module.walk([](bufferization::ToTensorOp op) {
    if (!op.getWritable() &&
        llvm::all_of(op->getUsers(),
                     llvm::IsaPred<func::ReturnOp, func::CallOp>))
      op.setRestrict(true);
  });
}

LogicalResult BufferizePass::run() {
  ModuleOp module = getOperation();
  stripQuantizedTypes(module);
  OpPassManager lowering(ModuleOp::getOperationName());
  addTosaLowering(lowering, module);
  lowering.addPass(createConvertElementwiseToLinalgPass());
  if (failed(runPipeline(lowering, module)))
    return failure();
  decomposeLinalg(module);
  // TOSA's lowering leaves its shapes behind.
  module.walk<WalkOrder::PostOrder, ReverseIterator>([](Operation *op) {
    if (!isa<bufferization::BufferizableOpInterface>(op) &&
        op->getNumResults() > 0 &&
        (op->getName().getDialectNamespace() == "tosa" || hasTensors(op)) &&
        isOpTriviallyDead(op))
      op->erase();
  });
  if (failed(checkBufferizable(module)))
    return failure();

  separateSharedResults(module);
  module.walk([&](func::FuncOp function) { prepare(function); });
  OpPassManager bufferization(ModuleOp::getOperationName());
  addBufferization(bufferization);
  DenseSet<Operation *> given;
  module.walk([&](bufferization::ToBufferOp op) { given.insert(op); });
  if (failed(runPipeline(bufferization, module)))
    return failure();
  if (keepSignatures)
    markBoundaries(module, given);
  return success();
}
