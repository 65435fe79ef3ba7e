//===- Traffic.cpp - How many bytes each slot serves ----------------------===//

#include "Traffic.h"

#include "mlir/Dialect/Affine/IR/AffineMemoryOpInterfaces.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Linalg/IR/LinalgInterfaces.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/Utils/StaticValueUtils.h"
#include "mlir/IR/TypeUtilities.h"
#include "mlir/Interfaces/LoopLikeInterface.h"

#include <cmath>

using namespace idealloc;
using namespace mlir;

/// What a trip count or an extent counts as if it is not a constant.
constexpr double kUnknownCount = 16;
/// Keeps the sums over a very deep nest finite.
constexpr double kMaxCount = 1e30;

static double countTrips(LoopLikeOpInterface loop) {
  auto lowers = loop.getLoopLowerBounds(), uppers = loop.getLoopUpperBounds();
  auto steps = loop.getLoopSteps();
  if (!lowers || !uppers || !steps)
    return kUnknownCount;
  double trips = 1;
  for (auto [from, to, by] : llvm::zip(*lowers, *uppers, *steps)) {
    std::optional<int64_t> lower = getConstantIntValue(from),
                           upper = getConstantIntValue(to),
                           step = getConstantIntValue(by);
    if (lower && upper && step && *step > 0)
      trips *= std::ceil(std::max(double(*upper) - double(*lower), 0.0) /
                         double(*step));
    else
      trips *= kUnknownCount;
  }
  return trips;
}

static double countElements(ArrayRef<int64_t> shape) {
  double count = 1;
  for (int64_t extent : shape)
    count *= ShapedType::isDynamic(extent) ? kUnknownCount : double(extent);
  return count;
}

/// Returns how many elements one run of the user of `use` accesses. An op that
/// is not known is taken to go over all of them once.
static double countAccesses(OpOperand &use) {
  Operation *op = use.getOwner();
  if (isa<memref::DeallocOp, bufferization::DeallocOp>(op) ||
      isMemoryEffectFree(op))
    return 0;
  if (auto structured = dyn_cast<linalg::LinalgOp>(op))
    return countElements(structured.getStaticLoopRanges());
  SmallVector<Type> types(op->getResultTypes());
  llvm::append_range(types, op->getOperandTypes());
  for (Type type : types)
    if (auto vector = dyn_cast<VectorType>(type))
      return countElements(vector.getShape());
  if (isa<memref::LoadOp, memref::StoreOp, memref::AtomicRMWOp,
          affine::AffineReadOpInterface, affine::AffineWriteOpInterface>(op))
    return 1;
  auto type = dyn_cast<MemRefType>(use.get().getType());
  return type ? countElements(type.getShape()) : kUnknownCount;
}

static double countBytes(OpOperand &use) {
  Type element = getElementTypeOrSelf(use.get());
  double bytes = countAccesses(use);
  if (element.isIntOrFloat())
    bytes *= llvm::divideCeil(element.getIntOrFloatBitWidth(), CHAR_BIT);
  else
    bytes *= sizeof(int64_t);
  for (Operation *op = use.getOwner()->getParentOp(); op;
       op = op->getParentOp())
    if (auto loop = dyn_cast<LoopLikeOpInterface>(op))
      bytes =
          std::min(bytes, kMaxCount) * std::min(countTrips(loop), kMaxCount);
  return std::min(bytes, kMaxCount);
}

std::vector<double> transforms::countTraffic(const ArenaContents &arena) {
  std::vector<double> traffic(arena.problem.buffers.size());
  for (const Allocation &allocation : arena.allocations) {
    assert(allocation.hasFirstLife && "count before the lives are spread");
    DenseMap<OpOperand *, size_t> slots;
    for (const Life &life : allocation.lives)
      for (OpOperand *use : life.uses)
        slots[use] = life.slot;
    SmallVector<std::pair<Value, size_t>> todo{
        {allocation.op->getResult(0), allocation.lives.front().slot}};
    while (!todo.empty()) {
      auto [memref, inherited] = todo.pop_back_val();
      for (OpOperand &use : memref.getUses()) {
        size_t slot = slots.lookup_or(&use, inherited);
        auto view = dyn_cast<ViewLikeOpInterface>(use.getOwner());
        if (view && view.getViewSource() == memref)
          todo.emplace_back(view.getViewDest(), slot);
        else
          traffic[slot] += countBytes(use);
      }
    }
  }
  return traffic;
}
