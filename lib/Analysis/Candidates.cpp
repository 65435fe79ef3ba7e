//===- Candidates.cpp - Decides which allocations can be planned ----------===//

#include "Candidates.h"

#include "Frees.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/IR/RegionKindInterface.h"

#include <map>

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;
using llvm::createStringError;

static llvm::Error checkPlace(const Timeline::Entry &entry,
                              FunctionOpInterface function) {
  if (entry.op->hasAttr(kSkipAttrName) || function->hasAttr(kSkipAttrName))
    return createStringError("it is marked '" + kSkipAttrName + "'");
  if (function->hasAttr(kArenasAttrName))
    return createStringError("its function is planned already");
  if (!mayHaveSSADominance(function.getFunctionBody()))
    return createStringError("the ops of its function have no order");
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
      "', whose body may run in parallel and needs a buffer each time");
}

static llvm::Error checkUsage(const Usage &usage, Time birth) {
  if (usage.returned)
    return createStringError("it is returned");
  if (usage.escape)
    return createStringError(usage.escape.describe());
  if (usage.allocatedBy < birth)
    return createStringError(
        "it is carried into the next trip of a loop, which allocates it again");
  if (usage.changesMemorySpace && usage.isFreedIndirectly)
    return createStringError("it may be freed through another memory space");
  return llvm::Error::success();
}

/// A scaled arena is allocated where its first buffer was and only there, so
/// that it costs nothing on a path that did not allocate. It must be freed from
/// there too.
static llvm::Error checkScaled(const Candidate &candidate,
                               const Timeline &timeline) {
  const Usage &usage = candidate.root->usage;
  Block *block = candidate.entry->op->getBlock();
  bool isInEntryBlock = !candidate.entry->parent && block->isEntryBlock();
  if (candidate.pin)
    return createStringError("its size is dynamic, so it cannot be pinned");
  if (usage.isFreedIndirectly)
    return createStringError("its size is dynamic, and it is freed through a "
                             "value that may be another buffer");
  if (usage.isComparedIndirectly)
    return createStringError(
        "its size is dynamic, and its address is compared through an alias");
  if (!isInEntryBlock && usage.mentions.last >= timeline.getSpan(block).last)
    return createStringError("its size is dynamic, and it outlives its block");
  return llvm::Error::success();
}

static llvm::Error examine(Candidate &candidate, const Timeline &timeline,
                           Sizes &sizes, FunctionOpInterface function) {
  const Usage &usage = candidate.root->usage;
  Footprint &footprint = candidate.footprint;
  if (llvm::Error error = checkPlace(*candidate.entry, function))
    return error;
  if (llvm::Error error = checkUsage(usage, candidate.entry->span.first))
    return error;
  if (llvm::Error error =
          sizes.measure(candidate.entry->op).moveInto(footprint))
    return error;
  footprint.alignment = combineAlignments(footprint.alignment, usage.alignment);
  if (footprint.size > kMaxBytes)
    return createStringError("its size overflows the limit of 2^61 bytes");
  // Every kind of arena can carry such an alignment, and no other.
  if (!llvm::isPowerOf2_64(footprint.alignment) ||
      footprint.alignment > Bytes(1) << 32)
    return createStringError("its alignment is not a power of two up to 2^32");
  return footprint.scale.empty() ? llvm::Error::success()
                                 : checkScaled(candidate, timeline);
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
  std::map<std::tuple<const void *, Block *, SmallVector<Sizes::ScaleKey, 1>>,
           size_t>
      numbers;
  SmallVector<size_t> counts;
  for (Candidate &candidate : candidates) {
    Attribute space =
        cast<MemRefType>(candidate.root->value.getType()).getMemorySpace();
    auto keys =
        llvm::map_to_vector<1>(candidate.footprint.scale, Sizes::getKey);
    llvm::sort(keys);
    Block *block = keys.empty() ? nullptr : candidate.entry->op->getBlock();
    candidate.arena =
        numbers
            .try_emplace({space.getAsOpaquePointer(), block, keys},
                         numbers.size())
            .first->second;
    counts.resize(numbers.size());
    ++counts[candidate.arena];
  }
  return counts;
}

FailureOr<std::vector<Candidate>>
analysis::findCandidates(const Timeline &timeline, AliasGraph &graph,
                         const LifetimeOptions &options,
                         FunctionLifetimes &result) {
  Sizes sizes(result.function, options);
  std::vector<Candidate> candidates;
  for (const Timeline::Entry &entry : timeline.getEntries()) {
    if (!isa<memref::AllocOp, bufferization::CloneOp>(entry.op))
      continue;
    Candidate candidate{&entry, &graph.getRoot(entry.op->getResult(0)), {}, {}};
    if (failed(readPin(entry.op, candidate.pin)))
      return failure();
    if (llvm::Error error =
            examine(candidate, timeline, sizes, result.function))
      result.skipped.push_back({entry.op, llvm::toString(std::move(error))});
    else
      candidates.push_back(std::move(candidate));
  }

  auto skipIf = [&](auto predicate, StringRef reason) {
    llvm::erase_if(candidates, [&](const Candidate &candidate) {
      if (!predicate(candidate))
        return false;
      result.skipped.push_back({candidate.entry->op, reason.str()});
      return true;
    });
  };
  SmallVector<size_t> counts = assignArenas(candidates);
  skipIf(
      [&](const Candidate &candidate) {
        return !candidate.footprint.scale.empty() &&
               counts[candidate.arena] == 1;
      },
      "its size is dynamic with no close bound, and no other buffer in its "
      "block is a multiple of the same value");

  DenseSet<Root *> planned;
  for (const Candidate &candidate : candidates)
    planned.insert(candidate.root);
  resolveFrees(graph, planned, result);
  skipIf(
      [&](const Candidate &candidate) {
        return !planned.contains(candidate.root);
      },
      "it shares a dealloc with a buffer that is not planned");

  assignArenas(candidates);
  llvm::sort(result.skipped, [&](const SkippedAllocation &a,
                                 const SkippedAllocation &b) {
    return timeline.lookup(a.op).span.first < timeline.lookup(b.op).span.first;
  });
  return candidates;
}
