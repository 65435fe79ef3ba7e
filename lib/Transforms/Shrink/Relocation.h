//===- Relocation.h - Moves buffers into views of another -------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_SHRINK_RELOCATION_H
#define IDEALLOC_LIB_TRANSFORMS_SHRINK_RELOCATION_H

#include "Schedule.h"

#include <map>

namespace idealloc::shrink {

/// An edit that has some local storages lie within another one, and removes the
/// moves between them.
class Relocation {
public:
  explicit Relocation(Schedule &schedule) : schedule(&schedule) {}

  void remove(Position move) { changed[move] = nullptr; }

  /// Puts `op` in the place of one that has been removed.
  void replace(Position at, mlir::Operation *op) {
    replacement = {at, schedule->describe(op)};
  }

  /// Sends the elements of `storage` to `target`. Fails if a use of it cannot
  /// follow, or if it has been sent elsewhere.
  bool add(StorageId storage, StorageId target, const Remap &remap);

  /// Also moves the node at `from` up to `to`.
  void hoist(Position from, Position to) {
    hoisted = {from, hoisted ? std::min(to, hoisted->second) : to};
  }

  /// Makes the edit and rewrites the IR, unless that does harm.
  bool tryApply();

private:
  Schedule *schedule;
  llvm::SmallDenseSet<StorageId> moved;
  std::optional<std::pair<Position, const Node *>> replacement;
  std::map<Position, const Node *> changed;
  std::optional<std::pair<Position, Position>> hoisted;
};

} // namespace idealloc::shrink

#endif // IDEALLOC_LIB_TRANSFORMS_SHRINK_RELOCATION_H
