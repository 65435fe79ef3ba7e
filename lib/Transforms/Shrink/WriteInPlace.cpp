//===- WriteInPlace.cpp - Writes pads, concats and copies in place --------===//

#include "Rules.h"

#include "Relocation.h"
#include "mlir/Dialect/Linalg/IR/Linalg.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// How many elementwise ops before a move may work in its destination.
constexpr size_t kMaxChain = 24;

namespace {
/// A move, all of whose source may come to lie in its destination.
class Destination {
public:
  Destination(Context &context, Position at)
      : context(context), schedule(context.schedule), at(at),
        source(schedule[at]->uses[0]), target(schedule[at]->uses[1]) {}

  bool tryWrite();

private:
  bool isFree(Position first, Position last, bool ofWrites,
              std::optional<Position> &fill) const;
  bool tryChain(ArrayRef<StorageId> chain);

  Context &context;
  Schedule &schedule;
  Position at;
  const Use &source, &target;
};
} // namespace

/// Says whether no node from `first` to `last`, but the move, touches the
/// target, or only whether none writes it. A fill that starts the life of the
/// destination does not count, as it can go earlier; it is put in `fill`.
bool Destination::isFree(Position first, Position last, bool ofWrites,
                         std::optional<Position> &fill) const {
  const Storage &storage = schedule.get(target.storage);
  if (!storage.isKnown()) {
    Hazards hazards(schedule);
    Node write;
    write.op = schedule[at]->op;
    write.uses.push_back(target);
    hazards.add(write);
    for (Position other = first; other <= last; ++other)
      if (other != at && schedule[other] &&
          hazards.conflictsWith(*schedule[other]))
        return false;
    return true;
  }
  for (Position other : storage.positions) {
    if (other < first || other > last || other == at)
      continue;
    const Node &node = *schedule[other];
    if (other < at && other == storage.getFirst() && node.fillValue &&
        node.producers.empty()) {
      fill = other;
      continue;
    }
    for (const Use &use : node.uses)
      if (use.storage == target.storage && (use.writes || !ofWrites) &&
          !(use.view && areDisjoint(*use.view, *target.view)))
        return false;
  }
  return true;
}

/// Each storage of `chain` is computed in place from the next.
bool Destination::tryChain(ArrayRef<StorageId> chain) {
  Position first = schedule.get(chain.back()).getFirst();
  std::optional<Position> fill;
  if (!isFree(first, at, /*ofWrites=*/false, fill))
    return false;
  Relocation relocation(schedule, at);
  Remap remap(*source.walk, *target.walk);
  for (StorageId storage : chain)
    if (!relocation.add(storage, target.storage, remap))
      return false;
  if (fill)
    relocation.hoist(*fill, first);
  Step step{Step::Kind::WriteInPlace, schedule[at]->op->getLoc(),
            schedule.get(source.storage).size};
  if (!relocation.tryApply())
    return false;
  context.steps.push_back(step);
  return true;
}

bool Destination::tryWrite() {
  const Storage &storage = schedule.get(source.storage);
  if (!storage.isLocal() || !source.isOneToOne() || !target.walk ||
      target.walk->hasRepeats() || source.storage == target.storage ||
      storage.getFirst() == at || !context.isHot(source.storage))
    return false;
  // If the source is read later, both must keep their values until then.
  std::optional<Position> none;
  if (schedule.isWritten(source.storage, at + 1, storage.getLast()) ||
      !isFree(at, storage.getLast(), /*ofWrites=*/true, none))
    return false;

  // Were only the last op of a chain in place to move, its input and the
  // destination would be live together.
  SmallVector<StorageId> chain{source.storage};
  for (size_t length = 0; length < chain.size() && length < kMaxChain;
       ++length) {
    Position birth = schedule.get(chain.back()).getFirst();
    schedule.forEachInPlace(
        *schedule[birth], [&](StorageId output, StorageId input) {
          const Storage &own = schedule.get(input);
          if (chain.size() == length + 1 && output == chain.back() &&
              own.getLast() == birth && own.getFirst() < birth)
            chain.push_back(input);
        });
  }
  for (; !chain.empty(); chain.pop_back())
    if (tryChain(chain))
      return true;
  return false;
}

bool shrink::writeInPlace(Context &context) {
  bool changed = false;
  for (Position at : llvm::seq(context.schedule.size()))
    if (context.schedule[at] && context.schedule[at]->isMove)
      changed |= Destination(context, at).tryWrite();
  return changed;
}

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
