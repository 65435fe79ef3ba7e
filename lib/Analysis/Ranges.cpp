//===- Ranges.cpp - Bounds on integers that hold on every path ------------===//

#include "Ranges.h"

#include "OpFacts.h"
#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Dialect/Utils/StaticValueUtils.h"
#include "mlir/Interfaces/InferIntRangeInterface.h"
#include "llvm/Support/CheckedArithmetic.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// A value that is further than this from what is asked for counts as unknown.
constexpr unsigned kMaxDepth = 64;

/// Makes a range that was worked out in 64 bits hold for 32 as well. An end
/// that fits 32 bits is the same there. One that lies a 32-bit distance from
/// its extreme is that extreme, shifted. Any other shows that 32 bits may wrap.
static Bounds forAnyWidth(Bounds range) {
  constexpr int64_t kShift = std::numeric_limits<int32_t>::max();
  bool isLow = range.least <= Bounds::kLowest + kShift;
  bool isHigh = range.most >= Bounds::kHighest - kShift;
  if ((!isLow && !llvm::isInt<32>(range.least)) ||
      (!isHigh && !llvm::isInt<32>(range.most)) || range.least > range.most)
    return {};
  return {isLow ? Bounds::kLowest : range.least,
          isHigh ? Bounds::kHighest : range.most};
}

static Bounds unite(Bounds a, Bounds b) {
  return {std::min(a.least, b.least), std::max(a.most, b.most)};
}

static unsigned getWidth(Value value) {
  return ConstantIntRanges::getStorageBitwidth(value.getType());
}

static Bounds getWhole(Value value) {
  unsigned width = getWidth(value);
  return width > 0 && width < 64
             ? Bounds{llvm::minIntN(width), llvm::maxIntN(width)}
             : Bounds();
}

/// Returns the range of `end` - `index`, if that is the rest of a loop or of
/// its last tile. Neither can wrap, as 0 <= `index` < the loop's bound.
std::optional<Bounds> Ranges::getRest(Value end, Value index) {
  scf::ForOp loop = scf::getForInductionVarOwner(index);
  if (!loop || get(index).least < 0)
    return std::nullopt;
  if (end == loop.getUpperBound())
    return Bounds{1, get(end).most};
  if (!isa_and_nonnull<arith::MinSIOp>(end.getDefiningOp()))
    return std::nullopt;
  OperandRange sides = end.getDefiningOp()->getOperands();
  for (unsigned side : {0, 1})
    if (auto next = sides[side].getDefiningOp<arith::AddIOp>();
        next && sides[1 - side] == loop.getUpperBound() &&
        next.getLhs() == index)
      if (Bounds tile = get(next.getRhs()); tile.least > 0)
        return Bounds{1, tile.most};
  return std::nullopt;
}

/// The lowering of an affine product promises that it does not wrap. That of a
/// sum does not.
Bounds Ranges::evaluate(AffineExpr expr, unsigned numDims,
                        ValueRange operands) {
  auto getLeaf = [&](AffineExpr leaf) -> Value {
    if (auto dim = dyn_cast<AffineDimExpr>(leaf))
      return operands[dim.getPosition()];
    auto symbol = dyn_cast<AffineSymbolExpr>(leaf);
    return symbol ? operands[numDims + symbol.getPosition()] : nullptr;
  };
  if (Value leaf = getLeaf(expr))
    return get(leaf);
  if (auto constant = dyn_cast<AffineConstantExpr>(expr))
    return forAnyWidth({constant.getValue(), constant.getValue()});

  auto binary = cast<AffineBinaryOpExpr>(expr);
  Bounds a = evaluate(binary.getLHS(), numDims, operands);
  Bounds b = evaluate(binary.getRHS(), numDims, operands);
  if (expr.getKind() == AffineExprKind::Add) {
    for (auto [plus, minus] : {std::pair(binary.getLHS(), binary.getRHS()),
                               std::pair(binary.getRHS(), binary.getLHS())})
      if (Value end = getLeaf(plus), index = getLeaf(-minus); end && index)
        if (std::optional<Bounds> rest = getRest(end, index))
          return *rest;
    std::optional<int64_t> least = llvm::checkedAdd(a.least, b.least);
    std::optional<int64_t> most = llvm::checkedAdd(a.most, b.most);
    return least && most ? forAnyWidth({*least, *most}) : Bounds();
  }
  if (expr.getKind() == AffineExprKind::Mod)
    return b.least > 0
               ? Bounds{0, b.most == Bounds::kHighest ? b.most : b.most - 1}
               : Bounds();
  if (b.least != b.most || b.least == 0 ||
      (b.least < 0 && expr.getKind() != AffineExprKind::Mul))
    return {};
  auto apply = [&](int64_t end) {
    if (end == Bounds::kLowest || end == Bounds::kHighest)
      return (end < 0) == (b.least < 0) ? Bounds::kHighest : Bounds::kLowest;
    if (expr.getKind() == AffineExprKind::Mul)
      return end * b.least; // Both fit 32 bits.
    return expr.getKind() == AffineExprKind::FloorDiv
               ? llvm::divideFloorSigned(end, b.least)
               : llvm::divideCeilSigned(end, b.least);
  };
  int64_t first = apply(a.least), second = apply(a.most);
  return forAnyWidth({std::min(first, second), std::max(first, second)});
}

/// Returns the range of the least result of `map`, or else of the greatest.
Bounds Ranges::evaluate(AffineMap map, ValueRange operands, bool isMin) {
  std::optional<Bounds> result;
  auto pick = [&](int64_t a, int64_t b) {
    return isMin ? std::min(a, b) : std::max(a, b);
  };
  for (AffineExpr expr : map.getResults()) {
    Bounds own = evaluate(expr, map.getNumDims(), operands);
    result = result ? Bounds{pick(result->least, own.least),
                             pick(result->most, own.most)}
                    : own;
  }
  return result.value_or(Bounds());
}

/// An induction variable lies within its bounds. A loop that steps past the
/// largest value has no defined behaviour.
Bounds Ranges::getArgument(BlockArgument argument) {
  Bounds lower, upper;
  if (affine::AffineForOp loop = affine::getForInductionVarOwner(argument)) {
    lower =
        evaluate(loop.getLowerBoundMap(), loop.getLowerBoundOperands(), false);
    upper =
        evaluate(loop.getUpperBoundMap(), loop.getUpperBoundOperands(), true);
  } else if (auto loop = dyn_cast<LoopLikeOpInterface>(
                 argument.getOwner()->getParentOp())) {
    auto indices = loop.getLoopInductionVars().value_or(SmallVector<Value>());
    auto lowers = loop.getLoopLowerBounds(), uppers = loop.getLoopUpperBounds();
    size_t position = llvm::find(indices, argument) - indices.begin();
    if (position == indices.size() || !lowers || !uppers ||
        !isa<scf::SCFDialect>(loop->getDialect()))
      return getWhole(argument);
    auto getBound = [&](OpFoldResult bound) {
      std::optional<int64_t> constant = getConstantIntValue(bound);
      return constant ? forAnyWidth({*constant, *constant})
                      : get(cast<Value>(bound));
    };
    lower = getBound((*lowers)[position]);
    upper = getBound((*uppers)[position]);
    if (auto plain = dyn_cast<scf::ForOp>(*loop);
        plain && plain.getUnsignedCmp() && (lower.least < 0 || upper.least < 0))
      return getWhole(argument);
  }
  if (upper.most != Bounds::kHighest)
    upper.most = std::max(upper.most - 1, lower.least);
  Bounds whole = getWhole(argument);
  return {std::max(lower.least, whole.least), std::min(upper.most, whole.most)};
}

Bounds Ranges::getExtent(Value memref, int64_t dimension) {
  while (auto cast = memref.getDefiningOp<memref::CastOp>())
    memref = cast.getSource();
  auto type = dyn_cast<MemRefType>(memref.getType());
  if (!type || dimension < 0 || dimension >= type.getRank())
    return {0, Bounds::kHighest};
  if (!type.isDynamicDim(dimension))
    return {type.getDimSize(dimension), type.getDimSize(dimension)};
  ValueRange sizes;
  if (auto subview = memref.getDefiningOp<memref::SubViewOp>())
    sizes = subview.getSizes();
  else if (auto view = memref.getDefiningOp<memref::ViewOp>())
    sizes = view.getSizes();
  else if (Operation *op = memref.getDefiningOp())
    sizes = getDynamicSizes(op);
  Bounds size = sizes.size() == type.getNumDynamicDims()
                    ? get(sizes[type.getDynamicDimIndex(dimension)])
                    : Bounds();
  return {std::max<int64_t>(size.least, 0), std::max<int64_t>(size.most, 0)};
}

/// Asks the op itself, whose answer allows for wrapping.
Bounds Ranges::infer(OpResult result) {
  Operation *op = result.getOwner();
  Bounds range = getWhole(result);
  auto interface = dyn_cast<InferIntRangeInterface>(op);
  auto isNarrow = [](Value value) {
    return value.getType().isIntOrIndex() && getWidth(value) > 0 &&
           getWidth(value) <= 64;
  };
  if (!interface || !isNarrow(result) ||
      !llvm::all_of(op->getOperands(), isNarrow))
    return range;
  // What other ops make of a negative index depends on its width.
  bool isSigned =
      isa<arith::AddIOp, arith::SubIOp, arith::MulIOp, arith::MinSIOp,
          arith::MaxSIOp, arith::SelectOp, arith::IndexCastOp>(op);
  SmallVector<IntegerValueRange> operands;
  for (Value operand : op->getOperands()) {
    Bounds own = get(operand);
    bool isIndex = operand.getType().isIndex();
    bool isCut = isIndex != result.getType().isIndex() && !isIndex &&
                 !(llvm::isInt<32>(own.least) && llvm::isInt<32>(own.most));
    if (isCut || (isIndex && !isSigned && own.least < 0))
      own = getWhole(operand);
    operands.emplace_back(ConstantIntRanges::fromSigned(
        APInt(getWidth(operand), own.least, /*isSigned=*/true),
        APInt(getWidth(operand), own.most, /*isSigned=*/true)));
  }
  interface.inferResultRangesFromOptional(
      operands, [&](Value value, const IntegerValueRange &inferred) {
        if (value == result && !inferred.isUninitialized())
          range = {inferred.getValue().smin().getSExtValue(),
                   inferred.getValue().smax().getSExtValue()};
      });
  return range;
}

Bounds Ranges::compute(Value value) {
  auto result = dyn_cast<OpResult>(value);
  if (!result)
    return getArgument(cast<BlockArgument>(value));
  Operation *op = result.getOwner();
  unsigned number = result.getResultNumber();
  if (auto apply = dyn_cast<affine::AffineApplyOp>(op))
    return evaluate(apply.getMap(), op->getOperands(), true);
  if (auto min = dyn_cast<affine::AffineMinOp>(op))
    return evaluate(min.getMap(), op->getOperands(), true);
  if (auto max = dyn_cast<affine::AffineMaxOp>(op))
    return evaluate(max.getMap(), op->getOperands(), false);
  if (auto dim = dyn_cast<memref::DimOp>(op))
    return getExtent(dim.getSource(), dim.getConstantIndex().value_or(-1));
  if (auto difference = dyn_cast<arith::SubIOp>(op))
    if (std::optional<Bounds> rest =
            getRest(difference.getLhs(), difference.getRhs()))
      return *rest;
  if (isa<scf::IfOp, scf::IndexSwitchOp, affine::AffineIfOp>(op)) {
    Bounds range{Bounds::kHighest, Bounds::kLowest};
    for (Region &region : op->getRegions())
      range = unite(range, get(region.front().back().getOperand(number)));
    return range;
  }
  // The loop may not run. What it carries is unknown inside it.
  if (isa<scf::ForOp, affine::AffineForOp>(op)) {
    auto loop = cast<LoopLikeOpInterface>(op);
    Bounds first = get(loop.getInits()[number]);
    return unite(first, get(loop.getYieldedValues()[number]));
  }
  return infer(result);
}

Bounds Ranges::get(Value value) {
  // The first entry also ends a cycle, which unreachable code can have.
  auto [entry, isNew] = known.try_emplace(value, getWhole(value));
  if (!isNew || depth == kMaxDepth)
    return entry->second;
  llvm::SaveAndRestore deeper(depth, depth + 1);
  Bounds range = compute(value);
  return known[value] = value.getType().isIndex() ? forAnyWidth(range) : range;
}
