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

/// The largest alignment that a buffer or an arena may have.
inline constexpr Bytes kMaxAlignment = Bytes(1) << 32;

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
  /// Plan `memref.alloca`s too.
  bool allocas = false;
  /// Plan each run-time size that the caller of an entry point can work out
  /// from the arguments.
  bool callerSizes = false;
  /// Buffers that no path needs together may share bytes.
  bool sharePaths = true;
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
  /// The op that it ends with, if other ops can go right after that.
  mlir::Operation *end = nullptr;
};

/// A `memref.alloc`, `memref.alloca`, `gpu.alloc` or `bufferization.clone` that
/// can be planned.
struct Allocation {
  mlir::Operation *op = nullptr;
  Bytes size = 0;
  Bytes alignment = 1;
  std::optional<Bytes> pin = std::nullopt;
  llvm::SmallVector<Life, 1> lives;
  /// Ops that take its address only to compare it. Lifetimes do not cover them,
  /// so the rewrite gives them a number that is unique to this allocation.
  llvm::SmallVector<mlir::Operation *, 0> addressQueries;
  /// Says that it shares a pool of slots with a buffer that is carried round a
  /// loop. Its lives are then the first slots of the pool, one more than it has
  /// `holders`, and each time it runs it takes one that no holder has.
  bool rotates = false;
  /// The memrefs that may be in the pool and are still needed when it runs.
  llvm::SmallVector<mlir::Value, 0> holders;
  /// Unset for the later lives of an allocation that tiers have spread over
  /// several arenas.
  bool hasFirstLife = true;
};

/// Who allocates an arena.
enum class Heap : uint8_t { Host, Device, HostShared };

/// A parallel loop whose induction variable `index` takes `trips` values.
struct ThreadLoop {
  mlir::Value index;
  int64_t first = 0, step = 1, trips = 0;
};

/// The body of a parallel op. Each run of it needs an arena of its own.
struct ParallelBody {
  mlir::Block *block = nullptr;
  /// If known, all the parallel loops around it.
  std::optional<llvm::SmallVector<ThreadLoop, 2>> loops = std::nullopt;
  /// When it may run, in the function's time.
  Time lower = 0, upper = 0;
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
  Heap heap = Heap::Host;
  /// Set if the allocations are private to a parallel body. Their times count
  /// from its start.
  std::optional<ParallelBody> body = std::nullopt;
  /// All threads of a GPU workgroup use this arena.
  bool isSharedByThreads = false;
  /// The program frees some of the allocations.
  bool isFreed = true;
  /// The memrefs through which a rotating buffer reaches a holder.
  std::vector<mlir::Value> carriers = {};

  bool isScaled() const { return !scale.empty(); }
  /// Says whether it is the function's one arena for its memory space, which
  /// lives where the `arena` option says.
  bool isMain() const { return !isScaled() && heap == Heap::Host && !body; }
};

struct SkippedAllocation {
  mlir::Operation *op = nullptr;
  /// Completes "not planned: ...".
  std::string reason;
  /// Its size, if that is static.
  std::optional<Bytes> size = std::nullopt;
  /// It is an arena of an earlier run, or an alloca that nobody asked to plan.
  bool isIntended = false;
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
  /// Unplanned clones of planned buffers, or of arguments that may be such.
  /// Canonicalization may replace a clone by its source, also after inlining,
  /// so the rewrite makes each an alloc and a copy.
  std::vector<mlir::Operation *> clones;
  std::vector<CallSite> calls;
};

/// Returns how many elements lie between the start of a static, strided `type`
/// and its end, with `kMaxBytes + 1` for more than the limit.
std::optional<int64_t> countSpannedElements(mlir::MemRefType type);

/// Says whether `function` may hand control back to its caller before it ends.
bool isCoroutine(mlir::FunctionOpInterface function);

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
