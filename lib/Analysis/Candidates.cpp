//===- Candidates.cpp - Decides which allocations can be planned ----------===//

#include "Candidates.h"

#include "Barriers.h"
#include "Callees.h"
#include "Frees.h"
#include "Pools.h"
#include "idealloc/Analysis/ArgumentSizes.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/GPU/IR/GPUDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/IR/RegionKindInterface.h"

#include <map>

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;
using llvm::createStringError;

/// What CUDA and HIP promise of device memory.
constexpr Bytes kDeviceAlignment = 256;
constexpr StringLiteral kCarried =
    "it is carried into the next trip of a loop, which allocates it again";

Attribute Candidate::getMemorySpace() const {
  return cast<MemRefType>(root->value.getType()).getMemorySpace();
}

namespace {
class Examiner {
public:
  Examiner(Scope &scope, const LifetimeOptions &options, const Callees &callees,
           FunctionLifetimes &result)
      : scope(scope), timeline(scope.timeline), options(options),
        callees(callees), result(result), function(result.function),
        sizes(function, options), suspends(isCoroutine(function)),
        callerSizes(options.callerSizes && !scope.parallel &&
                    !callees.isCalled(function)) {}

  FailureOr<std::vector<Candidate>> run();

private:
  llvm::Error checkPlace(const Timeline::Entry &entry) const;
  llvm::Error checkUsage(const Candidate &candidate) const;
  llvm::Error checkScaled(const Candidate &candidate) const;
  llvm::Error checkShared(Candidate &candidate);
  llvm::Error examine(Candidate &candidate);
  void skip(Operation *op, const Twine &reason);
  void dropRefused();
  void refuseLoners();

  Scope &scope;
  const Timeline &timeline;
  const LifetimeOptions &options;
  const Callees &callees;
  FunctionLifetimes &result;
  mutable FunctionOpInterface function;
  Sizes sizes;
  bool suspends, callerSizes;
  std::optional<Barriers> barriers;
  std::vector<Candidate> candidates;
  DenseSet<Operation *> refused;
};
} // namespace

llvm::Error Examiner::checkPlace(const Timeline::Entry &entry) const {
  if (entry.op->hasAttr(kSkipAttrName) || function->hasAttr(kSkipAttrName))
    return createStringError("it is marked '" + kSkipAttrName +
                             "'; remove the mark to plan it");
  if (isa<memref::AllocaOp>(entry.op) && !options.allocas)
    return createStringError(
        "it is on the stack; set the option 'allocas' to plan it");
  if (function->hasAttr(kArenasAttrName))
    return createStringError(
        "its function is planned already; run the pass only once, last");
  if (isa<memref::ReallocOp>(entry.op))
    return createStringError(
        "it is a reallocation; allocate the largest size at once");
  if (auto alloc = dyn_cast<gpu::AllocOp>(entry.op);
      alloc && (alloc.getAsyncToken() || !alloc.getAsyncDependencies().empty()))
    return createStringError(
        "it is allocated asynchronously; plan before gpu-async-region");
  if (!mayHaveSSADominance(function.getFunctionBody()))
    return createStringError(
        "the ops of its function have no order; schedule them first");
  if (suspends)
    return createStringError(
        "its function is a coroutine, which returns before it ends; "
        "plan before async-to-async-runtime");
  if (entry.isSequential)
    return llvm::Error::success();
  const Timeline::Entry *outer = entry.parent;
  while (outer->kind <= Execution::Loop)
    outer = outer->parent;
  StringRef name = outer->op->getName().getStringRef();
  if (outer->kind == Execution::Unknown)
    return createStringError(
        "it is inside '" + name +
        "', which is not known to be sequential; mark the op '" +
        kSequentialAttrName + "' if it is");
  return createStringError(
      "it is inside '" + name +
      "', whose body may run in parallel and needs a buffer each time; "
      "allocate one for all outside it");
}

llvm::Error Examiner::checkUsage(const Candidate &candidate) const {
  const Usage &usage = candidate.root->usage;
  if (usage.returned)
    return createStringError(
        function.isPrivate()
            ? "it is returned; use arena=global, arena=argument, or "
              "idealloc-pipeline "
              "with out-params, which take a result of static shape"
            : "it is returned; use idealloc-pipeline with out-params, which "
              "takes a result of static shape");
  if (usage.escape)
    return createStringError(usage.escape.describe());
  if (candidate.isCarried() &&
      (options.keepsAllocations || usage.isUsedInBackground))
    return createStringError(kCarried + "; allocate it before the loop");
  if (usage.isFreedIndirectly &&
      (usage.changesMemorySpace || candidate.heap != Heap::Host))
    return createStringError(
        "it may be freed through another memory space; free it directly");
  return llvm::Error::success();
}

/// A scaled arena is allocated where its first buffer was and only there, so
/// that it costs nothing on a path that did not allocate. It must be freed from
/// there too.
llvm::Error Examiner::checkScaled(const Candidate &candidate) const {
  const Usage &usage = candidate.root->usage;
  Block *block = candidate.entry->op->getBlock();
  Block *entryBlock = &function.getFunctionBody().front();
  auto refuse = [](const Twine &why) {
    return createStringError("its size is dynamic, " + why +
                             "; bound the size with a minimum");
  };
  if (candidate.pin)
    return refuse("so it cannot be pinned");
  if (candidate.isCarried())
    return refuse("and " + kCarried);
  if (usage.isFreedIndirectly)
    return refuse("and it is freed through a value that may be another buffer");
  if (usage.isComparedIndirectly)
    return refuse("and its address is compared through an alias");
  if (callerSizes) {
    auto isKnown = [&](Value size) {
      return followsFromArguments(size, entryBlock);
    };
    return llvm::all_of(candidate.footprint.scale, isKnown)
               ? llvm::Error::success()
               : createStringError(
                     "its size is dynamic and does not follow from the "
                     "arguments; bound it with a minimum, or use arena=alloc");
  }
  // An arena that the deallocation pipeline is to free goes at the end of its
  // block.
  if (usage.mentions.last >= timeline.getSpan(block).last &&
      (block != entryBlock || !usage.isFreed))
    return refuse("and it outlives its block");
  return llvm::Error::success();
}

llvm::Error Examiner::checkShared(Candidate &candidate) {
  if (!isSharedByThreads(function, candidate.getMemorySpace()))
    return llvm::Error::success();
  if (!barriers)
    barriers.emplace(timeline);
  Time birth = candidate.entry->span.first;
  Interval accesses = candidate.root->usage.accesses;
  accesses.include(candidate.root->comparisons);
  if (!candidate.isCarried() && !scope.parallel &&
      candidate.footprint.scale.empty())
    candidate.sharedLife = barriers->extend(
        timeline.extendOverLoops(
            accesses.isEmpty() ? Interval{birth, birth} : accesses, birth),
        birth);
  if (candidate.sharedLife)
    return llvm::Error::success();
  return createStringError(
      "threads share it, and no barrier is certain to lie between two "
      "runs of its allocation; add one, and give it a static size");
}

llvm::Error Examiner::examine(Candidate &candidate) {
  Operation *op = candidate.entry->op;
  if (auto alloc = dyn_cast<gpu::AllocOp>(op))
    candidate.heap = alloc.getHostShared() ? Heap::HostShared : Heap::Device;
  if (llvm::Error error = checkPlace(*candidate.entry))
    return error;
  if (llvm::Error error = checkUsage(candidate))
    return error;
  Footprint &footprint = candidate.footprint;
  bool canScale = (options.scaledArenas || callerSizes) &&
                  !options.keepsAllocations && candidate.heap == Heap::Host;
  if (llvm::Error error = sizes.measure(op, canScale).moveInto(footprint))
    return error;
  footprint.alignment =
      combineAlignments(footprint.alignment, candidate.root->usage.alignment);
  if (candidate.heap != Heap::Host)
    footprint.alignment =
        combineAlignments(footprint.alignment, kDeviceAlignment);
  if (footprint.size > kMaxBytes)
    return createStringError(
        "its size overflows the limit of 2^61 bytes; split it");
  // Every kind of arena can carry such an alignment, and no other.
  if (!llvm::isPowerOf2_64(footprint.alignment) ||
      footprint.alignment > kMaxAlignment)
    return createStringError(
        "its alignment is not a power of two up to 2^32; make it one");
  if (llvm::Error error = checkShared(candidate))
    return error;
  return footprint.scale.empty() ? llvm::Error::success()
                                 : checkScaled(candidate);
}

static LogicalResult readPin(Operation *op, std::optional<Bytes> &pin) {
  Attribute attribute = op->getDiscardableAttr(kOffsetAttrName);
  if (!attribute)
    return success();
  auto number = dyn_cast<IntegerAttr>(attribute);
  if (!number ||
      (!number.getType().isUnsignedInteger() &&
       number.getValue().isNegative()) ||
      number.getValue().ugt(kMaxBytes))
    return op->emitError() << "'" << kOffsetAttrName
                           << "' must be an integer from 0 to 2^61, but is "
                           << attribute;
  pin = static_cast<Bytes>(number.getValue().getZExtValue());
  return success();
}

/// Sets `arena` in each candidate and returns how many each arena has.
static SmallVector<size_t> assignArenas(MutableArrayRef<Candidate> candidates) {
  std::map<
      std::tuple<const void *, Heap, Block *, SmallVector<Sizes::ScaleKey, 1>>,
      size_t>
      numbers;
  SmallVector<size_t> counts;
  for (Candidate &candidate : candidates) {
    auto keys =
        llvm::map_to_vector<1>(candidate.footprint.scale, Sizes::getKey);
    llvm::sort(keys);
    Block *block = keys.empty() ? nullptr : candidate.entry->op->getBlock();
    candidate.arena =
        numbers
            .try_emplace({candidate.getMemorySpace().getAsOpaquePointer(),
                          candidate.heap, block, keys},
                         numbers.size())
            .first->second;
    counts.resize(numbers.size());
    ++counts[candidate.arena];
  }
  return counts;
}

void Examiner::skip(Operation *op, const Twine &reason) {
  refused.insert(op);
  SkippedAllocation &skipped = result.skipped.emplace_back();
  skipped.op = op;
  skipped.reason = reason.str();
  if (llvm::Expected<Footprint> footprint =
          sizes.measure(op, /*canScale=*/false))
    skipped.size = footprint->size;
  else
    llvm::consumeError(footprint.takeError());
  bool isMarked =
      op->hasAttr(bufferization::BufferizationDialect::kManualDeallocation);
  skipped.isIntended =
      isa<memref::AllocaOp>(op)
          ? !options.allocas || function->hasAttr(kArenasAttrName)
          : isMarked && function->hasAttr(kArenasAttrName);
}

void Examiner::dropRefused() {
  llvm::erase_if(candidates, [&](const Candidate &candidate) {
    return refused.contains(candidate.entry->op);
  });
}

/// An arena that is allocated in place of one buffer gains nothing.
void Examiner::refuseLoners() {
  SmallVector<size_t> counts = assignArenas(candidates);
  for (const Candidate &candidate : candidates) {
    Operation *op = candidate.entry->op;
    if (counts[candidate.arena] > 1 || candidate.isCarried())
      continue;
    if (!candidate.footprint.scale.empty() && !callerSizes)
      skip(
          op,
          "its size is dynamic with no close bound, and no other buffer in its "
          "block is a multiple of the same value; bound it with a minimum, or "
          "use "
          "arena=argument if it follows from the arguments of an entry point");
    else if (candidate.heap != Heap::Host)
      skip(
          op,
          "it is the only device buffer of its function; inline that function");
    else if (scope.parallel && !scope.parallel->loops)
      skip(op,
           "it is the only buffer inside '" +
               timeline.getBody().getParentOp()->getName().getStringRef() +
               "', whose body may run in parallel on many or unknown threads; "
               "tile that loop to a few");
  }
  dropRefused();
}

FailureOr<std::vector<Candidate>> Examiner::run() {
  for (Operation *op : scope.allocations) {
    Candidate candidate{&timeline.lookup(op),
                        &scope.graph.getRoot(op->getResult(0))};
    if (failed(readPin(op, candidate.pin)))
      return failure();
    if (Attribute group = op->getDiscardableAttr(kApartAttrName);
        group && !isa<StringAttr>(group))
      return op->emitError()
             << "'" << kApartAttrName << "' must be a string, but is " << group;
    if (llvm::Error error = examine(candidate))
      skip(op, llvm::toString(std::move(error)));
    else
      candidates.push_back(std::move(candidate));
  }
  refuseLoners();
  // Each member that leaves a pool takes holders with it, so one that can
  // rotate now still can when the frees have had their say.
  findPools(candidates, timeline,
            [&](const Candidate &candidate, StringRef why) {
              skip(candidate.entry->op, kCarried + ", and " + why);
            });
  dropRefused();

  DenseSet<Root *> planned;
  for (const Candidate &candidate : candidates)
    planned.insert(candidate.root);
  dropMixedFrees(scope.graph, planned, /*canTest=*/!scope.parallel);
  for (const Candidate &candidate : candidates)
    if (!planned.contains(candidate.root))
      skip(candidate.entry->op,
           "it shares a dealloc with a buffer that is not planned; "
           "see the remark on that one");
  dropRefused();

  SmallVector<Root *> borrowed;
  if (!scope.parallel && callees.isPassedMemRefs(function))
    for (Value argument : function.getArguments())
      if (isa<BaseMemRefType>(argument.getType()))
        borrowed.push_back(&scope.graph.getRoot(argument));
  collectFrees(scope.graph, planned, borrowed, result);
  assignArenas(candidates);
  return std::move(candidates);
}

FailureOr<std::vector<Candidate>>
analysis::findCandidates(Scope &scope, const LifetimeOptions &options,
                         const Callees &callees, FunctionLifetimes &result) {
  return Examiner(scope, options, callees, result).run();
}
