//===- ReadThrough.cpp - Reads a source in place of its copy --------------===//

#include "Rules.h"

#include "Relocation.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// The copy equals its source for as long as neither is written.
static bool tryReadThrough(Context &context, Position at) {
  Schedule &schedule = context.schedule;
  const Use &source = schedule[at]->uses[0], &copy = schedule[at]->uses[1];
  const Storage &storage = schedule.get(copy.storage);
  if (!storage.isLocal() || !copy.isOneToOne() || !source.walk ||
      source.storage == copy.storage || storage.getFirst() != at ||
      schedule.isWritten(copy.storage, at + 1, storage.getLast()) ||
      !context.isHot(copy.storage) ||
      schedule.isWritten(source.storage, at + 1, storage.getLast()))
    return false;
  Step step{Step::Kind::ReadThrough, schedule[at]->op->getLoc(), storage.size};
  Relocation relocation(schedule, at);
  if (!relocation.add(copy.storage, source.storage,
                      Remap(*copy.walk, *source.walk)) ||
      !relocation.tryApply())
    return false;
  context.steps.push_back(step);
  return true;
}

bool shrink::readThrough(Context &context) {
  bool changed = false;
  for (Position at : llvm::seq(context.schedule.size()))
    if (context.schedule[at] && context.schedule[at]->isMove)
      changed |= tryReadThrough(context, at);
  return changed;
}
