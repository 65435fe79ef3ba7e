//===- ModulePlan.cpp - Plans for all functions ---------------------------===//

#include "idealloc/Transforms/ModulePlan.h"

#include "CallOrder.h"
#include "Diagnostics.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/Threading.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

namespace {
class ModulePlanner {
public:
  ModulePlanner(Operation *root, const ModuleOptions &options)
      : root(root), options(options) {}

  FailureOr<ModulePlan> run();

private:
  LogicalResult analyze();
  void addCallSlots(size_t index);
  LogicalResult prepare(size_t index, ArenaPlan &arena);
  LogicalResult planLevel(ArrayRef<size_t> level);
  bool fits(size_t index, ArenaPlan &arena);

  Operation *root;
  const ModuleOptions &options;
  ModulePlan plan;
  CallOrder order;
  /// Where the time limit, which covers all levels, counts from.
  std::chrono::steady_clock::time_point start =
      std::chrono::steady_clock::now();
};
} // namespace

LogicalResult ModulePlanner::analyze() {
  root->walk<WalkOrder::PreOrder>([&](FunctionOpInterface function) {
    if (!function.isExternal())
      plan.functions.emplace_back().lifetimes.function = function;
  });
  LifetimeOptions lifetimeOptions = options.lifetimes;
  lifetimeOptions.scaledArenas &= options.arena == ArenaKind::Alloc;
  LifetimeAnalysis analysis(root, lifetimeOptions);
  return failableParallelForEach(
      root->getContext(), plan.functions, [&](FunctionPlan &function) {
        FailureOr<FunctionLifetimes> lifetimes =
            analysis.analyze(function.lifetimes.function);
        if (failed(lifetimes))
          return failure();
        for (ArenaContents &contents : std::exchange(lifetimes->arenas, {}))
          function.arenas.emplace_back().contents = std::move(contents);
        function.lifetimes = std::move(*lifetimes);
        for (const SkippedAllocation &skip : function.lifetimes.skipped)
          if (skip.op->hasAttr(kOffsetAttrName) &&
              !function.lifetimes.function->hasAttr(kArenasAttrName))
            emitWarning(skip.op->getLoc())
                << "this buffer is pinned but not planned: " << skip.reason;
        return success();
      });
}

/// The arena of a callee is a buffer of its caller, live during the call.
void ModulePlanner::addCallSlots(size_t index) {
  std::vector<ArenaPlan> &arenas = plan.functions[index].arenas;
  for (auto [site, callee] : order.calls[index]) {
    for (auto [position, inner] :
         llvm::enumerate(plan.functions[callee].arenas)) {
      Attribute space = inner.contents.memorySpace;
      auto found = llvm::find_if(arenas, [&](const ArenaPlan &own) {
        return own.contents.memorySpace == space;
      });
      ArenaPlan &arena = found == arenas.end() ? arenas.emplace_back() : *found;
      arena.contents.memorySpace = space;
      std::vector<Buffer> &buffers = arena.contents.problem.buffers;
      arena.calls.push_back({site.op, buffers.size()});
      buffers.push_back({site.time, site.time + 1, inner.getSize(),
                         inner.contents.alignment});
      // Every function counts from the start of the global, so no signature
      // changes.
      if (options.arena == ArenaKind::Global)
        buffers.back().pin = 0;
      else
        arena.calls.back().argument =
            site.op.getArgOperands().size() + position;
    }
  }
}

/// Applies the options of the arena's memory space to its problem.
LogicalResult ModulePlanner::prepare(size_t index, ArenaPlan &arena) {
  FunctionPlan &function = plan.functions[index];
  Location location = function.lifetimes.function.getLoc();
  Problem &problem = arena.contents.problem;
  MemorySpaceOptions space;
  if (options.getMemorySpaceOptions)
    space = options.getMemorySpaceOptions(arena.contents.memorySpace);
  if (!llvm::isPowerOf2_64(space.alignment) || space.alignment > Bytes(1) << 32)
    return emitError(location) << "the alignment " << space.alignment
                               << " is not a power of two up to 2^32";

  for (Buffer &buffer : problem.buffers) {
    buffer.alignment = std::max(buffer.alignment, space.alignment);
    arena.contents.alignment =
        std::max(arena.contents.alignment, buffer.alignment);
    // The offsets of a scaled arena are aligned at run time.
    if (arena.contents.isScaled())
      buffer.alignment = 1;
  }
  if (!arena.contents.isScaled())
    arena.capacity = space.capacity ? space.capacity : options.planner.capacity;
  if (function.kind == ArenaKind::Argument && !order.isCalled[index])
    problem.startAddress = space.startAddress;
  else if (space.startAddress % arena.contents.alignment != 0 &&
           !order.isCalled[index])
    emitWarning(location) << "start-address is ignored: the pass creates this "
                             "arena and aligns it to "
                          << arena.contents.alignment
                          << "; use arena=argument to place it yourself";

  if (llvm::Error error = validate(problem)) {
    reportBadProblem(function, arena, std::move(error));
    return failure();
  }
  return success();
}

bool ModulePlanner::fits(size_t index, ArenaPlan &arena) {
  Plan &own = arena.plan;
  if (own.makespan <= arena.capacity.value_or(own.makespan))
    return true;
  // The proof takes the callees' arenas as given, so it holds only if they are
  // least.
  bool isProven =
      own.lowerBound > arena.capacity &&
      llvm::all_of(order.calls[index], [&](const SharedCall &call) {
        return llvm::all_of(plan.functions[call.callee].arenas,
                            [](const ArenaPlan &inner) {
                              return inner.plan.status == Status::Optimal;
                            });
      });
  own.status = isProven ? Status::DoesNotFit : Status::NotFound;
  reportOverCapacity(plan.functions[index], arena);
  return false;
}

LogicalResult ModulePlanner::planLevel(ArrayRef<size_t> level) {
  SmallVector<Request> requests;
  for (size_t index : level) {
    FunctionPlan &function = plan.functions[index];
    addCallSlots(index);
    function.kind =
        order.obstacles[index].empty() ? options.arena : ArenaKind::Alloc;
    if (function.kind != options.arena && !function.arenas.empty())
      emitWarning(function.lifetimes.function.getLoc())
          << "this function " << order.obstacles[index]
          << ", so it cannot share the module's arena and allocates one of its "
             "own";
    for (ArenaPlan &arena : function.arenas) {
      if (failed(prepare(index, arena)))
        return failure();
      // A callee that only just fits would leave its callers no room.
      requests.push_back({&arena.contents.problem, order.isCalled[index]
                                                       ? std::nullopt
                                                       : arena.capacity});
    }
  }

  PlannerOptions planner = options.planner;
  planner.capacity.reset();
  planner.effort /= static_cast<double>(order.levels.size());
  if (std::chrono::duration<double> used =
          std::chrono::steady_clock::now() - start;
      planner.timeLimit > 0)
    planner.timeLimit = std::max(planner.timeLimit - used.count(), 1e-9);
  if (!planner.threadPool && root->getContext()->isMultithreadingEnabled())
    planner.threadPool = &root->getContext()->getThreadPool();
  llvm::Expected<std::vector<Plan>> plans = planAll(requests, planner);
  if (!plans)
    return emitError(root->getLoc(), llvm::toString(plans.takeError()));

  bool allFit = true;
  auto next = plans->begin();
  for (size_t index : level) {
    for (ArenaPlan &arena : plan.functions[index].arenas) {
      arena.plan = std::move(*next++);
      allFit &= fits(index, arena);
    }
  }
  return success(allFit);
}

FailureOr<ModulePlan> ModulePlanner::run() {
  bool isShared = options.arena == ArenaKind::Global ||
                  options.arena == ArenaKind::Argument;
  if (isShared && !root->hasTrait<OpTrait::SymbolTable>())
    return emitError(root->getLoc(),
                     "arena=global and arena=argument plan across functions; "
                     "run the pass on the module");
  if (failed(analyze()))
    return failure();
  order = orderCalls(root, plan, options.arena);
  for (ArrayRef<size_t> level : order.levels)
    if (failed(planLevel(level)))
      return failure();
  return std::move(plan);
}

FailureOr<ModulePlan> idealloc::planModule(Operation *root,
                                           const ModuleOptions &options) {
  return ModulePlanner(root, options).run();
}
