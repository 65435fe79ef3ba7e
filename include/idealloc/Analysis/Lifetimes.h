//===- Lifetimes.h - From IR to packing problems ----------------*- C++ -*-===//
//
// The analysis changes no IR. What it returns points into the IR, and is valid
// until something other than the rewrite changes the function.
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_ANALYSIS_LIFETIMES_H
#define IDEALLOC_ANALYSIS_LIFETIMES_H

#include "idealloc/Planner/Problem.h"
#include "mlir/IR/BuiltinTypes.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/FunctionInterfaces.h"

#include <functional>
#include <memory>

namespace idealloc {

struct ElementLayout {
  /// The distance between two elements of an array.
  Bytes size = 0;
  Bytes alignment = 1;
};

/// What a downstream compiler knows about its own types and ops. The functions
/// may be called from several threads.
struct TargetHooks {
  /// Overrides the layout that the LLVM lowering gives to an element type.
  std::function<std::optional<ElementLayout>(mlir::Type)> getElementLayout =
      nullptr;
  /// Says that the regions of an op run one at a time, any number of times, and
  /// have ended when the op does.
  std::function<bool(mlir::Operation *)> isSequential = nullptr;
};

struct LifetimeOptions {
  /// A buffer that is fully overwritten starts a new life.
  bool splitRanges = true;
  /// An elementwise op may write over an input that dies there.
  bool inPlace = true;
  /// Plan sizes that are multiples of one run-time value.
  bool scaledArenas = true;
  /// The client records offsets and leaves the allocations in the IR. Then each
  /// gets one life, and nothing relies on the rewrite.
  bool keepsAllocations = false;
  /// How far the bound of a dynamic size may be above twice its least value.
  Bytes boundSlack = 1 << 20;
  TargetHooks hooks = {};
};

/// A stretch of time in which an allocation needs its contents.
struct Life {
  Time lower = 0;
  Time upper = 0;
  /// Its buffer in the arena's problem. Lives that hand over in place share
  /// one.
  size_t slot = 0;
  /// The operands that belong to this life. The first life has all the rest.
  llvm::SmallVector<mlir::OpOperand *, 0> uses;
};

/// A `memref.alloc` or `bufferization.clone` that can be planned.
struct Allocation {
  mlir::Operation *op = nullptr;
  Bytes size = 0;
  Bytes alignment = 1;
  std::optional<Bytes> pin = std::nullopt;
  llvm::SmallVector<Life, 1> lives;
  /// Ops that take its address only to compare it. Lifetimes do not cover them,
  /// so the rewrite gives them a number that is unique to this allocation.
  llvm::SmallVector<mlir::Operation *, 0> addressQueries;
};

/// The allocations of one function that share an arena.
struct ArenaContents {
  /// Null for the default memory space.
  mlir::Attribute memorySpace;
  /// If not empty, all sizes are multiplied by the product of these values,
  /// which are defined before the first allocation.
  llvm::SmallVector<mlir::Value, 1> scale;
  /// For a scaled arena, the last op that needs it, in the block of its
  /// allocations. Null if it is needed until the function returns.
  mlir::Operation *lastUser = nullptr;
  /// The largest alignment of any buffer, which the arena itself needs.
  Bytes alignment = 1;
  /// In program order.
  std::vector<Allocation> allocations;
  Problem problem;

  bool isScaled() const { return !scale.empty(); }
};

struct SkippedAllocation {
  mlir::Operation *op = nullptr;
  /// Completes "not planned: ...".
  std::string reason;
};

/// An operand of a dealloc that may be a planned buffer.
struct PlannedFree {
  mlir::OpOperand *operand = nullptr;
  /// If false, it may also be an unplanned one, which must still be freed.
  bool isCertain = true;
};

struct CallSite {
  mlir::CallOpInterface op;
  Time time = 0;
  /// Nothing else in the function runs during the call.
  bool isSequential = true;
};

struct FunctionLifetimes {
  mlir::FunctionOpInterface function;
  std::vector<ArenaContents> arenas;
  std::vector<SkippedAllocation> skipped;
  std::vector<PlannedFree> frees;
  /// Unplanned clones of planned buffers. Canonicalization may replace a clone
  /// by its source, so the rewrite makes each an alloc and a copy.
  std::vector<mlir::Operation *> clones;
  std::vector<CallSite> calls;
};

/// Returns how many elements lie between the start of a static, strided `type`
/// and its end, with `kMaxBytes + 1` for more than the limit.
std::optional<int64_t> countSpannedElements(mlir::MemRefType type);

/// Finds the buffers of functions and when each needs its bytes. An allocation
/// is planned only if every use of every alias is understood. Linear in the IR.
class LifetimeAnalysis {
public:
  /// It reads the bodies of the functions in `root` and no others, so `root`
  /// can be a module, or one function while other threads change its siblings.
  explicit LifetimeAnalysis(mlir::Operation *root,
                            LifetimeOptions options = {});
  ~LifetimeAnalysis();

  /// May be called from several threads. Fails, with a diagnostic, only if one
  /// of idealloc's attributes is malformed.
  mlir::FailureOr<FunctionLifetimes>
  analyze(mlir::FunctionOpInterface function) const;

private:
  struct Impl;
  std::unique_ptr<Impl> impl;
};

} // namespace idealloc

#endif // IDEALLOC_ANALYSIS_LIFETIMES_H
