//===- StripLoop.cpp - Rewrites a chain as a loop over strips -------------===//

#include "StripLoop.h"

#include "Tiling.h"
#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Iterators.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

namespace {
class LoopBuilder {
public:
  LoopBuilder(Schedule &schedule, const Chain &chain, int64_t thickness)
      : schedule(schedule), chain(chain), thickness(thickness),
        firstTrip(chain.getFirstTrip(thickness)),
        numTrips(chain.getNumTrips(thickness)),
        builder(schedule[chain.getLast()]->op),
        location(builder.getFusedLoc(
            llvm::map_to_vector(chain.members, [&](const Member &member) {
              return schedule[member.at]->op->getLoc();
            }))) {}

  void run();

private:
  Value constant(int64_t value) {
    return arith::ConstantIndexOp::create(builder, location, value);
  }
  /// Returns `expr` of the trip and of `other`.
  OpFoldResult evaluate(AffineExpr expr, OpFoldResult other) {
    return affine::makeComposedFoldedAffineApply(builder, location, expr,
                                                 {trip, other});
  }
  Value createWindow(const Track &track);
  Value createBand(const Track &track, const Band &band, Value slice,
                   OpFoldResult start);
  void createMember(size_t index);
  void createShift(const Track &track);

  Schedule &schedule;
  const Chain &chain;
  int64_t thickness, firstTrip, numTrips;
  OpBuilder builder;
  Location location;
  Value trip;
  DenseMap<StorageId, Value> windows;
};
} // namespace

Value LoopBuilder::createWindow(const Track &track) {
  const Storage &storage = schedule.get(track.storage);
  View rows{0,
            {storage.count / track.period, track.getWidth(thickness)},
            {track.getWidth(thickness), 1}};
  // The planner aligns it for its elements and its users. More would only add
  // padding between many small windows.
  return windows[track.storage] = memref::AllocOp::create(
             builder, storage.root.getLoc(), rows.getType(storage.root));
}

/// Creates the view of a window that stands for `slice` of the whole storage,
/// in the strip that begins at iteration `start`.
Value LoopBuilder::createBand(const Track &track, const Band &band, Value slice,
                              OpFoldResult start) {
  const View &view = *band.use->view;
  Value window = windows.lookup(track.storage);
  int64_t width = track.getWidth(thickness),
          advance = track.advance * thickness;
  AffineExpr t = builder.getAffineDimExpr(0),
             iteration = builder.getAffineDimExpr(1);
  OpFoldResult offset = evaluate(iteration * band.step + band.first +
                                     view.offset / track.period * width -
                                     ((t + firstTrip) * advance + track.rear),
                                 start);
  Numbers strides;
  for (int64_t stride : view.strides)
    strides.push_back(stride % track.period == 0 ? stride / track.period * width
                                                 : stride);
  SmallVector<OpFoldResult> sizes =
      memref::getMixedSizes(builder, location, slice);
  if (auto subview = slice.getDefiningOp<memref::SubViewOp>())
    sizes = subview.getMixedSizes();

  // A dense type lets the planner see that the whole window is overwritten.
  std::optional<SmallVector<int64_t>> shape = getConstantIntValues(sizes);
  if (std::optional<int64_t> first = getConstantIntValue(offset);
      first && shape)
    return createView(builder, location, window,
                      View{*first, Numbers(*shape), strides});
  return memref::ReinterpretCastOp::create(
      builder, location, window, offset, sizes,
      getAsIndexOpFoldResult(builder.getContext(), strides));
}

void LoopBuilder::createMember(size_t index) {
  OpBuilder::InsertionGuard guard(builder);
  const Member &member = chain.members[index];
  const Node &node = *schedule[member.at];
  int64_t rate = member.rate * thickness, trips = node.trips[member.axis];
  int64_t lead = member.lead + firstTrip * rate;
  AffineExpr t = builder.getAffineDimExpr(0),
             other = builder.getAffineDimExpr(1);

  // It has work in the trips [begin, end).
  int64_t begin = llvm::divideFloorSigned(-lead, rate),
          end = llvm::divideCeilSigned(trips - lead, rate);
  assert(0 <= begin && end <= numTrips && "the loop has all strips");
  if (begin > 0 || end < numTrips) {
    Value own =
        builder.createOrFold<arith::SubIOp>(location, trip, constant(begin));
    Value isBusy =
        arith::CmpIOp::create(builder, location, arith::CmpIPredicate::ult, own,
                              constant(end - begin));
    builder.setInsertionPointToStart(
        scf::IfOp::create(builder, location, isBusy).thenBlock());
  }
  auto bound = [&](AffineExpr expr, int64_t limit) {
    return AffineMap::get(1, 0, {expr, builder.getAffineConstantExpr(limit)},
                          builder.getContext());
  };
  OpFoldResult start = evaluate(t * rate + lead, trip),
               count = builder.getIndexAttr(rate);
  if (lead % rate != 0)
    start = affine::makeComposedFoldedAffineMax(
        builder, location, bound(t * rate + lead, 0), {trip});
  if (lead % rate != 0 || trips % rate != 0) {
    OpFoldResult stop = affine::makeComposedFoldedAffineMin(
        builder, location, bound(t * rate + lead + rate, trips), {trip});
    count = affine::makeComposedFoldedAffineApply(builder, location, t - other,
                                                  {stop, start});
  }

  Operation *strip = createStrip(builder, node.op, member.axis, start, count);
  builder.setInsertionPoint(strip);
  for (const Track &track : chain.tracks) {
    for (const Band &band : track.bands) {
      if (band.member != index || !track.isWindow)
        continue;
      OpOperand &operand =
          strip->getOpOperand(band.use->operand->getOperandNumber());
      operand.set(createBand(track, band, operand.get(), start));
    }
  }
}

/// Moves the columns that the next trip needs to the start of the window. They
/// may overlap their old place, so this copies them in order.
void LoopBuilder::createShift(const Track &track) {
  Value window = windows.lookup(track.storage), zero = constant(0),
        one = constant(1);
  Value advance = constant(track.advance * thickness);
  Value rows = constant(cast<MemRefType>(window.getType()).getDimSize(0));
  scf::buildLoopNest(
      builder, location, {zero, zero}, {rows, constant(track.overlap)},
      {one, one}, [&](OpBuilder &body, Location, ValueRange indices) {
        Value from = arith::AddIOp::create(body, location, indices[1], advance);
        Value element = memref::LoadOp::create(body, location, window,
                                               ValueRange{indices[0], from});
        memref::StoreOp::create(body, location, element, window, indices);
      });
}

void LoopBuilder::run() {
  auto windowTracks =
      llvm::make_filter_range(chain.tracks, std::mem_fn(&Track::isWindow));
  for (const Track &track : windowTracks)
    if (track.overlap > 0)
      createWindow(track);
  auto loop = scf::ForOp::create(builder, location, constant(0),
                                 constant(numTrips), constant(1));
  trip = loop.getInductionVar();
  builder.setInsertionPointToStart(loop.getBody());
  for (const Track &track : windowTracks)
    if (track.overlap <= 0)
      createWindow(track);
  for (size_t index : llvm::seq(chain.members.size()))
    createMember(index);
  for (const Track &track : windowTracks)
    if (track.overlap > 0)
      createShift(track);
  loop->walk<WalkOrder::PostOrder, ReverseIterator>([](Operation *op) {
    if (op->getNumResults() > 0 && isOpTriviallyDead(op))
      op->erase();
  });

  // The loop is where the last member was, which all of `before` precedes.
  for (Position at : llvm::reverse(chain.after))
    schedule[at]->op->moveAfter(loop);
  for (const Track &track : windowTracks) {
    builder.setInsertionPoint(track.overlap > 0
                                  ? loop->getNextNode()
                                  : loop.getBody()->getTerminator());
    if (schedule.freesBuffers())
      memref::DeallocOp::create(builder, location,
                                windows.lookup(track.storage));
  }
  for (const Member &member : chain.members)
    schedule.erase(member.at);
  for (Position at : llvm::concat<const Position>(chain.before, chain.after))
    schedule.force({{at, nullptr}});
}

void shrink::createStripLoop(Schedule &schedule, const Chain &chain,
                             int64_t thickness) {
  LoopBuilder(schedule, chain, thickness).run();
}
