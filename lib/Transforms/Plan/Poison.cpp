//===- Poison.cpp - Overwrites buffers whose lives have ended -------------===//

#include "Poison.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

static void poison(const ArenaPlan &arena, const ArenaValue &value, size_t slot,
                   Operation *after, Location location) {
  OpBuilder builder(after->getContext());
  builder.setInsertionPointAfter(after);
  Value size = value.createSize(builder, location, slot);
  Value bytes =
      value.createView(builder, location, value.getShift(slot),
                       getArenaType(builder.getContext(), ShapedType::kDynamic,
                                    arena.contents.memorySpace),
                       size);
  Value pattern = arith::ConstantIntOp::create(builder, location, -1, 8);
  Value zero = arith::ConstantIndexOp::create(builder, location, 0);
  Value one = arith::ConstantIndexOp::create(builder, location, 1);
  auto loop = scf::ForOp::create(builder, location, zero, size, one);
  builder.setInsertionPointToStart(loop.getBody());
  memref::StoreOp::create(builder, location, pattern, bytes,
                          loop.getInductionVar());
}

void transforms::poisonSlots(const ArenaPlan &arena, const ArenaValue &value) {
  // The host cannot reach device memory. In shared memory, a faster thread may
  // be writing the next buffer already.
  if (arena.contents.heap != Heap::Host || arena.contents.isSharedByThreads)
    return;
  ArrayRef<Buffer> slots = arena.contents.problem.buffers;
  std::vector<bool> isDone(slots.size());
  for (const Allocation &allocation : arena.contents.allocations) {
    for (const Life &life : allocation.lives) {
      const Buffer &slot = slots[life.slot];
      if (!life.end || life.upper != slot.upper || slot.isEmpty() ||
          isDone[life.slot])
        continue;
      isDone[life.slot] = true;
      poison(arena, value, life.slot, life.end, allocation.op->getLoc());
    }
  }
}
