//===- Timeline.cpp - Numbers the ops of a function -----------------------===//

#include "Timeline.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/RegionGraphTraits.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/StringSwitch.h"

#include <queue>

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// No trait says how a region runs: `affine.parallel` lacks HasParallelRegion
/// and `async.execute` is a RegionBranchOpInterface. So this is a list.
Execution Timeline::classify(Operation *op) const {
  if (op->getNumRegions() == 0)
    return Execution::Once;
  Execution kind =
      llvm::StringSwitch<Execution>(op->getName().getStringRef())
          .Cases({"scf.if", "scf.index_switch", "scf.execute_region",
                  "affine.if", "memref.alloca_scope", "vector.mask"},
                 Execution::Once)
          .Cases({"scf.for", "scf.while", "affine.for"}, Execution::Loop)
          .Cases({"scf.parallel", "scf.reduce", "scf.forall",
                  "scf.forall.in_parallel", "affine.parallel", "omp.parallel",
                  "memref.generic_atomic_rmw", "gpu.all_reduce"},
                 Execution::Parallel)
          .StartsWith("linalg.", Execution::Parallel)
          .Case("gpu.launch",
                op->getNumResults() ? Execution::Async : Execution::Parallel)
          .Case("async.execute", Execution::Async)
          .Default(Execution::Unknown);
  // The arena could not be reached from inside an isolated op.
  if (kind != Execution::Unknown ||
      op->hasTrait<OpTrait::IsIsolatedFromAbove>())
    return kind;
  if (op->hasAttr(kSequentialAttrName) ||
      (hooks.isSequential && hooks.isSequential(op)))
    return Execution::Loop;
  if (op->getName().getDialectNamespace() != "omp")
    return Execution::Unknown;
  // Even tasks and `nowait` loops end at the barrier of their parallel region.
  for (Operation *outer = op->getParentOp(); outer != body.getParentOp();
       outer = outer->getParentOp())
    if (outer->getName().getStringRef() == "omp.parallel")
      return Execution::Parallel;
  // One thread runs its share of the iterations in turn.
  bool isOwnShare =
      body.getParentOp()->getName().getStringRef() == "omp.parallel" &&
      llvm::is_contained({"omp.wsloop", "omp.loop_nest"},
                         op->getName().getStringRef());
  return isOwnShare ? Execution::Loop : Execution::Unknown;
}

bool analysis::isChoice(Operation *op) {
  return llvm::is_contained({"scf.if", "scf.index_switch", "affine.if"},
                            op->getName().getStringRef());
}

/// Sorts the blocks along their forward edges, as near to the written order as
/// that allows. Plain reverse post-order can put a loop's exit inside the loop.
static SmallVector<Block *> orderBlocks(Region &region) {
  SmallVector<Block *> written(llvm::make_pointer_range(region));
  if (written.size() <= 1)
    return written;
  struct Info {
    size_t position = 0, rank = 0, unsorted = 0;
  };
  DenseMap<Block *, Info> infos;
  for (auto [position, block] : llvm::enumerate(written))
    infos[block].position = position;
  size_t rank = 0;
  for (Block *block :
       llvm::ReversePostOrderTraversal<Block *>(&region.front())) {
    infos[block].rank = ++rank;
    for (Block *next : block->getSuccessors())
      infos[next].unsorted += infos[next].rank == 0;
  }

  SmallVector<Block *> order;
  std::priority_queue<size_t, SmallVector<size_t>, std::greater<>> ready;
  for (ready.push(0); !ready.empty();) {
    Block *block = order.emplace_back(written[ready.top()]);
    ready.pop();
    for (Block *next : block->getSuccessors())
      if (infos[next].rank > infos[block].rank && --infos[next].unsorted == 0)
        ready.push(infos[next].position);
  }
  llvm::copy_if(written, std::back_inserter(order),
                [&](Block *block) { return infos[block].rank == 0; });
  return order;
}

void Timeline::addRegion(Region &region, const Entry *parent) {
  SmallVector<Block *> order = orderBlocks(region);
  if (order.size() > 1)
    blockOrders[&region] = order;
  for (Block *block : order) {
    for (Operation &op : *block)
      addOp(&op, parent);
    for (Block *next : block->getSuccessors())
      if (const Entry *header =
              next->empty() ? nullptr : entryOfOp.lookup(&next->front()))
        loops.push_back({{header->span.first, now - 1}});
  }
}

void Timeline::addOp(Operation *op, const Entry *parent) {
  bool isSequential =
      !parent || (parent->isSequential && parent->kind <= Execution::Loop);
  Entry &entry = entries.emplace_back(
      Entry{op, {now, now}, parent, classify(op), isSequential});
  entryOfOp[op] = &entry;
  entryAtTime.push_back(&entry);
  ++now;
  if (op->getNumRegions() == 0 || isa<FunctionOpInterface>(op))
    return;
  for (Region &region : op->getRegions())
    addRegion(region, &entry);
  entryAtTime.push_back(&entry);
  entry.span.last = now++;
  if (entry.kind == Execution::Loop)
    loops.push_back({entry.span});
}

/// Back edges can give loops that overlap without nesting. A buffer that must
/// last through the first then must last through the second, so the first takes
/// it in.
void Timeline::nestLoops() {
  llvm::sort(loops, [](const Loop &a, const Loop &b) {
    return std::tie(a.span.first, b.span.last) <
           std::tie(b.span.first, a.span.last);
  });
  SmallVector<Interval> later;
  for (Loop &loop : llvm::reverse(loops)) {
    while (!later.empty() && later.back().first <= loop.span.last)
      loop.span.include(later.pop_back_val());
    later.push_back(loop.span);
  }

  innermostLoop.resize(now);
  unsigned current = 0, next = 1;
  for (Time time = 0; time < now; ++time) {
    while (loops[current].span.last < time)
      current = loops[current].parent;
    for (; next < loops.size() && loops[next].span.first == time;
         current = next++) {
      const Loop &parent = loops[current], &jump = loops[parent.jump];
      bool skips =
          parent.depth - jump.depth == jump.depth - loops[jump.jump].depth;
      loops[next] = {loops[next].span, current, skips ? jump.jump : current,
                     parent.depth + 1};
    }
    innermostLoop[time] = current;
  }
}

Timeline::Timeline(Region &body, const TargetHooks &hooks)
    : body(body), hooks(hooks) {
  addRegion(body, nullptr);
  loops.push_back({{-1, now}});
  nestLoops();
}

Interval Timeline::getSpan(Block *block) const {
  return {lookup(&block->front()).span.first, lookup(&block->back()).span.last};
}

Interval Timeline::getSpan(Region &region) const {
  Interval span;
  for (Block &block : region)
    if (!block.empty())
      span.include(getSpan(&block));
  return span;
}

ArrayRef<Block *> Timeline::getBlocks(Region &region) const {
  auto found = blockOrders.find(&region);
  return found == blockOrders.end() ? ArrayRef<Block *>() : found->second;
}

Time Timeline::getBirth(Value value) const {
  Operation *owner = value.getDefiningOp();
  return owner ? lookup(owner).span.last
               : getSpan(value.getParentBlock()).first - 1;
}

Interval Timeline::getOutermostLoop(Time time, Time birth) const {
  Interval span{time, time};
  for (unsigned at = innermostLoop[time]; loops[at].span.first > birth;) {
    const Loop &loop = loops[at];
    span = loop.span;
    at = loops[loop.jump].span.first > birth ? loop.jump : loop.parent;
  }
  return span;
}

Interval Timeline::extendOverLoops(Interval accesses, Time birth) const {
  return {getOutermostLoop(accesses.first, birth).first,
          getOutermostLoop(accesses.last, birth).last};
}
