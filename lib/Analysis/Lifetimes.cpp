//===- Lifetimes.cpp - From IR to packing problems ------------------------===//

#include "idealloc/Analysis/Lifetimes.h"

#include "Callees.h"
#include "Candidates.h"
#include "Overwrites.h"
#include "mlir/IR/BuiltinTypes.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

namespace {
/// Gives the candidates of one arena their lives, and the lives their slots.
class ArenaBuilder {
public:
  ArenaBuilder(const Timeline &timeline, const LifetimeOptions &options)
      : timeline(timeline), options(options) {}

  void add(const Candidate &candidate);
  ArenaContents finish();

private:
  struct Pending {
    size_t allocation, life;
    Bytes elementSize;
    /// With no accesses if it can take no part in reuse in place.
    LiveRange range;
  };

  Operation *findLastUser() const;

  const Timeline &timeline;
  const LifetimeOptions &options;
  ArenaContents arena;
  std::vector<Pending> lives;
  Interval mentions;
};
} // namespace

void ArenaBuilder::add(const Candidate &candidate) {
  const Root &root = *candidate.root;
  Time birth = candidate.entry->span.first;
  if (arena.allocations.empty()) {
    arena.memorySpace = cast<MemRefType>(root.value.getType()).getMemorySpace();
    arena.scale = candidate.footprint.scale;
  }
  mentions.include(root.usage.mentions);
  mentions.include(candidate.entry->span);
  Allocation &allocation = arena.allocations.emplace_back();
  allocation.op = candidate.entry->op;
  allocation.size = candidate.footprint.size;
  allocation.alignment = candidate.footprint.alignment;
  allocation.pin = candidate.pin;
  arena.alignment = std::max(arena.alignment, allocation.alignment);

  // If its real address is compared, it must be live then, and have a byte.
  Interval accesses = root.usage.accesses;
  bool needsAddress = root.usage.isComparedIndirectly ||
                      (options.keepsAllocations && !root.comparisons.isEmpty());
  if (needsAddress) {
    accesses.include(root.comparisons);
    allocation.size = std::max<Bytes>(allocation.size, 1);
  } else if (!options.keepsAllocations) {
    allocation.addressQueries = root.addressQueries;
  }

  // A clone's first write has no operand, so it is not among the accesses.
  bool isPlain =
      root.isPlain && !needsAddress && !candidate.pin &&
      !root.accesses.empty() && accesses.first > birth &&
      cast<MemRefType>(root.value.getType()).getLayout().isIdentity();
  SmallVector<LiveRange, 1> ranges;
  if (isPlain && options.splitRanges && !options.keepsAllocations)
    ranges = splitRanges(root, birth, timeline);
  else
    ranges.push_back(
        {timeline.extendOverLoops(
             accesses.isEmpty() ? Interval{birth, birth} : accesses, birth),
         isPlain ? ArrayRef(root.accesses) : ArrayRef<Access>()});

  for (auto [index, range] : llvm::enumerate(ranges)) {
    Life &life = allocation.lives.emplace_back();
    life.lower = range.span.first;
    life.upper = range.span.last + 1;
    if (index > 0)
      life.uses = llvm::map_to_vector<0>(
          range.accesses, [](const Access &access) { return access.operand; });
    lives.push_back({arena.allocations.size() - 1, index,
                     candidate.footprint.elementSize, range});
  }
}

Operation *ArenaBuilder::findLastUser() const {
  Block *block = arena.allocations.front().op->getBlock();
  if (mentions.last >= timeline.getSpan(block).last)
    return nullptr;
  const Timeline::Entry *entry = &*std::prev(llvm::partition_point(
      timeline.getEntries(), [&](const Timeline::Entry &other) {
        return other.span.first <= mentions.last;
      }));
  return block->findAncestorOpInBlock(*entry->op);
}

ArenaContents ArenaBuilder::finish() {
  llvm::stable_sort(lives, [](const Pending &a, const Pending &b) {
    return a.range.span.first < b.range.span.first;
  });
  std::vector<Buffer> &buffers = arena.problem.buffers;
  // The lives that could hand their slot on, by the time at which they end.
  DenseMap<Time, SmallVector<const Pending *, 1>> dying;
  for (const Pending &pending : lives) {
    Allocation &allocation = arena.allocations[pending.allocation];
    Life &life = allocation.lives[pending.life];
    life.slot = buffers.size();
    if (options.inPlace && !pending.range.accesses.empty()) {
      auto &inputs = dying[pending.range.accesses.front().span.last];
      auto *input = llvm::find_if(inputs, [&](const Pending *other) {
        return other->elementSize == pending.elementSize &&
               canWriteOver(pending.range, other->range);
      });
      if (input != inputs.end()) {
        life.slot =
            arena.allocations[(*input)->allocation].lives[(*input)->life].slot;
        inputs.erase(input);
      }
      dying[pending.range.span.last].push_back(&pending);
    }

    if (life.slot == buffers.size())
      buffers.push_back({life.lower, life.upper, 0, 1, allocation.pin});
    Buffer &buffer = buffers[life.slot];
    buffer.upper = life.upper;
    buffer.size = std::max(buffer.size, allocation.size);
    buffer.alignment = std::max(buffer.alignment, allocation.alignment);
  }
  if (arena.isScaled())
    arena.lastUser = findLastUser();
  return std::move(arena);
}

struct LifetimeAnalysis::Impl {
  LifetimeOptions options;
  Callees callees;
};

LifetimeAnalysis::LifetimeAnalysis(Operation *root, LifetimeOptions options) {
  Callees callees(root, options.hooks);
  impl = std::make_unique<Impl>(Impl{std::move(options), std::move(callees)});
}

LifetimeAnalysis::~LifetimeAnalysis() = default;

FailureOr<FunctionLifetimes>
LifetimeAnalysis::analyze(FunctionOpInterface function) const {
  FunctionLifetimes result;
  result.function = function;
  Timeline timeline(function, impl->options.hooks);
  AliasGraph graph(function, timeline, impl->callees);
  FailureOr<std::vector<Candidate>> candidates =
      findCandidates(timeline, graph, impl->options, result);
  if (failed(candidates))
    return failure();

  std::deque<ArenaBuilder> builders;
  for (const Candidate &candidate : *candidates) {
    if (candidate.arena == builders.size())
      builders.emplace_back(timeline, impl->options);
    builders[candidate.arena].add(candidate);
  }
  for (ArenaBuilder &builder : builders)
    result.arenas.push_back(builder.finish());
  for (const Timeline::Entry &entry : timeline.getEntries())
    if (auto call = dyn_cast<CallOpInterface>(entry.op))
      result.calls.push_back({call, entry.span.first, entry.isSequential});
  return result;
}
