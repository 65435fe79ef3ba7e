//===- Barriers.h - Lifetimes in memory that threads share ------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_BARRIERS_H
#define IDEALLOC_LIB_ANALYSIS_BARRIERS_H

#include "Timeline.h"

namespace idealloc::analysis {

/// Says whether all threads of a GPU workgroup run `function` and see the same
/// bytes of an allocation in `space`.
bool isSharedByThreads(mlir::FunctionOpInterface function,
                       mlir::Attribute space);

/// One thread may be far ahead of another, so a shared buffer is in use until
/// all have passed a barrier.
class Barriers {
public:
  explicit Barriers(const Timeline &timeline);

  /// Extends `life` to a barrier that follows all of it on every path. Fails if
  /// a thread could run the allocation at `birth` again before that.
  std::optional<Interval> extend(Interval life, Time birth) const;

private:
  const Timeline &timeline;
  /// The times of the barriers that are right in each block.
  llvm::DenseMap<mlir::Block *, llvm::SmallVector<Time>> times;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_BARRIERS_H
