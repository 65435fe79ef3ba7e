//===- Reorder.cpp - Keeps idle buffers away from the peak ----------------===//

#include "Rules.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// The most nodes that move together, and the furthest that they go. Both keep
/// the time linear in the length of the block.
constexpr size_t kMaxMoved = 48, kMaxDistance = 1024;

namespace {
/// Moves some nodes of a stretch to one end of it, and leaves the rest in
/// order. Sinking and hoisting are mirror images, so `line` lists the positions
/// in the direction of the move.
class Shift {
public:
  Shift(Schedule &schedule, Position from, Position to) : schedule(schedule) {
    for (Position at = std::min(from, to); at <= std::max(from, to); ++at)
      if (schedule[at])
        line.push_back(at);
    if (from > to)
      std::reverse(line.begin(), line.end());
  }

  /// Moves the `seeds`, and each node that they could not pass.
  bool tryMove(const DenseSet<Position> &seeds);

private:
  Schedule &schedule;
  SmallVector<Position> line;
};
} // namespace

bool Shift::tryMove(const DenseSet<Position> &seeds) {
  Hazards hazards(schedule);
  SmallVector<const Node *> staying, moving;
  for (Position at : line) {
    const Node *node = schedule[at];
    bool moves = seeds.contains(at) || hazards.conflictsWith(*node);
    (moves ? moving : staying).push_back(node);
    if (moves)
      hazards.add(*node);
    if (moving.size() > kMaxMoved)
      return false;
  }
  Edit edit;
  for (auto [at, node] :
       llvm::zip_equal(line, llvm::concat<const Node *>(staying, moving)))
    if (schedule[at] != node)
      edit.emplace_back(at, node);
  if (edit.empty() || !schedule.tryEdit(edit))
    return false;
  auto [first, last] = std::minmax(edit.front().first, edit.back().first);
  schedule.updateOrder(first, last);
  return true;
}

/// Adds the uses of each local storage that only the `seeds` keep alive on the
/// side that they move to. Says whether there were any.
static bool widen(const Schedule &schedule, DenseSet<Position> &seeds,
                  bool sinks) {
  size_t before = seeds.size();
  for (Position at : SmallVector<Position>(seeds.begin(), seeds.end())) {
    for (const Use &use : schedule[at]->uses) {
      const Storage &storage = schedule.get(use.storage);
      if (storage.isLocal() &&
          (sinks ? storage.getLast() : storage.getFirst()) == at &&
          storage.positions.size() <= kMaxMoved)
        seeds.insert_range(storage.positions);
    }
  }
  // The terminator stays.
  seeds.erase(schedule.size() - 1);
  return seeds.size() > before;
}

/// Tries to close the stretch before `positions[index]` in which a storage is
/// idle.
static bool tryClose(Schedule &schedule, ArrayRef<Position> positions,
                     size_t index, bool sinks) {
  // Each further round takes along what would otherwise be live for longer.
  constexpr int kMaxRounds = 6;
  Position before = positions[index - 1], after = positions[index];
  ArrayRef<Position> own =
      sinks ? positions.take_front(index) : positions.drop_front(index);
  if (own.size() > kMaxMoved)
    return false;
  DenseSet<Position> seeds(own.begin(), own.end());
  for (int round = 0; round < kMaxRounds && seeds.size() <= kMaxMoved;
       ++round) {
    Position from =
        sinks ? *llvm::min_element(seeds) : *llvm::max_element(seeds);
    Position to = sinks ? after - 1 : before + 1;
    if (std::max(from, to) - std::min(from, to) > kMaxDistance)
      return false;
    if (Shift(schedule, from, to).tryMove(seeds))
      return true;
    if (!widen(schedule, seeds, sinks))
      return false;
  }
  return false;
}

bool shrink::reorder(Context &context) {
  // A buffer that is this much smaller than the limit is not worth a try.
  constexpr Bytes kLeastShare = 64;
  Schedule &schedule = context.schedule;
  bool changed = false;
  for (StorageId id : llvm::seq(schedule.getNumStorages())) {
    const Storage &storage = schedule.get(id);
    if (!storage.isLocal() || storage.size < context.limit / kLeastShare)
      continue;
    for (size_t index = 1; index < storage.positions.size(); ++index) {
      auto positions = storage.positions;
      if (positions[index] <= positions[index - 1] + 1 ||
          !schedule.isOver(context.limit, positions[index - 1] + 1,
                           positions[index] - 1))
        continue;
      Location location = storage.root.getLoc();
      if (tryClose(schedule, positions, index, /*sinks=*/true) ||
          tryClose(schedule, positions, index, /*sinks=*/false)) {
        context.steps.push_back({Step::Kind::Reorder, location, storage.size});
        changed = true;
      }
    }
  }
  return changed;
}
