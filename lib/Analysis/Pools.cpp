//===- Pools.cpp - Slots that buffers take in turn ------------------------===//

#include "Pools.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/Dominance.h"
#include "llvm/ADT/SetVector.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// A mask of slots must fit a 32-bit index.
constexpr size_t kMaxHolders = 30;
/// Each member is held against each memref of its pool.
constexpr size_t kMaxPairs = 1 << 22;

/// Returns all roots that a flow joins to `start`, in a fixed order.
static llvm::SetVector<Root *> getComponent(Root *start) {
  llvm::SetVector<Root *> component;
  component.insert(start);
  for (size_t next = 0; next < component.size(); ++next) {
    Root *root = component[next];
    component.insert_range(root->successors);
    component.insert_range(root->predecessors);
  }
  return component;
}

/// Fills in the holders and carriers of `pool`, or returns why it cannot be.
static StringRef findHolders(Pool &pool, const Timeline &timeline,
                             DominanceInfo &dominance) {
  DenseSet<Root *> reached;
  SmallVector<Root *> roots;
  for (const Pool::Member &member : pool.members)
    flood(member.candidate->root, &Root::successors, reached,
          [&](Root *root) { roots.push_back(root); });
  if (roots.size() * pool.members.size() > kMaxPairs)
    return "too many buffers flow into one another";

  llvm::SetVector<Root *> needed;
  for (Root *root : roots) {
    Interval uses = root->ownUses;
    uses.include(root->comparisons);
    if (uses.isEmpty())
      continue;
    Time birth = timeline.getBirth(root->value);
    Time last = timeline.extendOverLoops(uses, birth).last;
    for (Pool::Member &member : pool.members) {
      const Timeline::Entry &entry = *member.candidate->entry;
      if (birth >= entry.span.first || last < entry.span.first ||
          !dominance.properlyDominates(root->value, entry.op))
        continue;
      if (member.holders.size() == kMaxHolders)
        return "too many of its kind are live at once";
      member.holders.push_back(root->value);
      needed.insert(root);
    }
  }
  for (size_t next = 0; next < needed.size(); ++next) {
    Root *root = needed[next];
    if (root->predecessors.empty())
      continue;
    // The rewrite can pass a mask only along a flow that it sees whole.
    if (!root->isClosed)
      return "it passes through a call or an op that may swap it for another; "
             "inline or lower that first";
    pool.carriers.push_back(root->value);
    for (Root *source : root->predecessors)
      if (reached.contains(source))
        needed.insert(source);
  }
  return "";
}

std::vector<Pool>
analysis::findPools(ArrayRef<Candidate> candidates, const Timeline &timeline,
                    function_ref<void(const Candidate &, StringRef)> refuse) {
  std::vector<Pool> pools;
  if (llvm::none_of(candidates, std::mem_fn(&Candidate::isCarried)))
    return pools;
  DenseMap<Root *, const Candidate *> unvisited;
  for (const Candidate &candidate : candidates)
    unvisited[candidate.root] = &candidate;
  DominanceInfo dominance;
  for (const Candidate &first : candidates) {
    if (!first.isCarried() || !unvisited.contains(first.root))
      continue;
    SmallVector<const Candidate *> joined;
    Bytes largest = 0;
    for (Root *root : getComponent(first.root)) {
      if (const Candidate *other = unvisited.lookup(root)) {
        unvisited.erase(root);
        joined.push_back(other);
        if (other->isCarried())
          largest = std::max(largest, other->footprint.size);
      }
    }
    llvm::sort(joined);

    // The buffer that a loop starts with joins if it fits a slot.
    Pool pool;
    StringRef reason;
    for (const Candidate *other : joined) {
      if (other->arena == first.arena && !other->pin &&
          !other->entry->op->hasAttr(kIoAttrName) &&
          other->footprint.size <= largest &&
          !other->root->usage.isUsedInBackground &&
          !other->root->usage.changesMemorySpace)
        pool.members.push_back({other, {}});
      else if (other->isCarried())
        reason = "it is pinned, used in the background or cast to another "
                 "memory space";
    }
    if (reason.empty())
      reason = findHolders(pool, timeline, dominance);
    if (reason.empty())
      pools.push_back(std::move(pool));
    else
      for (const Candidate *other : joined)
        if (other->isCarried())
          refuse(*other, reason);
  }
  return pools;
}
