//===- ReadThrough.cpp - Reads a source in place of its copy --------------===//

#include "Rules.h"

#include "Relocation.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// Says whether no reader of `storage` would take longer steps in its innermost
/// loop.
static bool isAsFast(const Schedule &schedule, StorageId storage,
                     const Remap &remap) {
  return llvm::all_of(
      llvm::drop_begin(schedule.get(storage).positions), [&](Position at) {
        return llvm::all_of(schedule[at]->uses, [&](const Use &use) {
          if (use.storage != storage)
            return true;
          std::optional<View> walk =
              use.walk ? remap.apply(*use.walk) : std::nullopt;
          for (size_t loop = walk ? walk->sizes.size() : 0; loop-- > 0;)
            if (walk->sizes[loop] > 1)
              return walk->strides[loop] <= use.walk->strides[loop];
          return walk.has_value();
        });
      });
}

/// The copy equals its source for as long as neither is written.
static bool tryReadThrough(Context &context, Position at, bool alsoIfFast) {
  Schedule &schedule = context.schedule;
  const Use &source = schedule[at]->uses[0], &copy = schedule[at]->uses[1];
  const Storage &storage = schedule.get(copy.storage);
  if (!storage.isLocal() || !copy.isOneToOne() || !source.walk ||
      source.storage == copy.storage || storage.getFirst() != at ||
      schedule.isWritten(copy.storage, at + 1, storage.getLast()) ||
      storage.getLast() == at)
    return false;
  Remap remap(*copy.walk, *source.walk);
  if (!(context.isHot(copy.storage) ||
        (alsoIfFast && isAsFast(schedule, copy.storage, remap))) ||
      schedule.isWritten(source.storage, at + 1, storage.getLast()))
    return false;
  Step step{Step::Kind::ReadThrough, schedule[at]->op->getLoc(), storage.size};
  Relocation relocation(schedule);
  relocation.remove(at);
  if (!relocation.add(copy.storage, source.storage, remap) ||
      !relocation.tryApply())
    return false;
  context.steps.push_back(step);
  return true;
}

bool shrink::readThrough(Context &context, bool alsoIfFast) {
  bool changed = false;
  // Backwards, each copy of a copy is judged by the ops that read it in the
  // end.
  for (Position at : llvm::reverse(llvm::seq(context.schedule.size())))
    if (context.schedule[at] && context.schedule[at]->isMove)
      changed |= tryReadThrough(context, at, alsoIfFast);
  return changed;
}
