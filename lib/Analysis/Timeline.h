//===- Timeline.h - Numbers the ops of a function ---------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_TIMELINE_H
#define IDEALLOC_LIB_ANALYSIS_TIMELINE_H

#include "idealloc/Analysis/Lifetimes.h"

#include <deque>
#include <limits>

namespace idealloc::analysis {

/// The times from `first` to `last`, both included. It starts empty.
struct Interval {
  Time first = std::numeric_limits<Time>::max();
  Time last = std::numeric_limits<Time>::min();

  bool isEmpty() const { return first > last; }
  void include(Interval other) {
    first = std::min(first, other.first);
    last = std::max(last, other.last);
  }
};

/// How an op runs its regions.
enum class Execution : uint8_t {
  /// Each at most once, in order.
  Once,
  /// One at a time, any number of times.
  Loop,
  /// At the same time, all ending when the op does.
  Parallel,
  /// In the background, until the op's token is awaited.
  Async,
  Unknown,
};

/// Says whether `op` runs at most one of its regions.
bool isChoice(mlir::Operation *op);

/// Gives each op a time such that a block comes after its dominators, and
/// records the loops: every way back to an earlier time, structured or not.
class Timeline {
public:
  struct Entry {
    mlir::Operation *op;
    /// The op and all that is in it.
    Interval span;
    /// The op that holds this one, or null in the function's own body.
    const Entry *parent;
    Execution kind;
    /// Says that every op that holds this one is `Once` or a `Loop`.
    bool isSequential;
  };

  /// `body` is that of a function, or of a parallel op as one thread sees it.
  Timeline(mlir::Region &body, const TargetHooks &hooks);

  /// In order of time. Functions nested in this one are not entered.
  const std::deque<Entry> &getEntries() const { return entries; }
  const Entry &lookup(mlir::Operation *op) const {
    return *entryOfOp.lookup(op);
  }
  Interval getSpan(mlir::Block *block) const;
  Interval getSpan(mlir::Region &region) const;
  /// Returns the op that starts or ends at `time`.
  const Entry &lookup(Time time) const { return *entryAtTime[time]; }
  /// Returns the blocks of `region` in order of time, if there are several.
  llvm::ArrayRef<mlir::Block *> getBlocks(mlir::Region &region) const;
  /// Returns when `value`, which is defined in the body, gets its value.
  Time getBirth(mlir::Value value) const;
  mlir::Region &getBody() const { return body; }

  /// Returns when a buffer needs its bytes, if it gets its contents at `birth`
  /// and is accessed during `accesses`. That takes in each loop that starts
  /// after the birth and holds an access, since the next trip may read again.
  /// O(log depth).
  Interval extendOverLoops(Interval accesses, Time birth) const;

private:
  struct Loop {
    Interval span;
    /// `jump` is a further ancestor, as in a skew-binary list.
    unsigned parent = 0, jump = 0, depth = 0;
  };

  void addRegion(mlir::Region &region, const Entry *parent);
  void addOp(mlir::Operation *op, const Entry *parent);
  Execution classify(mlir::Operation *op) const;
  void nestLoops();
  Interval getOutermostLoop(Time time, Time birth) const;

  mlir::Region &body;
  const TargetHooks &hooks;
  std::vector<const Entry *> entryAtTime;
  llvm::DenseMap<mlir::Region *, llvm::SmallVector<mlir::Block *>> blockOrders;
  std::deque<Entry> entries;
  llvm::DenseMap<mlir::Operation *, const Entry *> entryOfOp;
  Time now = 0;
  /// Loop 0 stands for the function.
  std::vector<Loop> loops;
  std::vector<unsigned> innermostLoop;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_TIMELINE_H
