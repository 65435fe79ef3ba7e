//===- Tiling.cpp - How an op walks over its operands ---------------------===//

#include "Tiling.h"

#include "mlir/Dialect/Linalg/IR/Linalg.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Interfaces/TilingInterface.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// Returns the offsets and then the sizes of the slice of each operand that the
/// iteration at `point` takes.
static std::optional<SmallVector<Numbers>> probe(TilingInterface op,
                                                 ArrayRef<int64_t> point) {
  Block scratch;
  OpBuilder builder(op.getContext());
  builder.setInsertionPointToEnd(&scratch);
  FailureOr<TilingResult> tile = op.getTiledImplementation(
      builder, getAsIndexOpFoldResult(op.getContext(), point),
      SmallVector<OpFoldResult>(point.size(), builder.getIndexAttr(1)));
  if (failed(tile) || tile->tiledOps.size() != 1 ||
      tile->tiledOps[0]->getNumOperands() != op->getNumOperands())
    return std::nullopt;
  SmallVector<Numbers> slices;
  for (auto [whole, part] :
       llvm::zip_equal(op->getOperands(), tile->tiledOps[0]->getOperands())) {
    Numbers &slice = slices.emplace_back();
    auto type = dyn_cast<MemRefType>(whole.getType());
    if (!type)
      continue;
    auto subview = part.getDefiningOp<memref::SubViewOp>();
    if (part == whole) {
      slice.append(type.getRank(), 0);
      llvm::append_range(slice, type.getShape());
    } else if (subview && subview.getSource() == whole &&
               subview.hasUnitStride() &&
               subview.getType().getRank() == type.getRank()) {
      for (const auto &mixed :
           {subview.getMixedOffsets(), subview.getMixedSizes()})
        for (OpFoldResult number : mixed)
          slice.push_back(getConstantIntValue(number).value_or(-1));
    } else {
      return std::nullopt;
    }
    if (llvm::any_of(slice, [](int64_t number) { return number < 0; }))
      return std::nullopt;
  }
  return slices;
}

/// The interface has no indexing maps. So this asks for the first tile and for
/// its neighbour along each loop, and checks the result on the last. What a
/// tile takes beyond one element becomes a further loop, which cannot be tiled.
static std::optional<Nest> probeNest(TilingInterface op) {
  Nest nest;
  Block scratch;
  OpBuilder builder(op.getContext());
  builder.setInsertionPointToEnd(&scratch);
  for (auto [range, kind] : llvm::zip_equal(op.getIterationDomain(builder),
                                            op.getLoopIteratorTypes())) {
    nest.trips.push_back(getConstantIntValue(range.size).value_or(0));
    nest.isParallel.push_back(kind == utils::IteratorType::parallel);
    if (nest.trips.back() <= 0 || !isZeroInteger(range.offset) ||
        !isOneInteger(range.stride))
      return std::nullopt;
  }
  size_t numLoops = nest.trips.size();
  auto lastPoint =
      llvm::map_to_vector(nest.trips, [](int64_t trips) { return trips - 1; });
  auto first = probe(op, Numbers(numLoops)), last = probe(op, lastPoint);
  SmallVector<SmallVector<Numbers>> neighbours;
  for (size_t loop : llvm::seq(numLoops)) {
    Numbers point(numLoops);
    point[loop] = nest.trips[loop] > 1;
    auto slices = probe(op, point);
    if (!slices || !first || !last)
      return std::nullopt;
    neighbours.push_back(*slices);
  }
  if (numLoops == 0)
    return std::nullopt;

  SmallVector<SmallVector<AffineExpr>> indices(op->getNumOperands());
  for (auto [operand, slice] : llvm::enumerate(*first)) {
    size_t rank = slice.size() / 2;
    for (size_t dim : llvm::seq(rank)) {
      AffineExpr index = builder.getAffineConstantExpr(0);
      int64_t end = 0, extent = slice[rank + dim];
      for (size_t loop : llvm::seq(numLoops)) {
        int64_t step = neighbours[loop][operand][dim];
        index = index + builder.getAffineDimExpr(loop) * step;
        end += step * lastPoint[loop];
      }
      if (slice[dim] != 0 || (*last)[operand][dim] != end ||
          (*last)[operand][rank + dim] != extent)
        return std::nullopt;
      if (extent > 1) {
        index = index + builder.getAffineDimExpr(nest.trips.size());
        nest.trips.push_back(extent);
        nest.isParallel.push_back(false);
      }
      indices[operand].push_back(index);
    }
  }
  for (ArrayRef<AffineExpr> own : indices)
    nest.maps.push_back(
        AffineMap::get(nest.trips.size(), 0, own, op.getContext()));
  return nest;
}

std::optional<Nest> shrink::describeNest(Operation *op) {
  auto isStatic = [](Type type) {
    return !isa<ShapedType>(type) || isa<VectorType>(type) ||
           (isa<MemRefType>(type) && cast<MemRefType>(type).hasStaticShape() &&
            !llvm::is_contained(cast<MemRefType>(type).getShape(), 0));
  };
  if (op->getNumResults() > 0 || !llvm::all_of(op->getOperandTypes(), isStatic))
    return std::nullopt;
  Nest nest;
  if (auto copy = dyn_cast<memref::CopyOp>(op)) {
    llvm::append_range(nest.trips, copy.getSource().getType().getShape());
    nest.isParallel.assign(nest.trips.size(), true);
    nest.maps.assign(2, AffineMap::getMultiDimIdentityMap(nest.trips.size(),
                                                          op->getContext()));
    return nest;
  }
  auto tileable = dyn_cast<TilingInterface>(op);
  auto structured = dyn_cast<linalg::LinalgOp>(op);
  if (!structured)
    return tileable ? probeNest(tileable) : std::nullopt;
  nest.maps = structured.getIndexingMapsArray();
  llvm::append_range(nest.trips, structured.getStaticLoopRanges());
  for (utils::IteratorType kind : structured.getIteratorTypesArray())
    nest.isParallel.push_back(kind == utils::IteratorType::parallel);
  return nest;
}

Operation *shrink::createStrip(OpBuilder &builder, Operation *op, unsigned loop,
                               OpFoldResult start, OpFoldResult count) {
  // A strided `memref.copy` would become a call into MLIR's runtime library.
  Operation *standIn = nullptr;
  if (isa<memref::CopyOp>(op))
    op = standIn = linalg::CopyOp::create(builder, op->getLoc(),
                                          op->getOperand(0), op->getOperand(1));
  auto tileable = cast<TilingInterface>(op);
  SmallVector<OpFoldResult> offsets, sizes;
  for (const Range &range : tileable.getIterationDomain(builder)) {
    offsets.push_back(range.offset);
    sizes.push_back(range.size);
  }
  offsets[loop] = start;
  sizes[loop] = count;
  FailureOr<TilingResult> tile =
      tileable.getTiledImplementation(builder, offsets, sizes);
  if (failed(tile))
    llvm::reportFatalUsageError(
        "'" + op->getName().getStringRef() +
        "' gives tiles of one iteration, but no larger ones");
  if (standIn)
    standIn->erase();
  return tile->tiledOps.front();
}
