//===- Borders.cpp - The filled borders of pads ---------------------------===//

#include "Relocation.h"
#include "Rules.h"
#include "mlir/Dialect/Linalg/IR/Linalg.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// Returns the first index and the extent, in each dimension of the dense
/// `whole`, of `walk`, if that is a box.
static std::optional<std::pair<Numbers, Numbers>> getBox(const View &whole,
                                                         const View &walk) {
  Numbers starts, extents;
  int64_t count = 1, below = whole.getCount();
  for (int64_t size : whole.sizes) {
    int64_t above = std::exchange(below, below / size);
    starts.push_back(walk.offset / below % size);
    int64_t &extent = extents.emplace_back(1);
    for (auto [trips, stride] : llvm::zip_equal(walk.sizes, walk.strides)) {
      if (trips == 1 || stride < below || stride >= above)
        continue;
      if (stride != below || extent != 1)
        return std::nullopt;
      extent = trips;
    }
    if (starts.back() + extent > size)
      return std::nullopt;
    count *= extent;
  }
  return count == walk.getCount() ? std::optional(std::pair(starts, extents))
                                  : std::nullopt;
}

void shrink::fillBordersOnly(Schedule &schedule) {
  for (Position at : llvm::seq(schedule.size())) {
    const Node *fill = schedule[at];
    if (!fill || !fill->fillValue || !fill->uses[0].covers ||
        !fill->uses[0].view->isDense())
      continue;
    StorageId id = fill->uses[0].storage;
    const Storage &storage = schedule.get(id);
    const Position *next = llvm::upper_bound(storage.positions, at);
    if (!storage.isKnown() || storage.positions.end() - next < 2 ||
        next[0] == next[1])
      continue;
    const Use &middle =
        *llvm::find_if(schedule[*next]->uses,
                       [&](const Use &use) { return use.storage == id; });
    View rest = *fill->uses[0].view;
    auto box = middle.writes && !middle.reads && middle.walk
                   ? getBox(rest, *middle.walk)
                   : std::nullopt;
    if (!box)
      continue;

    // Peel off both ends of each dimension in turn.
    OpBuilder builder(fill->op);
    Location location = fill->op->getLoc();
    for (auto [dim, start, extent] : llvm::enumerate(box->first, box->second)) {
      for (auto [from, to] : {std::pair(int64_t(0), start),
                              std::pair(start + extent, rest.sizes[dim])}) {
        View slab = rest;
        slab.offset += from * rest.strides[dim];
        slab.sizes[dim] = to - from;
        if (from < to)
          linalg::FillOp::create(builder, location, fill->fillValue,
                                 schedule.createView(id, slab, location));
      }
      rest.offset += start * rest.strides[dim];
      rest.sizes[dim] = extent;
    }
    schedule.erase(at);
  }
}

/// Returns the layout of `whole` in which each row starts within the border of
/// the one before. Take the innermost dimension in which an index lies outside
/// the `box`. No dimension within it carries, and its digit is, modulo the new
/// radix, outside the box too. So a border element never lands on one of the
/// box.
static View overlapBorders(const View &whole,
                           const std::pair<Numbers, Numbers> &box) {
  View overlapped = whole;
  int64_t stride = 1;
  for (size_t dim : llvm::reverse(llvm::seq(whole.sizes.size()))) {
    int64_t low = box.first[dim], extent = box.second[dim];
    overlapped.strides[dim] = stride;
    stride *= extent + std::max(low, whole.sizes[dim] - low - extent);
  }
  return overlapped;
}

static bool tryShareBorders(Context &context, Position at) {
  Schedule &schedule = context.schedule;
  const Node &fill = *schedule[at];
  StorageId id = fill.uses[0].storage;
  const Storage &storage = schedule.get(id);
  if (!storage.isLocal() || storage.getFirst() != at || !fill.uses[0].covers ||
      !fill.uses[0].view->isDense() || !context.isHot(id))
    return false;
  View whole = *fill.uses[0].view;
  std::optional<std::pair<Numbers, Numbers>> box;
  for (Position other : llvm::drop_begin(storage.positions)) {
    for (const Use &use : schedule[other]->uses) {
      if (use.storage != id || !use.writes)
        continue;
      auto own = use.walk ? getBox(whole, *use.walk) : std::nullopt;
      if (!own || (box && box != own))
        return false;
      box = own;
    }
  }
  if (!box)
    return false;
  View overlapped = overlapBorders(whole, *box);
  int64_t count = 1;
  for (auto [size, stride] :
       llvm::zip_equal(overlapped.sizes, overlapped.strides))
    count += (size - 1) * stride;
  // Rows that overlap cannot be streamed, so the gain must be worth that.
  constexpr int64_t kLeastFactor = 2;
  if (count * kLeastFactor > storage.count)
    return false;

  StorageId smaller = schedule.allocate(id, count);
  Relocation relocation(schedule);
  relocation.remove(at);
  if (!relocation.add(id, smaller, Remap(whole, overlapped)))
    return false;
  OpBuilder builder(fill.op);
  Location location = fill.op->getLoc();
  Operation *refill = linalg::FillOp::create(builder, location, fill.fillValue,
                                             schedule.get(smaller).root);
  relocation.replace(at, refill);
  if (!relocation.tryApply()) {
    refill->erase();
    return false;
  }
  context.steps.push_back({Step::Kind::ShareBorders, location,
                           storage.size - schedule.get(smaller).size});
  return true;
}

bool shrink::shareBorders(Context &context) {
  bool changed = false;
  for (Position at : llvm::seq(context.schedule.size()))
    if (context.schedule[at] && context.schedule[at]->fillValue)
      changed |= tryShareBorders(context, at);
  return changed;
}
