//===- Loops.cpp - The steps that both lowerings start with ---------------===//

#include "Loops.h"

#include "Transforms/Pipeline/TensorLowering.h"
#include "mlir/Conversion/BufferizationToMemRef/BufferizationToMemRef.h"
#include "mlir/Dialect/Bufferization/Transforms/Passes.h"
#include "mlir/Dialect/Linalg/IR/Linalg.h"
#include "mlir/Dialect/Linalg/Passes.h"
#include "mlir/Dialect/Linalg/Utils/Utils.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/MemRef/Transforms/Passes.h"
#include "mlir/Dialect/SCF/Transforms/Passes.h"

using namespace idealloc;
using namespace idealloc::conversion;
using namespace mlir;

LogicalResult conversion::expandCopies(ModuleOp module, bool all) {
  auto isDense = [](Value memref) {
    return cast<MemRefType>(memref.getType()).getLayout().isIdentity();
  };
  return failure(
      module
          .walk([&](memref::CopyOp copy) {
            if (!llvm::all_of(copy->getOperandTypes(),
                              llvm::IsaPred<MemRefType>)) {
              copy.emitError("a copy with no rank needs MLIR's runtime "
                             "library; cast its operands to a rank");
              return WalkResult::interrupt();
            }
            if (all || !llvm::all_of(copy->getOperands(), isDense)) {
              OpBuilder builder(copy);
              linalg::makeMemRefCopyOp(builder, copy.getLoc(), copy.getSource(),
                                       copy.getTarget());
              copy.erase();
            }
            return WalkResult::advance();
          })
          .wasInterrupted());
}

void conversion::addBufferLowering(OpPassManager &manager) {
  manager.addPass(memref::createExpandReallocPass());
  manager.addPass(bufferization::createLowerDeallocationsPass());
  manager.addPass(createConvertBufferizationToMemRefPass());
}

void conversion::addLoopLowering(OpPassManager &manager) {
  manager.addPass(createForallToForLoopPass());
  manager.addPass(createConvertLinalgToLoopsPass());
}

LogicalResult conversion::checkIsBufferized(ModuleOp module) {
  if (!transforms::hasTensors(module))
    return success();
  return emitError(module.getLoc(),
                   "this IR is still on tensors; run idealloc-pipeline first");
}

LogicalResult conversion::checkAllAreOf(ModuleOp module, StringRef dialect,
                                        StringRef target) {
  // A cast is left only beside an op that is, and that one says more.
  Operation *left = nullptr;
  module.walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (!isa<ModuleOp>(op) && op->getName().getDialectNamespace() != dialect &&
        (!left || (isa<UnrealizedConversionCastOp>(left) &&
                   !isa<UnrealizedConversionCastOp>(op))))
      left = op;
  });
  if (!left)
    return success();
  return emitError(left->getLoc())
         << "cannot convert '" << left->getName() << "' to " << target
         << "; lower it to loops and scalar arithmetic on memrefs with "
            "static strides first";
}
