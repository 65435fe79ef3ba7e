//===- Normalize.cpp - One value to a buffer, and no dead ops -------------===//

#include "Rules.h"

#include "mlir/Dialect/Linalg/IR/Linalg.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// Bufferization puts several values in one buffer. Apart, each can be moved or
/// removed on its own, and the planner shares their bytes again.
static void split(Schedule &schedule, StorageId id) {
  auto positions = schedule.get(id).positions;
  positions.erase(llvm::unique(positions), positions.end());
  auto getUses = [&](Position at) {
    return llvm::make_filter_range(
        schedule[at]->uses, [id](const Use &use) { return use.storage == id; });
  };
  auto startsLife = [&](Position at) {
    auto writes =
        llvm::make_filter_range(getUses(at), std::mem_fn(&Use::writes));
    return llvm::hasSingleElement(writes) && writes.begin()->overwrites();
  };
  if (positions.empty() ||
      llvm::none_of(llvm::drop_begin(positions), startsLife) ||
      !llvm::all_of(positions, [&](Position at) {
        return llvm::all_of(
            getUses(at), [](const Use &use) { return use.view.has_value(); });
      }))
    return;

  // Going backwards, the last life keeps the storage, which may be returned.
  StorageId current = id;
  for (Position at : llvm::reverse(positions)) {
    StorageId earlier = at != positions.front() && startsLife(at)
                            ? schedule.allocate(id)
                            : current;
    Node &node = schedule.copy(*schedule[at]);
    for (Use &use : node.uses)
      if (use.storage == id)
        use.storage = use.writes ? current : earlier;
    schedule.force({{at, &node}});
    schedule.updateOperands(at);
    current = earlier;
  }
}

/// `cse` leaves one fill or one broadcast of a bias, which is then copied into
/// each accumulator. Making it again in each is less work than the copy.
static void fillCopies(Context &context, StorageId id) {
  Schedule &schedule = context.schedule;
  const Storage &storage = schedule.get(id);
  Position birth = storage.getFirst();
  const Node &first = *schedule[birth];
  bool isBroadcast = first.isMove && first.uses[1].storage == id &&
                     first.uses[1].isOneToOne() && first.uses[0].walk &&
                     first.uses[0].walk->hasRepeats() &&
                     !schedule.get(first.uses[0].storage).isLocal();
  if (!isBroadcast && !(first.fillValue && first.uses[0].covers))
    return;
  Position checked = birth;
  for (Position at : llvm::to_vector(llvm::drop_begin(storage.positions))) {
    const Node &node = *schedule[at];
    if (schedule.isWritten(id, at, at) ||
        (isBroadcast && schedule.isWritten(first.uses[0].storage,
                                           std::exchange(checked, at), at)))
      return;
    if (!node.isMove || !node.uses[1].map.isPermutation() || !node.uses[0].view)
      continue;
    Operation *move = node.op;
    if (first.fillValue) {
      OpBuilder builder(move);
      schedule.updateNode(
          at, linalg::FillOp::create(builder, move->getLoc(), first.fillValue,
                                     node.uses[1].operand->get()));
      context.steps.push_back({Step::Kind::Fill, move->getLoc(), storage.size});
      move->erase();
    } else if (auto view = Remap(*first.uses[1].walk, *first.uses[0].walk)
                               .apply(*node.uses[0].view)) {
      Node &direct = schedule.copy(node);
      schedule.setView(direct, direct.uses[0], first.uses[0].storage, *view);
      schedule.force({{at, &direct}});
      schedule.updateOperands(at);
      context.steps.push_back({Step::Kind::Fill, move->getLoc(), storage.size});
    }
  }
}

static void dropDeadOps(Context &context) {
  Schedule &schedule = context.schedule;
  for (Position at : llvm::reverse(llvm::seq(schedule.size()))) {
    const Node *node = schedule[at];
    Bytes bytes = 0;
    auto isDead = [&](const Use &use) {
      const Storage &storage = schedule.get(use.storage);
      bytes += use.writes ? storage.size : 0;
      return !use.writes || (storage.isLocal() && storage.getLast() == at);
    };
    if (!node || !node->isNest || !llvm::all_of(node->uses, isDead))
      continue;
    context.steps.push_back({Step::Kind::Drop, node->op->getLoc(), bytes});
    schedule.erase(at);
  }
}

void shrink::splitLives(Schedule &schedule) {
  for (StorageId id : llvm::seq(schedule.getNumStorages()))
    if (schedule.get(id).isKnown())
      split(schedule, id);
}

void shrink::dropWaste(Context &context) {
  Schedule &schedule = context.schedule;
  for (StorageId id : llvm::seq(schedule.getNumStorages()))
    if (schedule.get(id).isKnown() && !schedule.get(id).positions.empty())
      fillCopies(context, id);
  dropDeadOps(context);
}
