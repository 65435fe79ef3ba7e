//===- Shrinker.cpp - Lowers the peak of each function --------------------===//

#include "Shrinker.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

namespace {
class Shrinker {
public:
  Shrinker(Operation *root, Bytes target, std::optional<double> maxRecompute)
      : root(root), target(target), maxRecompute(maxRecompute) {}

  Outcomes run();

private:
  using Peaks = std::pair<Bytes, Bytes>;
  Peaks visitFunction(FunctionOpInterface function);
  Peaks visitOp(Operation *op, std::vector<Step> &steps);
  Peaks visitBlock(Block &block, std::vector<Step> &steps);
  void streamBlock(Context &context, Bytes &peak) const;

  Operation *root;
  Bytes target;
  /// Set if it streams.
  std::optional<double> maxRecompute;
  SymbolTableCollection symbols;
  Outcomes outcomes;
  unsigned depth = 0;
};
} // namespace

/// Applies the rules until none does, or until no load is over the limit. The
/// dearer ones get their turn only when the cheaper have none.
static void sweep(Context &context) {
  // Each pass lowers the load somewhere, but perhaps by very little.
  constexpr int kMaxPasses = 24;
  for (int pass = 0;
       pass < kMaxPasses && context.schedule.getPeak() > context.limit;
       ++pass) {
    bool changed = readThrough(context);
    changed |= fuse(context);
    changed |= writeInPlace(context);
    // A copy away from the peak can keep its reader from being moved there.
    if (!changed && !reorder(context) &&
        !readThrough(context, /*alsoIfFast=*/true))
      return;
  }
}

/// Works on the top of the load, band by band, until the peak holds. So what is
/// well below the final peak stays as it was written.
static void lowerPeak(Context &context, Bytes target) {
  constexpr Bytes kBands = 8;
  for (Bytes peak = context.schedule.getPeak(); peak > target;) {
    context.limit = std::max(target, peak - peak / kBands - 1);
    sweep(context);
    if (context.schedule.getPeak() == peak)
      shareBorders(context);
    Bytes before = std::exchange(peak, context.schedule.getPeak());
    if (peak == before)
      return;
  }
}

static double countArithmetic(const Schedule &schedule) {
  double total = 0;
  for (Position at : llvm::seq(schedule.size()))
    if (const Node *node = schedule[at])
      total += llvm::accumulate(
          node->trips, static_cast<double>(node->arithmetic),
          [](double a, int64_t b) { return a * static_cast<double>(b); });
  return total;
}

void Shrinker::streamBlock(Context &context, Bytes &peak) const {
  // Streaming gains up to about this factor, so loads down to there will
  // matter.
  constexpr Bytes kReach = 32;
  context.limit = std::max(target, peak / kReach);
  sweep(context);
  context.spareArithmetic = *maxRecompute * countArithmetic(context.schedule);
  lowerPeak(context, target);
  context.limit = target;
  peak = stream(context);
}

Shrinker::Peaks Shrinker::visitBlock(Block &block, std::vector<Step> &steps) {
  DenseMap<Operation *, Bytes> innerLoads;
  Peaks inner;
  for (Operation &op : block) {
    Peaks own = visitOp(&op, steps);
    if (own.first > 0)
      innerLoads[&op] = own.second;
    inner = {std::max(inner.first, own.first),
             std::max(inner.second, own.second)};
  }
  if (block.getOps<memref::AllocOp>().empty() || !block.mightHaveTerminator())
    return inner;

  auto getInnerLoad = [&](Operation *op) { return innerLoads.lookup(op); };
  Schedule schedule(block, symbols, getInnerLoad);
  double spareArithmetic = 0;
  Context context{schedule, steps, spareArithmetic};
  splitLives(schedule);
  Bytes before = schedule.getPeak(), peak = before;
  if (peak > target) {
    dropWaste(context);
    lowerPeak(context, target);
    peak = schedule.getPeak();
  }
  if (maxRecompute && peak > target)
    streamBlock(context, peak);
  schedule.finish();
  return {std::max(before, inner.first), peak};
}

Shrinker::Peaks Shrinker::visitOp(Operation *op, std::vector<Step> &steps) {
  if (auto call = dyn_cast<CallOpInterface>(op))
    if (auto callee = dyn_cast_or_null<FunctionOpInterface>(
            call.resolveCallableInTable(&symbols)))
      return visitFunction(callee);
  Peaks peaks;
  if (!llvm::is_contained({"scf", "affine"},
                          op->getName().getDialectNamespace()))
    return peaks;
  for (Region &region : op->getRegions()) {
    for (Block &block : region) {
      Peaks own = visitBlock(block, steps);
      peaks = {std::max(peaks.first, own.first),
               std::max(peaks.second, own.second)};
    }
  }
  return peaks;
}

Shrinker::Peaks Shrinker::visitFunction(FunctionOpInterface function) {
  // A callee that is deeper than this is visited later, and counts as empty
  // here.
  constexpr unsigned kMaxDepth = 64;
  if (function.isExternal() || !root->isAncestor(function) ||
      depth == kMaxDepth)
    return {};
  if (auto [entry, isNew] = outcomes.try_emplace(function); !isNew)
    return {entry->second.before, entry->second.after};
  // Views of one arena alias, and other threads may see the order of a kernel's
  // ops.
  if (function->hasAttr(kSkipAttrName) || function->hasAttr(kArenasAttrName) ||
      function->getParentOp()->getName().getStringRef() == "gpu.module" ||
      isCoroutine(function))
    return {};
  llvm::SaveAndRestore deeper(depth, depth + 1);
  Outcome outcome;
  for (Block &block : function.getFunctionBody()) {
    Peaks own = visitBlock(block, outcome.steps);
    outcome.before = std::max(outcome.before, own.first);
    outcome.after = std::max(outcome.after, own.second);
  }
  const Outcome &stored = outcomes[function] = std::move(outcome);
  return {stored.before, stored.after};
}

Outcomes Shrinker::run() {
  SmallVector<FunctionOpInterface> functions;
  root->walk<WalkOrder::PreOrder>([&](FunctionOpInterface function) {
    functions.push_back(function);
    return WalkResult::skip();
  });
  for (FunctionOpInterface function : functions)
    visitFunction(function);
  return std::move(outcomes);
}

Outcomes shrink::shrinkFreely(Operation *root, Bytes target) {
  return Shrinker(root, target, std::nullopt).run();
}

Outcomes shrink::shrinkByStreaming(Operation *root, Bytes target,
                                   double maxRecompute) {
  return Shrinker(root, target, maxRecompute).run();
}

void shrink::fillBorders(FunctionOpInterface function) {
  SymbolTableCollection symbols;
  auto getInnerLoad = [](Operation *) { return Bytes(0); };
  for (Block &block : function.getFunctionBody()) {
    Schedule schedule(block, symbols, getInnerLoad);
    fillBordersOnly(schedule);
    schedule.finish();
  }
}
