//===- Slots.cpp - Gives buffers lives, and lives slots -------------------===//

#include "Slots.h"

#include "Overwrites.h"
#include "Paths.h"
#include "Pools.h"
#include "Sweeps.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/BuiltinTypes.h"
#include "llvm/ADT/MapVector.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

namespace {
/// Gives the candidates of one arena their lives, and the lives their slots.
class ArenaBuilder {
public:
  ArenaBuilder(const Scope &scope, const LifetimeOptions &options)
      : timeline(scope.timeline), options(options) {
    arena.body = scope.parallel;
    arena.isFreed = false;
  }

  /// `member` is the candidate's entry in `pool`, if it has one.
  void add(const Candidate &candidate, const Pool *pool,
           const Pool::Member *member);
  ArenaContents finish();

private:
  struct Pending {
    const Candidate *candidate;
    size_t allocation, life;
    /// With no accesses if it can take no part in reuse in place.
    LiveRange range;
    const Pool *pool;
  };

  SmallVector<LiveRange, 1> getRanges(const Candidate &candidate,
                                      bool needsAddress) const;
  Life &getLife(const Pending &pending) {
    return arena.allocations[pending.allocation].lives[pending.life];
  }
  const Pending *findDyingInput(const Pending &output);
  const Pending *findAlternative(const Pending &pending);
  void addLiveStretches(const Pending &pending);
  void addGaps();
  void addGroups();
  Operation *findEnd(Time time) const;
  Operation *findLastUser() const;

  const Timeline &timeline;
  const LifetimeOptions &options;
  ArenaContents arena;
  std::vector<Pending> lives;
  Interval mentions;
  /// The lives that could hand their slot on, by the time at which they end.
  DenseMap<Time, SmallVector<const Pending *, 1>> dying;
  /// For a memref, the lives that flow into it and share a slot.
  DenseMap<Root *, SmallVector<const Pending *, 2>> alternatives;
  /// Slots, each with a stretch in which it is live.
  std::vector<std::pair<size_t, Interval>> stretches;
};
} // namespace

SmallVector<LiveRange, 1> ArenaBuilder::getRanges(const Candidate &candidate,
                                                  bool needsAddress) const {
  Root &root = *candidate.root;
  Time birth = candidate.entry->span.first;
  if (candidate.sharedLife)
    return {{*candidate.sharedLife, {}}};
  Interval accesses = root.usage.accesses;
  if (needsAddress)
    accesses.include(root.comparisons);
  // The caller writes an input before the call, and reads a result after it.
  if (auto io =
          candidate.entry->op->getAttrOfType<DictionaryAttr>(kIoAttrName)) {
    Interval whole = timeline.getSpan(timeline.getBody());
    if (io.contains("read_after"))
      accesses.include({whole.last, whole.last});
    if (io.contains("written_before"))
      accesses.include({whole.first, whole.first});
    return {{timeline.extendOverLoops(accesses, whole.first), {}}};
  }
  if (accesses.isEmpty() || candidate.isCarried())
    accesses.include({birth, birth});
  if (candidate.isCarried())
    return {
        {timeline.extendOverLoops(accesses, root.usage.allocatedBy - 1), {}}};

  // A clone's first write has no operand, so it is not among the accesses.
  bool isPlain =
      root.isPlain && !needsAddress && !candidate.pin &&
      !root.accesses.empty() && accesses.first > birth &&
      cast<MemRefType>(root.value.getType()).getLayout().isIdentity();
  if (!isPlain)
    return {{timeline.extendOverLoops(accesses, birth), {}}};
  widenToNests(root, timeline);
  if (options.splitRanges && !options.keepsAllocations)
    return splitRanges(root, birth, timeline);
  return {{timeline.extendOverLoops(accesses, birth), root.accesses}};
}

Operation *ArenaBuilder::findEnd(Time time) const {
  const Timeline::Entry &entry = timeline.lookup(time);
  if (entry.parent &&
      entry.parent->op->getName().getStringRef() == "vector.mask")
    return entry.parent->op;
  return entry.span.last == time && entry.op->getNextNode() ? entry.op
                                                            : nullptr;
}

void ArenaBuilder::add(const Candidate &candidate, const Pool *pool,
                       const Pool::Member *member) {
  const Root &root = *candidate.root;
  if (arena.allocations.empty()) {
    arena.memorySpace = candidate.getMemorySpace();
    arena.scale = candidate.footprint.scale;
    arena.heap = candidate.heap;
    arena.isSharedByThreads = candidate.sharedLife.has_value();
  }
  mentions.include(root.usage.mentions);
  mentions.include(candidate.entry->span);
  arena.isFreed |= root.usage.isFreed;
  Allocation &allocation = arena.allocations.emplace_back();
  allocation.op = candidate.entry->op;
  allocation.size = candidate.footprint.size;
  allocation.alignment = candidate.footprint.alignment;
  allocation.pin = candidate.pin;
  arena.alignment = std::max(arena.alignment, allocation.alignment);

  // If its real address is compared, it must be live then, and have a byte. So
  // must one that a dealloc may test for being inside the arena.
  bool needsAddress = root.usage.isComparedIndirectly ||
                      (options.keepsAllocations && !root.comparisons.isEmpty());
  if (needsAddress || root.usage.isFreedIndirectly)
    allocation.size = std::max<Bytes>(allocation.size, 1);
  if (!needsAddress && !options.keepsAllocations)
    allocation.addressQueries = root.addressQueries;

  SmallVector<LiveRange, 1> ranges = getRanges(candidate, needsAddress);
  if (member) {
    assert(ranges.size() == 1 && "a buffer that flows on has one life");
    allocation.rotates = true;
    allocation.holders = member->holders;
    ranges.assign(member->holders.size() + 1,
                  LiveRange{ranges.front().span, {}});
    if (member == &pool->members.front())
      llvm::append_range(arena.carriers, pool->carriers);
  }
  for (auto [index, range] : llvm::enumerate(ranges)) {
    Life &life = allocation.lives.emplace_back();
    life.lower = range.span.first;
    life.upper = range.span.last + 1;
    life.end = findEnd(range.span.last);
    if (index > 0)
      life.uses = llvm::map_to_vector<0>(
          range.accesses, [](const Access &access) { return access.operand; });
    lives.push_back(
        {&candidate, arena.allocations.size() - 1, index, range, pool});
  }
}

Operation *ArenaBuilder::findLastUser() const {
  Block *block = arena.allocations.front().op->getBlock();
  if (mentions.last >= timeline.getSpan(block).last)
    return nullptr;
  return block->findAncestorOpInBlock(*timeline.lookup(mentions.last).op);
}

static Attribute getGroup(const Candidate &candidate) {
  return candidate.entry->op->getDiscardableAttr(kApartAttrName);
}

const ArenaBuilder::Pending *
ArenaBuilder::findDyingInput(const Pending &output) {
  const Footprint &own = output.candidate->footprint;
  auto &inputs = dying[output.range.accesses.front().span.last];
  auto *found = llvm::find_if(inputs, [&](const Pending *input) {
    const Footprint &other = input->candidate->footprint;
    Attribute group = getGroup(*input->candidate);
    return other.elementSize == own.elementSize &&
           other.looseType == own.looseType &&
           !(group && group == getGroup(*output.candidate)) &&
           canWriteOver(output.range, input->range, timeline);
  });
  const Pending *input = found == inputs.end() ? nullptr : *found;
  if (input)
    inputs.erase(found);
  dying[output.range.span.last].push_back(&output);
  return input;
}

/// The results of two branches both last until their joint result's last use,
/// though only one of them exists.
const ArenaBuilder::Pending *
ArenaBuilder::findAlternative(const Pending &pending) {
  constexpr size_t kMaxNesting = 8, kMaxAlternatives = 64;
  const Candidate &own = *pending.candidate;
  SmallVector<Root *> targets;
  for (Root *root = own.root;
       !root->successors.empty() && targets.size() < kMaxNesting;)
    targets.push_back(root = root->successors.front());

  auto isAlternative = [&](const Pending *other) {
    return other->candidate->footprint.size == own.footprint.size &&
           areExclusive(*other->candidate->entry, *own.entry, timeline);
  };
  // The outermost target stands for the slot, so its list has all who share it.
  if (targets.empty())
    return nullptr;
  auto &others = alternatives[targets.back()];
  if (others.size() == kMaxAlternatives ||
      !llvm::all_of(others, isAlternative)) {
    others.assign({&pending});
    return nullptr;
  }
  others.push_back(&pending);
  return others.size() > 1 ? others.front() : nullptr;
}

void ArenaBuilder::addLiveStretches(const Pending &pending) {
  SmallVector<Interval, 0> dead;
  if (!pending.pool && !pending.candidate->sharedLife && options.sharePaths)
    dead = findDeadPaths(*pending.candidate->entry, pending.range, timeline);
  llvm::sort(dead, [](Interval a, Interval b) { return a.first < b.first; });
  Interval rest = pending.range.span;
  for (Interval gap : dead) {
    if (rest.first < gap.first)
      stretches.push_back({getLife(pending).slot, {rest.first, gap.first - 1}});
    rest.first = std::max(rest.first, gap.last + 1);
  }
  assert(!rest.isEmpty() && "a life does not end in a gap");
  stretches.emplace_back(getLife(pending).slot, rest);
}

/// A gap in which no other life starts is left out. It could hardly help, and
/// problems with no gaps are easier.
void ArenaBuilder::addGaps() {
  llvm::sort(stretches, [](const auto &a, const auto &b) {
    return std::tie(a.first, a.second.first) <
           std::tie(b.first, b.second.first);
  });
  size_t slot = arena.problem.buffers.size();
  Time reached = 0;
  for (auto [own, stretch] : stretches) {
    if (std::exchange(slot, own) != own)
      reached = stretch.first;
    auto next = llvm::partition_point(lives, [&](const Pending &other) {
      return other.range.span.first < reached;
    });
    if (next != lives.end() && next->range.span.first < stretch.first)
      arena.problem.gaps.push_back({slot, reached, stretch.first});
    reached = std::max(reached, stretch.last + 1);
  }
}

void ArenaBuilder::addGroups() {
  llvm::MapVector<Attribute, std::vector<size_t>> groups;
  for (const Pending &pending : lives)
    if (Attribute name = getGroup(*pending.candidate))
      groups[name].push_back(getLife(pending).slot);
  for (std::vector<size_t> &slots : llvm::make_second_range(groups))
    arena.problem.apart.push_back(std::move(slots));
}

ArenaContents ArenaBuilder::finish() {
  llvm::stable_sort(lives, [](const Pending &a, const Pending &b) {
    return a.range.span.first < b.range.span.first;
  });
  std::vector<Buffer> &buffers = arena.problem.buffers;
  DenseMap<std::pair<const Pool *, size_t>, const Pending *> poolSlots;
  for (const Pending &pending : lives) {
    Allocation &allocation = arena.allocations[pending.allocation];
    const Pending *partner = nullptr;
    if (pending.pool)
      partner =
          std::exchange(poolSlots[{pending.pool, pending.life}], &pending);
    else if (!pending.range.accesses.empty())
      partner = options.inPlace ? findDyingInput(pending) : nullptr;
    else if (options.sharePaths && !allocation.pin &&
             !pending.candidate->sharedLife)
      partner = findAlternative(pending);

    Life &life = getLife(pending);
    life.slot = partner ? getLife(*partner).slot : buffers.size();
    if (!partner)
      buffers.push_back({life.lower, life.upper, 0, 1, allocation.pin});
    Buffer &buffer = buffers[life.slot];
    buffer.upper = std::max(buffer.upper, life.upper);
    buffer.size = std::max(buffer.size, allocation.size);
    buffer.alignment = std::max(buffer.alignment, allocation.alignment);
    addLiveStretches(pending);
  }
  addGaps();
  addGroups();
  if (arena.isScaled())
    arena.lastUser = findLastUser();
  return std::move(arena);
}

std::vector<ArenaContents>
analysis::buildArenas(ArrayRef<Candidate> candidates, const Scope &scope,
                      const LifetimeOptions &options) {
  std::vector<Pool> pools =
      findPools(candidates, scope.timeline, [](const Candidate &, StringRef) {
        llvm::reportFatalInternalError("a carried candidate cannot rotate");
      });
  DenseMap<const Candidate *, std::pair<const Pool *, const Pool::Member *>>
      places;
  for (const Pool &pool : pools)
    for (const Pool::Member &member : pool.members)
      places[member.candidate] = {&pool, &member};

  std::deque<ArenaBuilder> builders;
  for (const Candidate &candidate : candidates) {
    if (candidate.arena == builders.size())
      builders.emplace_back(scope, options);
    auto [pool, member] = places.lookup(&candidate);
    builders[candidate.arena].add(candidate, pool, member);
  }
  std::vector<ArenaContents> arenas;
  arenas.reserve(builders.size());
  for (ArenaBuilder &builder : builders)
    arenas.push_back(builder.finish());
  return arenas;
}
