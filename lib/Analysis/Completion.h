//===- Completion.h - When an access is over --------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_COMPLETION_H
#define IDEALLOC_LIB_ANALYSIS_COMPLETION_H

#include "Timeline.h"

namespace idealloc::analysis {

/// The time in which the memory accesses of an op may happen.
struct Activity {
  Interval span;
  /// A buffer allocated after this time could be allocated again before the
  /// accesses end.
  Time allocatedBy = std::numeric_limits<Time>::max();
  /// If set, there is no telling when, because of this op.
  mlir::Operation *obstacle = nullptr;
  bool isInBackground = false;
};

/// Matches background work with the waits that are certain to follow it.
class Completion {
public:
  explicit Completion(const Timeline &timeline);

  /// Says whether `op` hands back a token for work that goes on after it.
  static bool hasToken(mlir::Operation *op);
  static bool isDmaStart(mlir::Operation *op);
  static bool isDmaWait(mlir::Operation *op);

  Activity getActivity(const Timeline::Entry &entry) const;

private:
  mlir::Operation *findTokenWait(mlir::Operation *op) const;
  mlir::Operation *findGroupWait(mlir::Operation *add) const;

  const Timeline &timeline;
  /// For each op with a token, a later op that cannot end before it does.
  llvm::DenseMap<mlir::Operation *, mlir::Operation *> waits;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_COMPLETION_H
