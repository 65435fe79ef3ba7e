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
/// A move or an elementwise op, all of whose source may come to lie in its
/// destination. A move then goes away, and another op works in place.
class Destination {
public:
  Destination(Context &context, Position at, size_t input = 0)
      : context(context), schedule(context.schedule), at(at),
        source(schedule[at]->uses[input]), target(schedule[at]->uses.back()) {}

  /// Adds the move, with the longest chain before it that can follow and has at
  /// most `maxChain` storages. Returns the length of that, or 0.
  size_t addTo(Relocation &relocation, size_t maxChain);
  Step getStep() const {
    return {Step::Kind::WriteInPlace, schedule[at]->op->getLoc(),
            schedule.get(source.storage).size};
  }

private:
  bool isFree(Position first, Position last, bool ofWrites,
              std::optional<Position> &fill) const;
  bool addChain(Relocation &relocation, ArrayRef<StorageId> chain);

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
bool Destination::addChain(Relocation &relocation, ArrayRef<StorageId> chain) {
  Position first = schedule.get(chain.back()).getFirst();
  std::optional<Position> fill;
  if (!isFree(first, at, /*ofWrites=*/false, fill))
    return false;
  Relocation more = relocation;
  if (schedule[at]->isMove)
    more.remove(at);
  Remap remap(*source.walk, *target.walk);
  for (StorageId storage : chain)
    if (!more.add(storage, target.storage, remap))
      return false;
  if (fill)
    more.hoist(*fill, first);
  relocation = std::move(more);
  return true;
}

size_t Destination::addTo(Relocation &relocation, size_t maxChain) {
  const Storage &storage = schedule.get(source.storage);
  if (!storage.isLocal() || !source.isOneToOne() || !target.walk ||
      target.walk->hasRepeats() || source.storage == target.storage ||
      storage.getFirst() == at ||
      !(context.isHot(source.storage) || context.isHot(target.storage)))
    return 0;
  // If the source is read later, both must keep their values until then.
  std::optional<Position> none;
  if (schedule.isWritten(source.storage, at + 1, storage.getLast()) ||
      !isFree(at, storage.getLast(), /*ofWrites=*/true, none))
    return 0;

  // Were only the last op of a chain in place to move, its input and the
  // destination would be live together.
  SmallVector<StorageId> chain{source.storage};
  for (size_t length = 0; length < chain.size() && chain.size() < maxChain;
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
    if (addChain(relocation, chain))
      break;
  return chain.size();
}

/// The parts of a concat go together, as the first alone would only make the
/// destination live earlier. No two of them overlap, since each checks that no
/// other node touches its target. Their sources must be their own, too.
static bool writeAllParts(Context &context, Position first) {
  constexpr size_t kMaxParts = 64;
  Schedule &schedule = context.schedule;
  StorageId target = schedule[first]->uses[1].storage;
  if (!schedule.get(target).isKnown())
    return false;
  Relocation relocation(schedule);
  SmallVector<Step> steps;
  for (Position at : schedule.get(target).positions) {
    const Node &node = *schedule[at];
    if (at < first || !node.isMove || node.uses[1].storage != target ||
        schedule.get(node.uses[0].storage).getLast() != at ||
        steps.size() == kMaxParts)
      continue;
    if (Destination part(context, at); part.addTo(relocation, kMaxChain))
      steps.push_back(part.getStep());
    else if (at == first)
      return false;
  }
  if (steps.size() < 2 || !relocation.tryApply())
    return false;
  llvm::append_range(context.steps, steps);
  return true;
}

static bool writeOne(Context &context, Position at, size_t input = 0) {
  for (size_t maxChain : {kMaxChain, size_t(1)}) {
    Destination destination(context, at, input);
    Relocation relocation(context.schedule);
    Step step = destination.getStep();
    size_t length = destination.addTo(relocation, maxChain);
    if (length > 0 && relocation.tryApply()) {
      context.steps.push_back(step);
      return true;
    }
    if (length <= 1)
      break;
  }
  return false;
}

/// The planner works in place only between whole buffers of one order. For any
/// other elementwise op at a peak, an input that dies takes the output's
/// layout.
static bool writeOverInput(Context &context, Position at) {
  Schedule &schedule = context.schedule;
  const Node &node = *schedule[at];
  if (!isa<linalg::LinalgOp>(node.op) || !node.isNest || node.uses.empty() ||
      schedule.getLoad(at) <= context.limit ||
      schedule.getLoad(at) < schedule.getLive(at))
    return false;
  const Use &output = node.uses.back();
  auto isOutput = [&](const Use &use) {
    return use.writes || use.storage == output.storage;
  };
  if (!output.writes || output.reads ||
      llvm::count_if(node.uses, isOutput) != 1 ||
      !schedule.get(output.storage).isKnown())
    return false;
  for (auto [index, input] : llvm::enumerate(llvm::drop_end(node.uses))) {
    auto isAlike = [&, &input = input](const Use &use) {
      return use.storage != input.storage || use.walk == input.walk;
    };
    if (input.isOneToOne() && schedule.get(input.storage).getLast() == at &&
        llvm::all_of(node.uses, isAlike) && writeOne(context, at, index))
      return true;
  }
  return false;
}

bool shrink::writeInPlace(Context &context) {
  bool changed = false;
  for (Position at : llvm::seq(context.schedule.size())) {
    if (const Node *node = context.schedule[at])
      changed |= node->isMove
                     ? writeAllParts(context, at) || writeOne(context, at)
                     : writeOverInput(context, at);
  }
  return changed;
}
