//===- ModulePlan.cpp - Plans for all functions ---------------------------===//

#include "idealloc/Transforms/ModulePlan.h"

#include "CallOrder.h"
#include "Diagnostics.h"
#include "Leftovers.h"
#include "MoveSlots.h"
#include "Traffic.h"
#include "idealloc/Analysis/Attributes.h"
#include "idealloc/Planner/Tiers.h"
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
  void addNested(size_t function, size_t arena, Buffer buffer,
                 const Plan &inner, int64_t copies);
  void addSlices(size_t function);
  LogicalResult fillTier(size_t function, size_t arena, ArenaPlan &guests);
  LogicalResult spreadOverTiers(size_t function);
  const std::vector<Bytes> *findFilling(size_t function,
                                        const ArenaPlan &arena) const;
  LogicalResult planArenas(ArrayRef<size_t> level, bool ofBodies);
  LogicalResult planLevel(ArrayRef<size_t> level);
  bool fits(size_t index, ArenaPlan &arena);

  Operation *root;
  const ModuleOptions &options;
  ModulePlan plan;
  CallOrder order;
  /// For a function and its arena, the bytes of the arenas nested in it that
  /// are not proven to be needed.
  DenseMap<std::pair<size_t, size_t>, Bytes> doubts;
  /// For a function and a fast memory space, offsets that fit it. Such an arena
  /// has been prepared already.
  DenseMap<std::pair<size_t, Attribute>, std::vector<Bytes>> fillings;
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
  lifetimeOptions.callerSizes = options.arena == ArenaKind::Argument;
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
          if (options.warns && skip.op->hasAttr(kOffsetAttrName) &&
              !function.lifetimes.function->hasAttr(kArenasAttrName))
            emitWarning(skip.op->getLoc())
                << "this buffer is pinned but not planned: " << skip.reason;
        return success();
      });
}

/// Returns the index of the main arena for `space`, which it may have to add.
static size_t getMainArena(std::vector<ArenaPlan> &arenas, Attribute space) {
  size_t index = llvm::find_if(arenas,
                               [&](const ArenaPlan &own) {
                                 return own.contents.isMain() &&
                                        own.contents.memorySpace == space;
                               }) -
                 arenas.begin();
  if (index == arenas.size())
    arenas.emplace_back().contents.memorySpace = space;
  return index;
}

/// Adds a buffer that stands for `copies` of the planned arena `inner`.
void ModulePlanner::addNested(size_t function, size_t arena, Buffer buffer,
                              const Plan &inner, int64_t copies) {
  std::vector<Buffer> &buffers =
      plan.functions[function].arenas[arena].contents.problem.buffers;
  buffers.push_back(buffer);
  doubts[{function, arena}] += (inner.makespan - inner.lowerBound) * copies;
}

/// The arenas of a parallel body, one for each thread, are one buffer of the
/// function.
void ModulePlanner::addSlices(size_t function) {
  std::vector<ArenaPlan> &arenas = plan.functions[function].arenas;
  for (size_t index : llvm::seq(arenas.size())) {
    const ArenaContents *contents = &arenas[index].contents;
    if (!contents->body || !contents->body->loops || contents->isScaled() ||
        contents->heap != Heap::Host)
      continue;
    size_t main = getMainArena(arenas, contents->memorySpace);
    contents = &arenas[index].contents;
    int64_t threads = 1;
    for (const ThreadLoop &loop : *contents->body->loops)
      threads *= loop.trips;
    Bytes alignment = std::max(contents->alignment, contents->problem.bankSize);
    auto stride =
        static_cast<Bytes>(llvm::alignTo(arenas[index].getSize(), alignment));
    arenas[index].slices = {main, arenas[main].contents.problem.buffers.size(),
                            stride};
    // Past the limit, the size is only for `validate` to refuse.
    Bytes size =
        std::min(stride, kMaxBytes / std::max<int64_t>(threads, 1) + 1) *
        threads;
    addNested(function, main,
              {contents->body->lower, contents->body->upper, size,
               contents->alignment},
              arenas[index].plan, threads);
  }
}

/// The arena of a callee is a buffer of its caller, live during the call.
void ModulePlanner::addCallSlots(size_t index) {
  std::vector<ArenaPlan> &arenas = plan.functions[index].arenas;
  for (auto [site, callee] : order.calls[index]) {
    size_t position = site.op.getArgOperands().size();
    for (const ArenaPlan &inner : plan.functions[callee].arenas) {
      if (!inner.contents.isMain())
        continue;
      size_t main = getMainArena(arenas, inner.contents.memorySpace);
      ArenaPlan &arena = arenas[main];
      std::vector<Buffer> &buffers = arena.contents.problem.buffers;
      arena.calls.push_back({site.op, buffers.size()});
      assert(!inner.contents.isSharedByThreads && "it would have an obstacle");
      addNested(
          index, main,
          {site.time, site.time + 1, inner.getSize(), inner.contents.alignment},
          inner.plan, /*copies=*/1);
      // Every function counts from the start of the global, so no signature
      // changes.
      if (options.arena == ArenaKind::Global)
        buffers.back().pin = 0;
      else
        arena.calls.back().argument = position++;
    }
  }
}

static void warnOfStartAddress(const FunctionPlan &function,
                               const ArenaPlan &arena, bool isCalled) {
  FunctionOpInterface op = function.lifetimes.function;
  if (!isCalled)
    emitWarning(op.getLoc()) << "start-address is ignored: the pass creates "
                                "this arena and aligns it to "
                             << arena.contents.alignment
                             << "; use arena=argument to place it yourself";
  else if (function.kind == ArenaKind::Argument && !op.isPrivate())
    emitWarning(op.getLoc())
        << "start-address is ignored for this function, as it is also called "
           "inside the module; a caller outside must align its arena to "
        << arena.contents.alignment;
}

/// Applies the options of the arena's memory space to its problem.
LogicalResult ModulePlanner::prepare(size_t index, ArenaPlan &arena) {
  FunctionPlan &function = plan.functions[index];
  Location location = function.lifetimes.function.getLoc();
  Problem &problem = arena.contents.problem;
  MemorySpaceOptions space;
  if (options.getMemorySpaceOptions)
    space = options.getMemorySpaceOptions(arena.contents.memorySpace);
  if (!llvm::isPowerOf2_64(space.alignment) || space.alignment > kMaxAlignment)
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
  if (!arena.contents.isScaled()) {
    arena.capacity = space.capacity ? space.capacity : options.planner.capacity;
    problem.bankSize = problem.apart.empty() ? 0 : space.bankSize;
  }
  bool isPlacedByCaller = function.kind == ArenaKind::Argument &&
                          !order.isCalled[index] && !arena.contents.body &&
                          arena.contents.heap == Heap::Host;
  // Banks count from address zero, so an arena that we place must start one.
  if (problem.hasBanks() && (!isPlacedByCaller || space.startAddress == 0)) {
    if (!llvm::isPowerOf2_64(problem.bankSize) ||
        problem.bankSize > kMaxAlignment)
      return emitError(location) << "the bank size " << problem.bankSize
                                 << " is not a power of two up to 2^32";
    arena.contents.alignment =
        std::max(arena.contents.alignment, problem.bankSize);
  }
  if (isPlacedByCaller)
    (arena.contents.isScaled() ? arena.argumentAddress : problem.startAddress) =
        space.startAddress;
  else if (space.startAddress % arena.contents.alignment != 0 &&
           !arena.contents.body)
    warnOfStartAddress(function, arena, order.isCalled[index]);

  if (llvm::Error error = validate(problem)) {
    reportBadProblem(function, arena, std::move(error));
    return failure();
  }
  return success();
}

/// Moves those of the `guests` that are worth it into a fast `arena`.
LogicalResult ModulePlanner::fillTier(size_t function, size_t arena,
                                      ArenaPlan &guests) {
  ArenaPlan &fast = plan.functions[function].arenas[arena];
  Location location = plan.functions[function].lifetimes.function.getLoc();
  size_t numResidents = fast.contents.problem.buffers.size();
  appendSlots(fast, guests);
  if (failed(prepare(function, fast)))
    return failure();
  if (!fast.capacity)
    return emitError(location)
           << describeMemorySpace(fast.contents.memorySpace)
           << " is not the last of the tiers, so it needs a capacity";
  std::vector<Demand> demands;
  for (auto [slot, traffic] : llvm::enumerate(fast.traffic))
    demands.push_back({traffic, slot < numResidents ? std::optional<size_t>(0)
                                                    : std::nullopt});
  llvm::Expected<std::vector<std::optional<Bytes>>> filling = fillMemory(
      fast.contents.problem, demands, *fast.capacity, options.planner);
  if (!filling)
    return emitError(location, llvm::toString(filling.takeError()));

  SmallVector<size_t> taken, left;
  std::vector<Bytes> &offsets = fillings[{function, fast.contents.memorySpace}];
  for (auto [slot, offset] : llvm::enumerate(*filling)) {
    if (offset) {
      taken.push_back(slot);
      offsets.push_back(*offset);
    } else {
      left.push_back(slot - numResidents);
    }
  }
  keepSlots(fast, taken);
  keepSlots(guests, left);
  return success();
}

const std::vector<Bytes> *
ModulePlanner::findFilling(size_t function, const ArenaPlan &arena) const {
  auto found = fillings.find({function, arena.contents.memorySpace});
  return arena.contents.isMain() && found != fillings.end() ? &found->second
                                                            : nullptr;
}

/// Callees come first, so what they have taken of a fast memory is a resident
/// of it here.
LogicalResult ModulePlanner::spreadOverTiers(size_t function) {
  std::vector<ArenaPlan> &arenas = plan.functions[function].arenas;
  if (options.tiers.empty() || llvm::none_of(arenas, [](const ArenaPlan &own) {
        return own.contents.isMain() && !own.contents.memorySpace;
      }))
    return success();
  for (ArenaPlan &arena : arenas)
    arena.traffic = countTraffic(arena.contents);
  ArenaPlan guests = takeMovableSlots(plan.functions[function],
                                      getMainArena(arenas, Attribute()));
  for (Attribute space : options.tiers) {
    if (guests.contents.problem.buffers.empty())
      break;
    size_t arena = getMainArena(arenas, space);
    if (space == options.tiers.back())
      appendSlots(arenas[arena], guests);
    else if (failed(fillTier(function, arena, guests)))
      return failure();
  }
  return success();
}

/// The planner takes nested arenas as given, so its proof holds only for the
/// bytes of them that are proven too.
bool ModulePlanner::fits(size_t index, ArenaPlan &arena) {
  Plan &own = arena.plan;
  size_t position = &arena - plan.functions[index].arenas.data();
  own.lowerBound =
      std::max<Bytes>(own.lowerBound - doubts.lookup({index, position}), 0);
  if (own.makespan <= arena.capacity.value_or(own.makespan)) {
    own.status =
        own.makespan == own.lowerBound ? Status::Optimal : Status::BestFound;
    return true;
  }
  own.status =
      own.lowerBound > arena.capacity ? Status::DoesNotFit : Status::NotFound;
  reportOverCapacity(plan.functions[index], arena);
  return false;
}

/// Plans the arenas of the parallel bodies in `level`, or all its others.
LogicalResult ModulePlanner::planArenas(ArrayRef<size_t> level, bool ofBodies) {
  SmallVector<Request> requests;
  SmallVector<std::pair<size_t, ArenaPlan *>> owners;
  for (size_t index : level) {
    for (ArenaPlan &arena : plan.functions[index].arenas) {
      if (arena.contents.body.has_value() != ofBodies)
        continue;
      if (!findFilling(index, arena) && failed(prepare(index, arena)))
        return failure();
      // A nested arena that only just fits would leave no room around it.
      bool isNested = ofBodies || order.isCalled[index];
      requests.push_back(
          {&arena.contents.problem, isNested ? std::nullopt : arena.capacity});
      owners.emplace_back(index, &arena);
    }
  }
  if (ofBodies && requests.empty())
    return success();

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
  for (auto [owner, own] : llvm::zip_equal(owners, *plans)) {
    auto [index, arena] = owner;
    if (const std::vector<Bytes> *offsets = findFilling(index, *arena))
      fallBack(own, arena->contents.problem, *offsets,
               arena->capacity.value_or(0));
    arena->plan = std::move(own);
    allFit &= fits(index, *arena);
  }
  return success(allFit);
}

LogicalResult ModulePlanner::planLevel(ArrayRef<size_t> level) {
  for (size_t index : level)
    plan.functions[index].kind =
        order.obstacles[index].empty() ? options.arena : ArenaKind::Alloc;
  if (failed(planArenas(level, /*ofBodies=*/true)))
    return failure();
  for (size_t index : level) {
    FunctionPlan &function = plan.functions[index];
    addSlices(index);
    addCallSlots(index);
    if (failed(spreadOverTiers(index)))
      return failure();
    if (options.warns && function.kind != options.arena &&
        !function.arenas.empty())
      emitWarning(function.lifetimes.function.getLoc())
          << "this function " << order.obstacles[index]
          << ", so it cannot share the module's arena and allocates one of its "
             "own";
  }
  return planArenas(level, /*ofBodies=*/false);
}

FailureOr<ModulePlan> ModulePlanner::run() {
  bool isShared = options.arena == ArenaKind::Global ||
                  options.arena == ArenaKind::Argument;
  if (isShared && !root->hasTrait<OpTrait::SymbolTable>())
    return emitError(root->getLoc(),
                     "arena=global and arena=argument plan across functions; "
                     "run the pass on the module");
  if (SetVector<Attribute>(llvm::from_range, options.tiers).size() !=
      options.tiers.size())
    return emitError(root->getLoc(), "tiers names a memory space twice");
  if (failed(analyze()))
    return failure();
  order = orderCalls(root, plan, options.arena);
  for (ArrayRef<size_t> level : order.levels)
    if (failed(planLevel(level)))
      return failure();
  if (failed(checkLeftovers(root, plan, options)))
    return failure();
  plan.rewrite = options.rewrite;
  return std::move(plan);
}

FailureOr<ModulePlan> idealloc::planModule(Operation *root,
                                           const ModuleOptions &options) {
  return ModulePlanner(root, options).run();
}
