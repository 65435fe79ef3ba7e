//===- MoveSlots.cpp - Moves buffers from one arena to another ------------===//

#include "MoveSlots.h"

#include "idealloc/Analysis/Attributes.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

static size_t getRank(ArrayRef<size_t> kept, size_t slot) {
  assert(llvm::binary_search(kept, slot) && "that slot is dropped");
  return llvm::lower_bound(kept, slot) - kept.begin();
}

void transforms::keepSlots(ArenaPlan &arena, ArrayRef<size_t> kept) {
  ArenaContents &contents = arena.contents;
  contents.problem = selectBuffers(contents.problem, kept);
  std::vector<double> before = std::exchange(arena.traffic, {});
  for (size_t slot : kept)
    arena.traffic.push_back(before[slot]);
  for (CallSlot &call : arena.calls)
    call.slot = getRank(kept, call.slot);

  auto isDropped = [&](const Life &life) {
    return !llvm::binary_search(kept, life.slot);
  };
  for (Allocation &allocation : contents.allocations) {
    allocation.hasFirstLife &= !isDropped(allocation.lives.front());
    llvm::erase_if(allocation.lives, isDropped);
    for (Life &life : allocation.lives)
      life.slot = getRank(kept, life.slot);
  }
  llvm::erase_if(contents.allocations,
                 [](const Allocation &own) { return own.lives.empty(); });
}

void transforms::appendSlots(ArenaPlan &arena, const ArenaPlan &guests) {
  Problem &problem = arena.contents.problem;
  const Problem &added = guests.contents.problem;
  size_t first = problem.buffers.size();
  llvm::append_range(problem.buffers, added.buffers);
  for (const Gap &gap : added.gaps)
    problem.gaps.emplace_back(gap).buffer += first;
  assert(added.apart.empty() && "banks belong to the space that was named");
  for (const Allocation &allocation : guests.contents.allocations)
    for (Life &life : arena.contents.allocations.emplace_back(allocation).lives)
      life.slot += first;
  arena.traffic.resize(first);
  llvm::append_range(arena.traffic, guests.traffic);
  arena.contents.isFreed &= guests.contents.isFreed;
}

/// A buffer that moves is a view in the new space, cast back to its old type.
/// That holds only if nothing counts on where it is: not a pin, a bank or the
/// caller; and no rotation or free, which compare it with its arena's address.
static std::vector<bool> findMovable(const FunctionPlan &function,
                                     const ArenaContents &arena) {
  std::vector<bool> isMovable(arena.problem.buffers.size());
  if (llvm::any_of(function.lifetimes.frees,
                   [](PlannedFree free) { return !free.isCertain; }) ||
      llvm::any_of(arena.allocations,
                   [](const Allocation &own) { return own.rotates; }))
    return isMovable;
  for (const Allocation &allocation : arena.allocations)
    for (const Life &life : allocation.lives)
      isMovable[life.slot] = true;
  for (const Allocation &allocation : arena.allocations)
    if (Operation *op = allocation.op;
        allocation.pin || op->hasAttr(kKeepSpaceAttrName) ||
        op->hasAttr(kApartAttrName) || op->hasAttr(kIoAttrName))
      for (const Life &life : allocation.lives)
        isMovable[life.slot] = false;
  return isMovable;
}

ArenaPlan transforms::takeMovableSlots(FunctionPlan &function, size_t index) {
  ArenaPlan &home = function.arenas[index];
  std::vector<bool> isMovable = findMovable(function, home.contents);
  SmallVector<size_t> moved, kept;
  for (size_t slot : llvm::seq(isMovable.size()))
    (isMovable[slot] ? moved : kept).push_back(slot);
  ArenaPlan guests = home;
  guests.calls.clear();
  keepSlots(guests, moved);
  keepSlots(home, kept);
  for (ArenaPlan &inner : function.arenas)
    if (std::optional<Slices> &slices = inner.slices;
        slices && slices->arena == index)
      slices->slot = getRank(kept, slices->slot);
  return guests;
}
