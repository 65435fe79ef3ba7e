//===- Rewrite.cpp - Replaces allocations with views ----------------------===//

#include "Analysis/OpFacts.h"
#include "ArenaIo.h"
#include "OpaqueViews.h"
#include "Poison.h"
#include "Rotation.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

namespace {
class FunctionRewriter {
public:
  FunctionRewriter(const FunctionPlan &plan, const RewriteOptions &options,
                   ArenaFactory &factory)
      : plan(plan), options(options), arenas(factory.create(plan)),
        rotation(plan), builder(plan.lifetimes.function->getContext()) {}

  void run();

private:
  Value createBuffer(const ArenaValue &arena, Attribute space,
                     const Allocation &allocation, const Life &life);
  Value rebase(Value view, DenseMap<Value, Value> &copies);
  void replaceLives(const ArenaValue &arena, Attribute space,
                    const Allocation &allocation, ArrayRef<Life> lives);
  void replace(const ArenaValue &arena, Attribute space,
               const Allocation &allocation);
  void removeFree(PlannedFree free);
  void passArena(const ArenaPlan &arena, const ArenaValue &value,
                 CallSlot call);

  const FunctionPlan &plan;
  const RewriteOptions &options;
  SmallVector<ArenaValue> arenas;
  Rotation rotation;
  OpBuilder builder;
  int64_t lastAddress = 0;
  /// A planned clone becomes a copy last, when its source is final.
  DenseMap<Operation *, Value> cloneTargets;
};
} // namespace

/// Creates what stands in for `allocation` during `life`.
Value FunctionRewriter::createBuffer(const ArenaValue &arena, Attribute space,
                                     const Allocation &allocation,
                                     const Life &life) {
  Operation *op = allocation.op;
  auto type = cast<MemRefType>(op->getResult(0).getType());
  Location location = op->getLoc();
  builder.setInsertionPoint(op);
  Value shift = allocation.rotates
                    ? rotation.createShift(builder, arena, allocation)
                    : arena.getShift(life.slot);
  MemRefType placed = MemRefType::Builder(type).setMemorySpace(space);
  Value buffer;
  if (type.getLayout().isIdentity()) {
    buffer = arena.createView(builder, location, shift, placed,
                              analysis::getDynamicSizes(op));
  } else {
    // `memref.view` has no layout, so view the whole span and cast.
    auto flat = MemRefType::get({countSpannedElements(type).value_or(0)},
                                type.getElementType(),
                                MemRefLayoutAttrInterface(), space);
    auto [strides, offset] = type.getStridesAndOffset();
    buffer = memref::ReinterpretCastOp::create(
        builder, location, placed,
        arena.createView(builder, location, shift, flat), offset,
        type.getShape(), strides);
  }
  if (placed == type)
    return buffer;
  return memref::MemorySpaceCastOp::create(builder, location, type, buffer);
}

/// Copies the chain of views that leads to `view` onto another base. The
/// analysis splits only where such chains are short and have their source
/// first.
Value FunctionRewriter::rebase(Value view, DenseMap<Value, Value> &copies) {
  if (Value copy = copies.lookup(view))
    return copy;
  auto result = cast<OpResult>(view);
  Operation *op = result.getOwner();
  Value source = rebase(op->getOperand(0), copies);
  builder.setInsertionPointAfter(op);
  Operation *copy = builder.clone(*op);
  copy->setOperand(0, source);
  return copies[view] = copy->getResult(result.getResultNumber());
}

/// `lives` does not have the first life, which gets all uses that are left.
void FunctionRewriter::replaceLives(const ArenaValue &arena, Attribute space,
                                    const Allocation &allocation,
                                    ArrayRef<Life> lives) {
  for (const Life &life : lives) {
    if (life.uses.empty())
      continue;
    DenseMap<Value, Value> copies{
        {allocation.op->getResult(0),
         createBuffer(arena, space, allocation, life)}};
    for (OpOperand *use : life.uses)
      use->set(rebase(use->get(), copies));
  }
}

void FunctionRewriter::replace(const ArenaValue &arena, Attribute space,
                               const Allocation &allocation) {
  Operation *op = allocation.op;
  Value old = op->getResult(0);
  Value first =
      createBuffer(arena, space, allocation, allocation.lives.front());
  if (allocation.rotates)
    rotation.replace(allocation, first);
  if (isa<bufferization::CloneOp>(op))
    cloneTargets[op] = first;
  replaceLives(arena, space, allocation,
               ArrayRef(allocation.lives).drop_front());

  // No real buffer starts in the last few bytes of the address space.
  lastAddress -= !allocation.addressQueries.empty();
  for (Operation *query : allocation.addressQueries) {
    builder.setInsertionPoint(query);
    query->replaceAllUsesWith(
        arith::ConstantIndexOp::create(builder, query->getLoc(), lastAddress));
    query->erase();
  }
  old.replaceAllUsesWith(first);
}

void FunctionRewriter::removeFree(PlannedFree free) {
  Operation *op = free.operand->getOwner();
  Location location = op->getLoc();
  builder.setInsertionPoint(op);
  auto createIsUnplanned = [&]() -> Value {
    Value freed = free.operand->get();
    for (auto [arena, value] : llvm::zip_equal(plan.arenas, arenas))
      if (arena.contents.isMain() &&
          arena.contents.memorySpace ==
              cast<BaseMemRefType>(freed.getType()).getMemorySpace())
        return value.createIsOutside(builder, location, freed);
    llvm_unreachable("a planned buffer has no arena");
  };

  if (auto dealloc = dyn_cast<bufferization::DeallocOp>(op)) {
    OpOperand &condition =
        dealloc.getConditionsMutable()[free.operand->getOperandNumber()];
    if (free.isCertain)
      condition.set(arith::ConstantIntOp::create(builder, location, 0, 1));
    else
      condition.set(arith::AndIOp::create(builder, location, condition.get(),
                                          createIsUnplanned()));
  } else if (free.isCertain) {
    auto guard = dyn_cast<scf::IfOp>(op->getParentOp());
    op->erase();
    if (guard && guard.getElseRegion().empty() &&
        guard.thenBlock()->without_terminator().empty())
      guard.erase();
  } else {
    op->moveBefore(
        scf::IfOp::create(builder, location, createIsUnplanned()).thenYield());
  }
}

static void expandClone(bufferization::CloneOp clone) {
  OpBuilder builder(clone);
  Location location = clone.getLoc();
  auto type = cast<MemRefType>(clone.getType());
  SmallVector<Value> sizes;
  for (int64_t index : llvm::seq(type.getRank()))
    if (type.isDynamicDim(index))
      sizes.push_back(
          memref::DimOp::create(builder, location, clone.getInput(), index));
  auto alloc = memref::AllocOp::create(builder, location, type, sizes);
  alloc->setDiscardableAttrs(clone->getDiscardableAttrDictionary());
  memref::CopyOp::create(builder, location, clone.getInput(), alloc);
  clone.replaceAllUsesWith(alloc.getResult());
  clone.erase();
}

void FunctionRewriter::passArena(const ArenaPlan &arena,
                                 const ArenaValue &value, CallSlot slot) {
  auto call = cast<func::CallOp>(slot.call);
  builder.setInsertionPoint(call);
  MemRefType type = getArenaType(builder.getContext(),
                                 arena.contents.problem.buffers[slot.slot].size,
                                 arena.contents.memorySpace);
  call.getOperandsMutable().append(value.createView(
      builder, call.getLoc(), value.getShift(slot.slot), type));
  if (ArrayAttr old = call.getArgAttrsAttr()) {
    SmallVector<Attribute> attributes(old.getValue());
    attributes.push_back(builder.getDictionaryAttr({}));
    call.setArgAttrsAttr(builder.getArrayAttr(attributes));
  }
}

/// The plan points at ops and operands, so each is used before it is erased or
/// moved.
void FunctionRewriter::run() {
  recordIo(plan);
  if (options.poison)
    for (auto [arena, value] : llvm::zip_equal(plan.arenas, arenas))
      poisonSlots(arena, value);
  for (auto [arena, value] : llvm::zip_equal(plan.arenas, arenas))
    for (const Allocation &allocation : arena.contents.allocations)
      if (!allocation.hasFirstLife)
        replaceLives(value, arena.contents.memorySpace, allocation,
                     allocation.lives);
  for (auto [arena, value] : llvm::zip_equal(plan.arenas, arenas))
    for (const Allocation &allocation : arena.contents.allocations)
      if (allocation.hasFirstLife)
        replace(value, arena.contents.memorySpace, allocation);
  for (PlannedFree free : plan.lifetimes.frees)
    removeFree(free);

  // A call gets its arenas in the order of the callee's own.
  SmallVector<std::pair<CallSlot, size_t>> calls;
  for (auto [index, arena] : llvm::enumerate(plan.arenas)) {
    for (const Allocation &allocation : arena.contents.allocations) {
      if (!allocation.hasFirstLife)
        continue;
      Operation *op = allocation.op;
      if (Value target = cloneTargets.lookup(op)) {
        builder.setInsertionPoint(op);
        memref::CopyOp::create(builder, op->getLoc(), op->getOperand(0),
                               target);
      }
      op->erase();
    }
    for (CallSlot call : arena.calls)
      if (call.argument)
        calls.emplace_back(call, index);
  }
  llvm::stable_sort(calls, [](const auto &a, const auto &b) {
    return a.first.argument < b.first.argument;
  });
  for (auto [call, index] : calls)
    passArena(plan.arenas[index], arenas[index], call);
  rotation.finish();
  if (options.opaqueViews)
    hideViewBases(plan.lifetimes.function,
                  DataLayout::closest(plan.lifetimes.function)
                      .getTypeSizeInBits(builder.getIndexType()));
}

void idealloc::applyPlan(const ModulePlan &plan) {
  if (llvm::all_of(plan.functions, [](const FunctionPlan &function) {
        return function.arenas.empty();
      }))
    return;
  ArenaFactory factory(plan);
  for (const FunctionPlan &function : plan.functions) {
    if (!function.arenas.empty())
      FunctionRewriter(function, plan.rewrite, factory).run();
    for (Operation *clone : function.lifetimes.clones)
      expandClone(cast<bufferization::CloneOp>(clone));
  }
}
