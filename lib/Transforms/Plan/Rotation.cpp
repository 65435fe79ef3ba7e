//===- Rotation.cpp - Lets carried buffers take turns at slots ------------===//

#include "Rotation.h"

#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "llvm/ADT/SetVector.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

Rotation::Rotation(const FunctionPlan &plan) {
  OpBuilder detached(plan.lifetimes.function->getContext());
  for (const ArenaPlan &arena : plan.arenas)
    llvm::append_range(carriers, arena.contents.carriers);
  for (Value carrier : carriers)
    masks[carrier] =
        UnrealizedConversionCastOp::create(
            detached, carrier.getLoc(), detached.getIndexType(), ValueRange())
            .getResult(0);
}

Value Rotation::createShift(OpBuilder &builder, const ArenaValue &arena,
                            const Allocation &allocation) {
  assert(allocation.lives.size() == allocation.holders.size() + 1);
  Location location = allocation.op->getLoc();
  auto constant = [&](int64_t value) -> Value {
    return arith::ConstantIndexOp::create(builder, location, value);
  };
  Value taken;
  for (Value holder : allocation.holders) {
    Value mask = masks.lookup(holder);
    mask = mask ? mask : memberMasks.lookup(holder);
    assert(mask && "a holder is a carrier or an earlier member");
    taken = taken ? builder.createOrFold<arith::OrIOp>(location, taken, mask)
                  : mask;
  }
  // If all the others are taken, the last is free.
  size_t last = allocation.holders.size();
  Value shift = arena.getShift(allocation.lives[last].slot);
  Value mask = constant(int64_t(1) << last);
  for (size_t index = last; index-- > 0;) {
    Value bit = constant(int64_t(1) << index);
    Value isFree = builder.createOrFold<arith::CmpIOp>(
        location, arith::CmpIPredicate::ne,
        builder.createOrFold<arith::AndIOp>(location, taken, bit), bit);
    shift = builder.createOrFold<arith::SelectOp>(
        location, isFree, arena.getShift(allocation.lives[index].slot), shift);
    mask = builder.createOrFold<arith::SelectOp>(location, isFree, bit, mask);
  }
  memberMasks[allocation.op->getResult(0)] = mask;
  return shift;
}

void Rotation::replace(const Allocation &allocation, Value view) {
  masks[view] = memberMasks.lookup(allocation.op->getResult(0));
}

/// Returns the mask of the buffer that `memref` is a view of.
Value Rotation::getMask(Value memref, Operation *user) {
  while (!masks.contains(memref)) {
    Operation *op = memref.getDefiningOp();
    if (auto view = dyn_cast_or_null<ViewLikeOpInterface>(op)) {
      memref = view.getViewSource();
    } else if (isa_and_nonnull<memref::TransposeOp>(op)) {
      memref = op->getOperand(0);
    } else {
      OpBuilder builder(user);
      return arith::ConstantIndexOp::create(builder, user->getLoc(), 0);
    }
  }
  return masks.lookup(memref);
}

/// Returns the positions at which either list has a carrier.
SmallVector<unsigned> Rotation::findCarriers(ValueRange first,
                                             ValueRange second) const {
  return llvm::filter_to_vector(
      llvm::seq<unsigned>(first.size()), [&](unsigned at) {
        return masks.contains(first[at]) ||
               (!second.empty() && masks.contains(second[at]));
      });
}

/// Appends to `passed`, which are operands of one op, the masks of those at the
/// `positions`.
void Rotation::passOn(MutableOperandRange passed,
                      ArrayRef<unsigned> positions) {
  passed.append(llvm::map_to_vector(positions, [&](unsigned at) {
    return getMask(passed[at].get(), passed.getOwner());
  }));
}

/// Gives `block` an argument for the mask at each position, counted from
/// `first`.
void Rotation::addArguments(Block *block, unsigned first,
                            ArrayRef<unsigned> positions) {
  for (unsigned at : positions) {
    Value memref = block->getArgument(first + at);
    Value mask = block->addArgument(IndexType::get(memref.getContext()),
                                    memref.getLoc());
    if (Value standIn = masks.lookup(memref))
      resolved.emplace_back(standIn, mask);
  }
}

/// Adds all but the results, and returns the positions of the memrefs that need
/// one.
SmallVector<unsigned> Rotation::threadRegions(Operation *op) {
  if (auto loop = dyn_cast<scf::WhileOp>(op)) {
    SmallVector<unsigned> before = findCarriers(loop.getBeforeArguments());
    SmallVector<unsigned> after =
        findCarriers(loop.getAfterArguments(), loop.getResults());
    passOn(loop.getInitsMutable(), before);
    passOn(loop.getYieldOp().getResultsMutable(), before);
    addArguments(loop.getBeforeBody(), 0, before);
    passOn(loop.getConditionOp().getArgsMutable(), after);
    addArguments(loop.getAfterBody(), 0, after);
    return after;
  }

  SmallVector<unsigned> positions = findCarriers(op->getResults());
  if (isa<scf::ForOp, affine::AffineForOp>(op)) {
    positions = findCarriers(cast<LoopLikeOpInterface>(op).getRegionIterArgs(),
                             op->getResults());
    auto plain = dyn_cast<scf::ForOp>(op);
    passOn(plain ? plain.getInitArgsMutable()
                 : cast<affine::AffineForOp>(op).getInitsMutable(),
           positions);
    addArguments(&op->getRegion(0).front(), /*first=*/1, positions);
  }
  for (Region &region : op->getRegions())
    for (Block &block : region)
      if (block.getNumSuccessors() == 0)
        passOn(MutableOperandRange(block.getTerminator()), positions);
  return positions;
}

void Rotation::threadBlockArgument(BlockArgument argument) {
  for (BlockOperand &edge : argument.getOwner()->getUses()) {
    SuccessorOperands passed =
        cast<BranchOpInterface>(edge.getOwner())
            .getSuccessorOperands(edge.getOperandNumber());
    passed.append(getMask(passed[argument.getArgNumber()], edge.getOwner()));
  }
  addArguments(argument.getOwner(), 0, argument.getArgNumber());
}

/// An op cannot gain results, so this moves the regions of `op` to a new one.
void Rotation::addResults(Operation *op, ArrayRef<unsigned> positions) {
  OpBuilder builder(op);
  SmallVector<Type> types(op->getResultTypes());
  types.append(positions.size(), builder.getIndexType());
  Operation *wider = builder.insert(Operation::create(
      op->getLoc(), op->getName(), types, op->getOperands(),
      op->getDiscardableAttrDictionary(), op->getPropertiesStorage(),
      BlockRange(), op->getNumRegions()));
  for (auto [from, to] : llvm::zip_equal(op->getRegions(), wider->getRegions()))
    to.takeBody(from);
  for (auto [at, mask] : llvm::zip_equal(
           positions, wider->getResults().take_back(positions.size())))
    if (Value standIn = masks.lookup(op->getResult(at)))
      resolved.emplace_back(standIn, mask);
  op->replaceAllUsesWith(wider->getResults().drop_back(positions.size()));
  op->erase();
}

void Rotation::finish() {
  llvm::SetVector<Operation *> regionOps;
  for (Value carrier : carriers) {
    Operation *op = carrier.getDefiningOp();
    if (auto select = dyn_cast_or_null<arith::SelectOp>(op)) {
      Value a = getMask(select.getTrueValue(), op),
            b = getMask(select.getFalseValue(), op);
      OpBuilder builder(op);
      resolved.emplace_back(masks.lookup(carrier),
                            arith::SelectOp::create(builder, op->getLoc(),
                                                    select.getCondition(), a,
                                                    b));
    } else if (op) {
      regionOps.insert(op);
    } else if (carrier.getParentBlock()->isEntryBlock()) {
      regionOps.insert(carrier.getParentBlock()->getParentOp());
    } else {
      threadBlockArgument(cast<BlockArgument>(carrier));
    }
  }
  // Masks are looked up by the old results, so those stay until all are passed.
  auto positions = llvm::map_to_vector(
      regionOps, [&](Operation *op) { return threadRegions(op); });
  for (auto [op, own] : llvm::zip_equal(regionOps, positions))
    addResults(op, own);
  assert(resolved.size() == carriers.size() && "each stand-in has a value");
  for (auto [standIn, mask] : resolved) {
    standIn.replaceAllUsesWith(mask);
    standIn.getDefiningOp()->erase();
  }
}
