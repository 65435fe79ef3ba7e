//===- ToEmitC.cpp - The idealloc-to-emitc pass ---------------------------===//

#include "CNames.h"
#include "EmitCPatterns.h"
#include "Header.h"
#include "Loops.h"
#include "Transforms/Backup.h"
#include "idealloc/Transforms/Passes.h"
#include "mlir/Conversion/AffineToStandard/AffineToStandard.h"
#include "mlir/Conversion/ArithToEmitC/ArithToEmitC.h"
#include "mlir/Conversion/FuncToEmitC/FuncToEmitC.h"
#include "mlir/Conversion/MathToEmitC/MathToEmitC.h"
#include "mlir/Conversion/SCFToEmitC/SCFToEmitC.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Arith/Transforms/Passes.h"
#include "mlir/Dialect/Arith/Utils/Utils.h"
#include "mlir/Dialect/EmitC/IR/EmitC.h"
#include "mlir/Dialect/Math/Transforms/Passes.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Iterators.h"
#include "mlir/IR/Verifier.h"
#include "mlir/Transforms/GreedyPatternRewriteDriver.h"
#include "mlir/Transforms/Passes.h"
#include "llvm/ADT/StringSet.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCTOEMITC
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace idealloc;
using namespace idealloc::conversion;
using namespace mlir;

namespace {
class ToEmitCPass : public idealloc::impl::IdeallocToEmitCBase<ToEmitCPass> {
public:
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    OpPassManager all(ModuleOp::getOperationName());
    addBufferLowering(all);
    addStructureLowering(all);
    all.getDependentDialects(registry);
    registry.insert<emitc::EmitCDialect>();
  }

  void runOnOperation() override {
    if (failed(run()))
      signalPassFailure();
  }

private:
  static void addStructureLowering(OpPassManager &manager);
  LogicalResult run();
};
} // namespace

/// It ends with nothing unused, of which a C compiler would warn.
void ToEmitCPass::addStructureLowering(OpPassManager &manager) {
  addLoopLowering(manager);
  manager.addPass(createLowerAffinePass());
  manager.addPass(createCanonicalizerPass());
  manager.addPass(createCSEPass());
  manager.addPass(createSymbolDCEPass());
}

/// The iterations of a parallel loop may run in any order, so also in this one.
static void serializeLoops(ModuleOp module) {
  module.walk([](scf::ParallelOp loop) {
    if (loop.getNumResults() > 0)
      return;
    OpBuilder builder(loop);
    scf::LoopNest nest =
        scf::buildLoopNest(builder, loop.getLoc(), loop.getLowerBound(),
                           loop.getUpperBound(), loop.getStep());
    loop.getBody()->getTerminator()->erase();
    IRRewriter(builder).inlineBlockBefore(
        loop.getBody(), nest.loops.back().getBody()->getTerminator(),
        llvm::map_to_vector(nest.loops, [](scf::ForOp inner) {
          return inner.getInductionVar();
        }));
    loop.erase();
  });
}

template <typename OpT, arith::CmpIPredicate kPredicate>
static LogicalResult expandToSelect(OpT op, PatternRewriter &rewriter) {
  Value isFirst = arith::CmpIOp::create(rewriter, op.getLoc(), kPredicate,
                                        op.getLhs(), op.getRhs());
  rewriter.replaceOpWithNewOp<arith::SelectOp>(op, isFirst, op.getLhs(),
                                               op.getRhs());
  return success();
}

/// A pointer has no extents, and upstream folds only those of other views.
static LogicalResult resolveExtent(memref::DimOp dim,
                                   PatternRewriter &rewriter) {
  auto view = dim.getSource().getDefiningOp<memref::ReinterpretCastOp>();
  int64_t index = dim.getConstantIndex().value_or(-1);
  if (!view || index < 0 || index >= view.getType().getRank())
    return failure();
  rewriter.replaceOp(
      dim, getValueOrCreateConstantIndexOp(rewriter, dim.getLoc(),
                                           view.getMixedSizes()[index]));
  return success();
}

/// Rewrites the arithmetic that C has neither an operator nor a function for.
static void expandArithmetic(ModuleOp module) {
  using Predicate = arith::CmpIPredicate;
  RewritePatternSet patterns(module.getContext());
  arith::populateCeilFloorDivExpandOpsPatterns(patterns);
  math::populateExpansionPatterns(patterns,
                                  {"rsqrt", "fpowi", "ctlz", "clampf"});
  patterns.add(resolveExtent);
  patterns.add(expandToSelect<arith::MaxSIOp, Predicate::sgt>);
  patterns.add(expandToSelect<arith::MinSIOp, Predicate::slt>);
  patterns.add(expandToSelect<arith::MaxUIOp, Predicate::ugt>);
  patterns.add(expandToSelect<arith::MinUIOp, Predicate::ult>);
  (void)applyPatternsGreedily(module, std::move(patterns));
}

static LogicalResult convert(ModuleOp module, Helpers &helpers) {
  TypeConverter converter;
  converter.addConversion(
      [](Type type) { return getCType(type).empty() ? Type() : type; });
  addMemRefToPointer(converter);
  auto materialize = [](OpBuilder &builder, Type type, ValueRange inputs,
                        Location location) {
    return UnrealizedConversionCastOp::create(builder, location, type, inputs)
        .getResult(0);
  };
  converter.addSourceMaterialization(materialize);
  converter.addTargetMaterialization(materialize);

  RewritePatternSet patterns(module.getContext());
  populateArithToEmitCPatterns(converter, patterns);
  populateSCFToEmitCConversionPatterns(patterns, converter);
  // Those two make an index a `size_t`. But a bound of a loop may be negative.
  converter.addConversion([](IndexType type) -> Type {
    return emitc::PtrDiffTType::get(type.getContext());
  });
  populateFuncToEmitCPatterns(converter, patterns);
  populateConvertMathToEmitCPatterns(patterns, emitc::LanguageTarget::c99);
  populateMemRefToPointerPatterns(converter, patterns, helpers);
  populateLibraryCallPatterns(converter, patterns, helpers);
  ConversionTarget target(*module.getContext());
  target.addLegalDialect<emitc::EmitCDialect>();
  if (failed(applyPartialConversion(module, target, std::move(patterns))))
    return failure();
  SmallVector<UnrealizedConversionCastOp> casts;
  module.walk([&](UnrealizedConversionCastOp cast) { casts.push_back(cast); });
  reconcileUnrealizedCasts(casts);
  return checkAllAreOf(module, "emitc", "C");
}

/// Leaves nothing that a compiler would call unused, and returns the functions
/// that are still called.
static llvm::StringSet<> dropUnused(ModuleOp module) {
  llvm::StringSet<> called;
  module.walk<WalkOrder::PostOrder, ReverseIterator>([&](Operation *op) {
    bool isUnused = op->getNumResults() == 1 && op->use_empty();
    if (isUnused && !isa<emitc::CallOp>(op)) {
      op->erase();
    } else if (auto call = dyn_cast<emitc::CallOpaqueOp>(op)) {
      called.insert(call.getCallee());
    } else if (isUnused) {
      OpBuilder builder(op->getBlock(), std::next(op->getIterator()));
      emitc::VerbatimOp::create(builder, op->getLoc(), "(void){};",
                                op->getResults());
    }
  });
  return called;
}

/// Puts first all that C needs to have seen: headers, helpers, globals and the
/// declarations of functions.
static void addPreamble(ModuleOp module, const Helpers &helpers,
                        const llvm::StringSet<> &called) {
  auto functions = llvm::to_vector(module.getOps<emitc::FuncOp>());
  auto builder = OpBuilder::atBlockBegin(module.getBody());
  Location location = module.getLoc();
  for (StringRef name :
       {"math.h", "stdbool.h", "stddef.h", "stdint.h", "stdlib.h", "string.h"})
    emitc::IncludeOp::create(builder, location, name,
                             /*is_standard_include=*/true);
  for (const auto &[name, definition] : helpers)
    if (called.contains(name))
      emitc::VerbatimOp::create(builder, location, definition, ValueRange());
  builder.setInsertionPointToEnd(module.getBody());
  for (emitc::FuncOp function : functions)
    emitc::DeclareFuncOp::create(builder, location, function.getSymName());
  for (emitc::FuncOp function : functions)
    function->moveBefore(module.getBody(), module.getBody()->end());
}

LogicalResult ToEmitCPass::run() {
  ModuleOp module = getOperation();
  if (failed(checkIsBufferized(module)))
    return failure();
  transforms::Backup backup(module);
  backup.save();
  OpPassManager buffers(ModuleOp::getOperationName()),
      structure(ModuleOp::getOperationName());
  addBufferLowering(buffers);
  addStructureLowering(structure);
  if (failed(runPipeline(buffers, module)) ||
      failed(expandCopies(module, /*all=*/true)) ||
      failed(runPipeline(structure, module)))
    return failure();
  serializeLoops(module);
  expandArithmetic(module);
  renameForC(module, /*alsoPrivate=*/true);
  FailureOr<std::string> text =
      header.empty() ? std::string() : createHeader(module, "ptrdiff_t");

  Helpers helpers;
  if (failed(text) || failed(convert(module, helpers)))
    return failure();
  addPreamble(module, helpers, dropUnused(module));
  if (failed(verify(module)) ||
      (!header.empty() && failed(saveHeader(module, header, *text))))
    return failure();
  backup.discard();
  return success();
}
