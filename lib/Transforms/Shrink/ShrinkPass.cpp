//===- ShrinkPass.cpp - The idealloc-shrink pass --------------------------===//

#include "Shrinker.h"
#include "Summary.h"
#include "Transforms/Backup.h"
#include "Transforms/OutParams.h"
#include "Transforms/Pipeline/TensorLowering.h"
#include "Transforms/Plan/ArenaIo.h"
#include "Transforms/Plan/Diagnostics.h"
#include "Transforms/Plan/PerSpace.h"
#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Transforms/Passes.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCSHRINK
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace idealloc;
using namespace idealloc::shrink;
using namespace idealloc::transforms;
using namespace mlir;

llvm::cl::ValuesClass idealloc::getShrinkLevelValues() {
  return llvm::cl::values(
      clEnumValN(ShrinkLevel::Off, "off", "Change nothing"),
      clEnumValN(ShrinkLevel::Free, "free",
                 "No new loop and no more arithmetic"),
      clEnumValN(ShrinkLevel::Max, "max", "Also run chains of ops in strips"));
}

namespace {
/// What the planner makes of the module as it is.
struct Measure {
  /// The largest arena of each memory space, added up.
  Bytes size = 0;
  /// The most by which an arena is over its capacity.
  Bytes excess = 0;
  /// The least capacity of any arena.
  std::optional<Bytes> capacity;
};

class ShrinkPass : public idealloc::impl::IdeallocShrinkBase<ShrinkPass> {
public:
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    createIdeallocBufferize()->getDependentDialects(registry);
    createIdeallocPlan()->getDependentDialects(registry);
    registry.insert<affine::AffineDialect>();
  }

  void runOnOperation() override {
    if (failed(run()))
      signalPassFailure();
  }

private:
  LogicalResult parseOptions();
  LogicalResult bufferize();
  FailureOr<Measure> measure(bool reportsMisfit = false);
  LogicalResult tryLevel(ShrinkLevel own, Measure &best);
  LogicalResult run();

  PerSpace capacities, alignments;
  double recomputeShare = 0;
  Summary summary;
};
} // namespace

LogicalResult ShrinkPass::parseOptions() {
  auto fail = [&](StringRef option, const Twine &cause) {
    return emitError(getOperation().getLoc())
           << "option '" << option << "': " << cause;
  };
  if (llvm::Error error = PerSpace::parse(capacity).moveInto(capacities))
    return fail("capacity", llvm::toString(std::move(error)));
  if (llvm::Error error = PerSpace::parse(alignment).moveInto(alignments))
    return fail("alignment", llvm::toString(std::move(error)));
  constexpr double kPercent = 100;
  StringRef number = StringRef(maxRecompute).trim();
  number.consume_back("%");
  if (number.getAsDouble(recomputeShare) || !std::isfinite(recomputeShare) ||
      recomputeShare < 0)
    return fail("max-recompute", "'" + maxRecompute + "' is not a percentage");
  recomputeShare /= kPercent;
  return success();
}

/// Only on buffers is it known which values share memory, and so what the load
/// is.
LogicalResult ShrinkPass::bufferize() {
  IdeallocBufferizeOptions options;
  options.keepSignatures = true;
  OpPassManager manager(ModuleOp::getOperationName());
  manager.addPass(createIdeallocBufferize(options));
  manager.addPass(createCanonicalizerPass());
  manager.addPass(createCSEPass());
  return runPipeline(manager, getOperation());
}

FailureOr<Measure> ShrinkPass::measure(bool reportsMisfit) {
  // The greedy stages and a short search. The final plan can only be better.
  constexpr double kEffort = 0.01;
  ModuleOptions options;
  options.arena = arena;
  options.warns = false;
  options.planner.effort = kEffort;
  options.getMemorySpaceOptions = [&](Attribute space) {
    return MemorySpaceOptions{std::nullopt,
                              alignments.lookup(space).value_or(1)};
  };
  Operation *root = getOperation();
  OwningOpRef<Operation *> copy;
  bool isAcrossCalls =
      arena == ArenaKind::Global || arena == ArenaKind::Argument;
  ResultScope scope = outParams       ? ResultScope::All
                      : isAcrossCalls ? ResultScope::Private
                                      : ResultScope::Arguments;
  if (ioInArena || returnsMemRefs(root, scope)) {
    root = *(copy = root->clone());
    convertResults(root, scope);
  }
  if (ioInArena && failed(moveIoToArena(root, arena)))
    return failure();
  FailureOr<ModulePlan> plan = planModule(root, options);
  if (failed(plan))
    return failure();

  Measure result;
  DenseMap<Attribute, Bytes> largest;
  for (const FunctionPlan &function : plan->functions) {
    for (const ArenaPlan &own : function.arenas) {
      Bytes &size = largest[own.contents.memorySpace];
      size = std::max(size, own.getSize());
      std::optional<Bytes> limit = capacities.lookup(own.contents.memorySpace);
      if (!limit || own.contents.isScaled())
        continue;
      result.capacity = std::min(*limit, result.capacity.value_or(*limit));
      result.excess = std::max(result.excess, own.getSize() - *limit);
      if (reportsMisfit && own.getSize() > *limit) {
        reportCannotShrink(function, own, *limit, level == ShrinkLevel::Max);
        return failure();
      }
    }
  }
  result.size = llvm::sum_of(llvm::make_second_range(largest));
  return result;
}

/// Applies one level, and keeps the result only if its arena is smaller than
/// `best`. A load within the capacity may still not pack into it, or leave no
/// room for a caller. Then this aims lower, and at last as low as it can.
LogicalResult ShrinkPass::tryLevel(ShrinkLevel own, Measure &best) {
  constexpr int kMaxAttempts = 5;
  Bytes target = best.capacity.value_or(0);
  Backup backup(getOperation());
  for (int attempt = 1;; ++attempt) {
    backup.save();
    Outcomes outcomes =
        own == ShrinkLevel::Free
            ? shrinkFreely(getOperation(), target)
            : shrinkByStreaming(getOperation(), target, recomputeShare);
    FailureOr<Measure> now = measure();
    if (failed(now))
      return failure();
    bool hasReachedTarget = llvm::any_of(
        llvm::make_second_range(outcomes), [&](const Outcome &outcome) {
          return outcome.after > 0 && outcome.after <= target;
        });
    if (now->excess > 0 && hasReachedTarget) {
      backup.restore();
      target =
          attempt == kMaxAttempts
              ? 0
              : std::max<Bytes>(target - (now->excess << (attempt - 1)), 0);
      continue;
    }
    if (now->size < best.size) {
      backup.discard();
      summary.add(outcomes);
      best = *now;
    }
    return success();
  }
}

LogicalResult ShrinkPass::run() {
  if (failed(parseOptions()))
    return failure();
  if (level == ShrinkLevel::Off)
    return success();
  Backup original(getOperation());
  bool hadTensors = hasTensors(getOperation());
  if (hadTensors || !capacity.empty())
    original.save();
  if (hadTensors && failed(bufferize()))
    return failure();
  FailureOr<Measure> best = measure();
  if (failed(best))
    return failure();

  summary = {};
  Bytes before = best->size;
  auto isDone = [&] { return best->capacity && best->excess <= 0; };
  if (!isDone() && failed(tryLevel(ShrinkLevel::Free, *best)))
    return failure();
  if (!isDone() && level == ShrinkLevel::Max &&
      failed(tryLevel(ShrinkLevel::Max, *best)))
    return failure();
  if (best->excess > 0 && failed(measure(/*reportsMisfit=*/true)))
    return failure();
  original.discard();
  summary.finish(getOperation(), before, best->size);
  return success();
}
