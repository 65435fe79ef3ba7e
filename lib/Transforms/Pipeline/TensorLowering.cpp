//===- TensorLowering.cpp - Lowers what bufferization cannot take ---------===//

#include "TensorLowering.h"

#include "mlir/Conversion/TosaToArith/TosaToArith.h"
#include "mlir/Conversion/TosaToLinalg/TosaToLinalg.h"
#include "mlir/Conversion/TosaToMLProgram/TosaToMLProgram.h"
#include "mlir/Conversion/TosaToSCF/TosaToSCF.h"
#include "mlir/Conversion/TosaToTensor/TosaToTensor.h"
#include "mlir/Dialect/Bufferization/IR/BufferizableOpInterface.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/Linalg/Transforms/Transforms.h"
#include "mlir/Dialect/Quant/IR/QuantTypes.h"
#include "mlir/Dialect/Tosa/Transforms/Passes.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/StringSwitch.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

static bool usesTensors(Operation *op) {
  auto isTensor = llvm::IsaPred<TensorType>;
  if (auto function = dyn_cast<FunctionOpInterface>(op))
    return llvm::any_of(function.getArgumentTypes(), isTensor) ||
           llvm::any_of(function.getResultTypes(), isTensor);
  return llvm::any_of(op->getOperandTypes(), isTensor) ||
         llvm::any_of(op->getResultTypes(), isTensor);
}

bool transforms::hasTensors(Operation *root) {
  return root
      ->walk([](Operation *op) {
        return usesTensors(op) ? WalkResult::interrupt()
                               : WalkResult::advance();
      })
      .wasInterrupted();
}

void transforms::addTosaLowering(OpPassManager &manager, ModuleOp module) {
  llvm::StringSet<> names;
  if (module)
    module.walk([&](Operation *op) {
      if (op->getName().getDialectNamespace() == "tosa")
        names.insert(op->getName().stripDialect());
    });
  auto has = [&](StringRef name) { return !module || names.contains(name); };
  if (module && names.empty())
    return;
  if (has("variable"))
    manager.addPass(createTosaToMLProgram());
  OpPassManager &functions = manager.nest<func::FuncOp>();
  if (has("cond_if") || has("while_loop") || has("scatter"))
    functions.addPass(createTosaToSCFPass());
  if (has("transpose_conv2d"))
    functions.addPass(tosa::createTosaOptionalDecompositionsPass());
  functions.addPass(tosa::createTosaToLinalgNamed());
  functions.addPass(tosa::createTosaToLinalg());
  TosaToArithPassOptions arith;
  arith.includeApplyRescale = true;
  functions.addPass(createTosaToArithPass(arith));
  functions.addPass(createTosaToTensorPass());
}

void transforms::stripQuantizedTypes(ModuleOp module) {
  bool hasTosa = false, hasQuant = false;
  module.walk([&](Operation *op) {
    hasTosa |= op->getName().getDialectNamespace() == "tosa";
    hasQuant |= op->getName().getDialectNamespace() == "quant";
  });
  if (!hasTosa || hasQuant || !module.getContext()->getLoadedDialect("quant"))
    return;
  AttrTypeReplacer replacer;
  replacer.addReplacement(
      [](quant::QuantizedType type) { return type.getStorageType(); });
  module.walk([&](Operation *op) {
    replacer.replaceElementsIn(op, /*replaceAttrs=*/false,
                               /*replaceLocs=*/false,
                               /*replaceTypes=*/true);
    if (auto function = dyn_cast<FunctionOpInterface>(op))
      function.setType(replacer.replace(function.getFunctionType()));
  });
}

void transforms::decomposeLinalg(ModuleOp module) {
  SmallVector<Operation *> ops;
  module.walk([&](Operation *op) {
    if (isa<linalg::SoftmaxOp, linalg::PackOp, linalg::UnPackOp>(op) &&
        usesTensors(op))
      ops.push_back(op);
  });
  // What fails here is left for `checkBufferizable` to report.
  IRRewriter rewriter(module.getContext());
  for (Operation *op : ops) {
    rewriter.setInsertionPoint(op);
    if (auto pack = dyn_cast<linalg::PackOp>(op))
      (void)linalg::lowerPack(rewriter, pack);
    else if (auto unpack = dyn_cast<linalg::UnPackOp>(op))
      (void)linalg::lowerUnPack(rewriter, unpack);
    else if (auto results =
                 cast<linalg::SoftmaxOp>(op).decomposeOperation(rewriter);
             succeeded(results))
      rewriter.replaceOp(op, *results);
  }
}

static StringRef getAdvice(Operation *op) {
  return llvm::StringSwitch<StringRef>(op->getName().getDialectNamespace())
      .Case("tosa",
            "run tosa-infer-shapes and tosa-optional-decompositions first")
      .Cases({"stablehlo", "mhlo", "chlo"},
             "run stablehlo-legalize-to-linalg first")
      .Case("torch",
            "run torch-backend-to-linalg-on-tensors-backend-pipeline first")
      .Case("onnx", "run convert-onnx-to-tosa first")
      .Case("quant", "run lower-quant-ops and strip-func-quant-types first")
      .Case("shape", "run convert-shape-to-std first")
      .Case("sparse_tensor", "run sparsification-and-bufferization first")
      .Default(
          "lower it to linalg first, or give it the BufferizableOpInterface");
}

LogicalResult transforms::checkBufferizable(ModuleOp module) {
  return failure(module
                     .walk([](Operation *op) {
                       if (!usesTensors(op) ||
                           isa<bufferization::BufferizableOpInterface>(op))
                         return WalkResult::advance();
                       op->emitError() << "cannot bufferize '" << op->getName()
                                       << "'; " << getAdvice(op);
                       return WalkResult::interrupt();
                     })
                     .wasInterrupted());
}
