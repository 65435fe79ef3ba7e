//===- Deallocate.cpp - Frees what the plan does not take -----------------===//
//
// The convention is upstream's: a caller owns each memref that is returned to
// it. Upstream's passes run only where a buffer's owner is not known until run
// time. They crash on some functions with several blocks, and their
// simplification can free a buffer that a loop still carries.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Callees.h"
#include "Analysis/OpFacts.h"
#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Bufferization/Pipelines/Passes.h"
#include "mlir/Dialect/Bufferization/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/MemRef/Transforms/Passes.h"
#include "mlir/Pass/PassManager.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCOWNRESULTS
#define GEN_PASS_DEF_IDEALLOCDEALLOCATE
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

static bool isManual(Operation *op) {
  return op->hasAttr(bufferization::BufferizationDialect::kManualDeallocation);
}

/// Says whether the function that has `value` must free or return it.
static bool isOwned(Value value) {
  Operation *op = value.getDefiningOp();
  return isa_and_nonnull<memref::AllocOp, memref::ReallocOp,
                         bufferization::CloneOp, CallOpInterface>(op) &&
         !isManual(op) && isa<BaseMemRefType>(value.getType());
}

/// Returns the functions that leave their frees to us. If one that returns a
/// memref frees its own, there is no telling who owns a result.
static SmallVector<func::FuncOp> getUnmanaged(ModuleOp module) {
  SmallVector<func::FuncOp> functions;
  WalkResult walk =
      module.walk<WalkOrder::PreOrder>([&](func::FuncOp function) {
        bool frees = false,
             seesResults = llvm::any_of(function.getResultTypes(),
                                        llvm::IsaPred<BaseMemRefType>);
        function.walk([&](Operation *op) {
          frees |= isFree(op) && !isManual(op) &&
                   op->getName().getDialectNamespace() != "gpu";
          seesResults |= isa<CallOpInterface>(op) &&
                         llvm::any_of(op->getResults(), isOwned);
        });
        if (!frees && !function.isExternal())
          functions.push_back(function);
        return frees && seesResults ? WalkResult::interrupt()
                                    : WalkResult::skip();
      });
  return walk.wasInterrupted() ? SmallVector<func::FuncOp>() : functions;
}

static Value createCopy(OpBuilder &builder, Location location, Value source) {
  auto type = dyn_cast<MemRefType>(source.getType());
  MemRefType dense =
      type ? MemRefType(MemRefType::Builder(type).setLayout({})) : nullptr;
  if (!type ||
      (dense != type && !memref::CastOp::areCastCompatible({dense}, {type})))
    return bufferization::CloneOp::create(builder, location, source);
  Value copy = memref::AllocOp::create(
      builder, location, memref::getMixedSizes(builder, location, source),
      type.getElementType(), type.getMemorySpace());
  memref::CopyOp::create(builder, location, source, copy);
  return copy.getType() == type
             ? copy
             : memref::CastOp::create(builder, location, type, copy);
}

/// Makes each returned memref one that its return is certain to hand over.
static void ownResults(func::FuncOp function) {
  for (auto exit : function.getBody().getOps<func::ReturnOp>()) {
    DenseSet<Value> returned;
    for (OpOperand &operand : exit->getOpOperands()) {
      Value base = operand.get();
      if (!isa<BaseMemRefType>(base.getType()))
        continue;
      // Freeing a view frees its source.
      while (auto view = base.getDefiningOp<ViewLikeOpInterface>())
        base = view.getViewSource();
      if (isOwned(base) && base.getParentBlock() == exit->getBlock() &&
          returned.insert(base).second)
        continue;
      OpBuilder builder(exit);
      operand.set(createCopy(builder, exit.getLoc(), operand.get()));
    }
  }
}

/// Frees each buffer of `function` after its last use. Fails, with no change,
/// if one outlives its block or has uses that cannot be followed.
static LogicalResult freeInBlocks(func::FuncOp function,
                                  const Callees &callees) {
  SmallVector<Value> owned;
  function.walk([&](Operation *op) {
    llvm::copy_if(op->getResults(), std::back_inserter(owned), isOwned);
  });
  if (owned.empty())
    return success();
  TargetHooks hooks;
  Timeline timeline(function.getBody(), hooks);
  AliasGraph graph(timeline, callees);
  SmallVector<std::pair<Value, Operation *>> frees;
  for (Value buffer : owned) {
    const Root &root = graph.getRoot(buffer);
    Block *block = buffer.getParentBlock();
    if (buffer.getParentRegion()->getParentOfType<FunctionOpInterface>() !=
            function ||
        (root.usage.returned && isa<func::ReturnOp>(block->back())))
      continue;
    Time last = std::max(root.usage.mentions.last, timeline.getBirth(buffer));
    if (root.usage.escape || root.usage.returned ||
        isa<memref::ReallocOp>(buffer.getDefiningOp()))
      return failure();
    if (last < timeline.getSpan(block).last) {
      frees.emplace_back(buffer,
                         block->findAncestorOpInBlock(*timeline.lookup(last).op)
                             ->getNextNode());
      continue;
    }
    if (block != &function.front())
      return failure();
    for (auto exit : function.getBody().getOps<func::ReturnOp>())
      frees.emplace_back(buffer, exit);
  }
  for (auto [buffer, before] : frees) {
    OpBuilder builder(before);
    memref::DeallocOp::create(builder, buffer.getLoc(), buffer);
  }
  return success();
}

/// Upstream refuses a loop of blocks. It loses track of the results of a region
/// op that live into another block.
static bool isSafeForUpstream(func::FuncOp function) {
  return !function
              .walk([](Block *block) {
                auto isEarlier = [&](Block *next) {
                  SmallPtrSet<Block *, 16> none;
                  return next == block ||
                         next->isReachable(block, std::move(none));
                };
                auto leaves = [&](Operation &op) {
                  return op.getNumRegions() > 0 &&
                         block->getNumSuccessors() > 0 &&
                         llvm::any_of(op.getResultTypes(),
                                      llvm::IsaPred<BaseMemRefType>);
                };
                return llvm::any_of(block->getSuccessors(), isEarlier) ||
                               llvm::any_of(*block, leaves)
                           ? WalkResult::interrupt()
                           : WalkResult::advance();
              })
              .wasInterrupted();
}

namespace {
struct OwnResultsPass : idealloc::impl::IdeallocOwnResultsBase<OwnResultsPass> {
  void runOnOperation() override {
    llvm::for_each(getUnmanaged(getOperation()), ownResults);
  }
};

struct DeallocatePass : idealloc::impl::IdeallocDeallocateBase<DeallocatePass> {
  void getDependentDialects(DialectRegistry &registry) const override {
    OpPassManager all(ModuleOp::getOperationName());
    bufferization::buildBufferDeallocationPipeline(all);
    all.getDependentDialects(registry);
  }

  void runOnOperation() override {
    if (failed(run()))
      signalPassFailure();
  }

  LogicalResult run();
};
} // namespace

LogicalResult DeallocatePass::run() {
  ModuleOp module = getOperation();
  SmallVector<func::FuncOp> hard = getUnmanaged(module);
  Callees callees(module, TargetHooks());
  llvm::erase_if(hard, [&](func::FuncOp function) {
    return succeeded(freeInBlocks(function, callees));
  });

  OpPassManager ownership(func::FuncOp::getOperationName());
  memref::ExpandReallocPassOptions realloc;
  realloc.emitDeallocs = false;
  ownership.addPass(memref::createExpandReallocPass(realloc));
  ownership.addPass(
      bufferization::createOwnershipBasedBufferDeallocationPass());
  for (func::FuncOp function : hard) {
    if (!isSafeForUpstream(function))
      emitWarning(function.getLoc(),
                  "some buffers that stay are never freed, as upstream cannot "
                  "follow them through this function's blocks; run "
                  "lift-cf-to-scf first");
    else if (failed(runPipeline(ownership, function)))
      return failure();
  }
  if (hard.empty())
    return success();
  OpPassManager lowering(ModuleOp::getOperationName());
  lowering.addPass(bufferization::createLowerDeallocationsPass());
  return runPipeline(lowering, module);
}
