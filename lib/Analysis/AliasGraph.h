//===- AliasGraph.h - Where each memref of a function may flow --*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_ALIASGRAPH_H
#define IDEALLOC_LIB_ANALYSIS_ALIASGRAPH_H

#include "Completion.h"

namespace idealloc::analysis {

class Callees;

/// Why the uses of a buffer cannot all be known.
struct Escape {
  enum class Kind : uint8_t {
    None,
    UnknownUse,
    UnknownRegion,
    NoWait,
    Stored,
    AddressTaken,
    Reallocated,
    KeptByCallee,
    UnseenCallee,
    Shape,
  };
  Kind kind = Kind::None;
  mlir::Operation *op = nullptr;

  explicit operator bool() const { return kind != Kind::None; }
  std::string describe() const;
};

/// What happens to a memref and to all that it may flow into.
struct Usage {
  void include(const Usage &other);

  Interval accesses;
  /// Every use and every definition of an alias.
  Interval mentions;
  /// If a buffer is allocated after this, it is still in use when its
  /// allocation runs again.
  Time allocatedBy = std::numeric_limits<Time>::max();
  Escape escape;
  /// Bit N % 64 is set if it may be result N of the function.
  uint64_t returned = 0;
  /// The alignment that some op takes for granted.
  Bytes alignment = 1;
  bool isFreed = false;
  /// It is freed through a value that may also be another buffer.
  bool isFreedIndirectly = false;
  bool changesMemorySpace = false;
  bool isUsedInBackground = false;
  /// Its address is compared, and not every such op is known to mean this
  /// buffer.
  bool isComparedIndirectly = false;
};

/// A read or write through a root or one of its views.
struct Access {
  mlir::OpOperand *operand;
  Interval span;
  /// The operand is all of the root, in the root's order.
  bool isWhole;
  bool isSequential;
  /// If set, this op is the access or a loop nest around it, and sets every
  /// element before it reads any. See `widenToNests`.
  mlir::Operation *nest = nullptr;
};

/// A memref that is not a view of another, together with its views.
struct Root {
  mlir::Value value;
  /// The roots that may be this one: selects, block arguments and the results
  /// of regions and calls.
  llvm::SmallVector<Root *, 1> successors, predecessors;
  /// It can be nothing but one of its predecessors.
  bool isClosed = false;
  /// No flow into it is from a part of a predecessor, or in another order.
  bool takesWholes = true;
  /// Its own accesses tell all: it has no successors, background work or deep
  /// views.
  bool isPlain = true;
  llvm::SmallVector<Access, 2> accesses;
  /// Ops that take its address, and when that is compared.
  llvm::SmallVector<mlir::Operation *, 0> addressQueries;
  Interval comparisons;
  /// When it, and not a successor, is accessed or passed on.
  Interval ownUses;
  Usage usage;
};

/// Adds to `reached` all that `start` leads to along `edges`, and visits what
/// is new.
template <typename EdgesT, typename VisitFn>
void flood(Root *start, EdgesT edges, llvm::DenseSet<Root *> &reached,
           VisitFn visit) {
  for (llvm::SmallVector<Root *> stack{start}; !stack.empty();) {
    Root *root = stack.pop_back_val();
    if (!reached.insert(root).second)
      continue;
    visit(root);
    llvm::append_range(stack, root->*edges);
  }
}

/// An op operand that frees or clones a root.
struct RootUse {
  mlir::OpOperand *operand;
  Root *root;
};

/// The roots of one function and the flow between them. BufferViewFlowAnalysis
/// would list each buffer's aliases, which is quadratic on a long chain, and it
/// records nothing about the ops that it does not know.
class AliasGraph {
public:
  AliasGraph(const Timeline &timeline, const Callees &callees);

  Root &getRoot(mlir::Value value) { return *getView(value).root; }
  /// Says whether `value` is all of its root, in the root's order.
  bool isWhole(mlir::Value value) { return getView(value).isWhole; }

  /// Their `usage` covers all that they may flow into.
  std::deque<Root> roots;
  std::vector<RootUse> frees, clones;

private:
  struct View {
    Root *root = nullptr;
    uint8_t depth = 0;
    bool isWhole = true;
    /// It has the root's aligned pointer.
    bool isUnshifted = true;
  };

  View getView(mlir::Value value);
  void addFlow(mlir::Value from, mlir::Value to, Time time);
  void addBlockArguments(mlir::Region &region);
  void addRegionFlows(const Timeline::Entry &entry);
  void addUse(mlir::OpOperand &operand, const Timeline::Entry &entry);
  bool addView(mlir::OpOperand &operand);
  void addAccess(mlir::OpOperand &operand, const Timeline::Entry &entry);
  mlir::Operation *findComparingCall(mlir::Value array);
  void addAddressQuery(mlir::OpOperand &operand, const Timeline::Entry &entry);
  void addCallArgument(mlir::OpOperand &operand, const Timeline::Entry &entry);
  void addOtherUse(mlir::OpOperand &operand, const Timeline::Entry &entry);
  void addEscape(mlir::OpOperand &operand, Escape::Kind kind);
  Interval getActiveSpan(Root &root, const Timeline::Entry &entry);
  void propagateUsage();

  const Timeline &timeline;
  const Callees &callees;
  Completion completion;
  llvm::DenseMap<mlir::Value, View> views;
  /// Operands that region control flow passes on.
  llvm::DenseSet<mlir::OpOperand *> forwarded;
  std::vector<std::pair<mlir::OpOperand *, mlir::Value>> pendingFlows;
  llvm::DenseMap<mlir::Value, mlir::Operation *> comparingCalls;
};

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_ALIASGRAPH_H
