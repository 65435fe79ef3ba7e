//===- Paths.cpp - What only some paths need ------------------------------===//

#include "Paths.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// Following the edges costs this much for each buffer, so it has a limit.
constexpr size_t kMaxBlocks = 64;

/// Returns the blocks of `region` that meet `span`, if there are a few.
static ArrayRef<Block *> getFewBlocks(Region &region, Interval span,
                                      const Timeline &timeline) {
  ArrayRef<Block *> all = timeline.getBlocks(region);
  Block *const *first = llvm::partition_point(all, [&](Block *block) {
    return timeline.getSpan(block).last < span.first;
  });
  Block *const *last = llvm::partition_point(all, [&](Block *block) {
    return timeline.getSpan(block).first <= span.last;
  });
  ArrayRef<Block *> blocks(first, last);
  return blocks.size() <= kMaxBlocks ? blocks : ArrayRef<Block *>();
}

/// Extends `reached` along the edges that stay among `blocks`.
template <typename EdgesFn>
static void spread(llvm::SmallSetVector<Block *, 8> &reached,
                   ArrayRef<Block *> blocks, EdgesFn getEdges) {
  for (size_t next = 0; next < reached.size(); ++next)
    for (Block *block : getEdges(reached[next]))
      if (llvm::is_contained(blocks, block))
        reached.insert(block);
}

/// A life takes in each loop that could lead back into it, other than through
/// its birth. So a path along which the buffer is live stays among its blocks.
static void addDeadBlocks(const Timeline::Entry &allocation,
                          const LiveRange &range, const Timeline &timeline,
                          SmallVectorImpl<Interval> &dead) {
  Region &region = *allocation.op->getParentRegion();
  ArrayRef<Block *> blocks = getFewBlocks(region, range.span, timeline);
  // With two blocks, it starts in one and ends in the other.
  if (blocks.size() <= 2)
    return;
  llvm::SmallSetVector<Block *, 8> born, needed;
  if (llvm::is_contained(blocks, allocation.op->getBlock()))
    born.insert(allocation.op->getBlock());
  spread(born, blocks, [](Block *block) { return block->getSuccessors(); });
  for (const Access &access : range.accesses)
    needed.insert(region.findAncestorBlockInRegion(
        *access.operand->getOwner()->getBlock()));
  spread(needed, blocks, [](Block *block) { return block->getPredecessors(); });
  for (Block *block : blocks.drop_front().drop_back())
    if ((!born.empty() && !born.contains(block)) ||
        (!needed.empty() && !needed.contains(block)))
      dead.push_back(timeline.getSpan(block));
}

SmallVector<Interval, 0>
analysis::findDeadPaths(const Timeline::Entry &allocation,
                        const LiveRange &range, const Timeline &timeline) {
  SmallVector<Interval, 0> dead;
  Interval life = range.span;
  auto forEachOtherBranch = [&](const Timeline::Entry *inner, auto visit) {
    for (; inner->parent &&
           (life.first < inner->span.first || inner->span.last < life.last);
         inner = inner->parent)
      if (isChoice(inner->parent->op))
        for (Region &region : inner->parent->op->getRegions())
          if (!region.empty() && &region != inner->op->getParentRegion())
            visit(timeline.getSpan(region));
  };
  // It does not exist in the branches beside the one that allocates it.
  forEachOtherBranch(&allocation, [&](Interval branch) {
    if (life.first < branch.first && branch.last < life.last)
      dead.push_back(branch);
  });
  // If it ends in one branch, each earlier one needs it only up to its own last
  // access.
  if (!range.accesses.empty()) {
    forEachOtherBranch(&timeline.lookup(life.last), [&](Interval branch) {
      if (branch.last < life.first || branch.last >= life.last)
        return;
      const Access *after =
          llvm::partition_point(range.accesses, [&](const Access &access) {
            return access.span.first <= branch.last;
          });
      if (after != range.accesses.begin() &&
          after[-1].span.last >= branch.first)
        branch.first =
            timeline.extendOverLoops(after[-1].span, branch.first - 1).last + 1;
      if (!branch.isEmpty())
        dead.push_back(branch);
    });
  }
  addDeadBlocks(allocation, range, timeline, dead);
  return dead;
}

bool analysis::areExclusive(const Timeline::Entry &first,
                            const Timeline::Entry &second,
                            const Timeline &timeline) {
  if (first.span.first > second.span.first)
    return areExclusive(second, first, timeline);
  const Timeline::Entry *a = &first, *b = &second;
  while (a->parent && a->parent->span.last < second.span.first)
    a = a->parent;
  while (b->parent != a->parent)
    b = b->parent;
  if (a->op->getParentRegion() != b->op->getParentRegion())
    return isChoice(a->parent->op);
  ArrayRef<Block *> blocks = getFewBlocks(
      *a->op->getParentRegion(), {a->span.first, b->span.first}, timeline);
  llvm::SmallSetVector<Block *, 8> reached;
  reached.insert(a->op->getBlock());
  spread(reached, blocks, [](Block *block) { return block->getSuccessors(); });
  return !blocks.empty() && !reached.contains(b->op->getBlock());
}
