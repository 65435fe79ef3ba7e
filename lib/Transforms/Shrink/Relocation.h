//===- Relocation.h - Moves buffers into views of another -------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_RELOCATION_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_RELOCATION_H

#include "Schedule.h"

#include <map>

namespace idealloc::shrink {

/// An edit that has some local storages lie within another one, and removes the
/// move between them.
class Relocation {
public:
  Relocation(Schedule &schedule, Position move)
      : schedule(schedule), move(move) {}

  /// Sends the elements of `storage` to `target`. Fails, with no change, if
  /// some use of it cannot follow.
  bool add(StorageId storage, StorageId target, const Remap &remap);

  /// Also moves the node at `from` up to `to`.
  void hoist(Position from, Position to) { hoisted = {from, to}; }

  /// Makes the edit and rewrites the IR, unless that does harm.
  bool tryApply();

private:
  Schedule &schedule;
  Position move;
  std::map<Position, const Node *> changed;
  std::optional<std::pair<Position, Position>> hoisted;
};

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_RELOCATION_H
