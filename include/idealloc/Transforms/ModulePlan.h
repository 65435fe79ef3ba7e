//===- ModulePlan.h - Plans for all functions -------------------*- C++ -*-===//

#ifndef IDEALLOC_TRANSFORMS_MODULEPLAN_H
#define IDEALLOC_TRANSFORMS_MODULEPLAN_H

#include "idealloc/Analysis/Lifetimes.h"
#include "idealloc/Planner/Planner.h"
#include "idealloc/Report/Report.h"

namespace idealloc {

/// Where an arena lives.
enum class ArenaKind : uint8_t {
  /// A `memref.alloc` for each activation, freed on every way out.
  Alloc,
  Alloca,
  /// One `memref.global` for each memory space. Not re-entrant.
  Global,
  /// A trailing argument for each memory space.
  Argument,
};

struct MemorySpaceOptions {
  std::optional<Bytes> capacity = std::nullopt;
  /// A power of two that every buffer is aligned to.
  Bytes alignment = 1;
  /// The address of an `ArenaKind::Argument` arena.
  Bytes startAddress = 0;
  /// The size of a bank, or 0 if there are none.
  Bytes bankSize = 0;
};

/// What the rewrite does beyond placing the buffers.
struct RewriteOptions {
  /// Overwrite each buffer when its life ends.
  bool poison = false;
  /// Keep LLVM from seeing that two views share a base. This needs the LLVM
  /// dialect to be loaded.
  bool opaqueViews = false;
};

struct ModuleOptions {
  LifetimeOptions lifetimes = {};
  /// With no thread pool of its own, it gets that of the context.
  PlannerOptions planner = {};
  ArenaKind arena = ArenaKind::Alloc;
  /// Is given null for the default memory space.
  std::function<MemorySpaceOptions(mlir::Attribute)> getMemorySpaceOptions =
      nullptr;
  /// Fail if any allocation stays.
  bool strict = false;
  RewriteOptions rewrite = {};
  /// Unset it to plan only for the sizes. Errors are still emitted.
  bool warns = true;
  /// Memory spaces from fastest to slowest, among which the buffers of the
  /// default space are spread. Each but the last needs a capacity.
  std::vector<mlir::Attribute> tiers = {};
};

/// Where the copies of a parallel body's arena lie, one for each thread.
struct Slices {
  /// An arena of the same function, and its slot that holds them all.
  size_t arena = 0, slot = 0;
  Bytes stride = 0;
};

/// The part of an arena that a callee uses as its own during one call.
struct CallSlot {
  mlir::CallOpInterface call;
  size_t slot = 0;
  /// The number of the operand that passes it, unless the callee uses a global.
  std::optional<size_t> argument = std::nullopt;
};

struct ArenaPlan {
  Bytes getOffset(const Life &life) const { return plan.offsets[life.slot]; }
  Bytes getSize() const { return plan.makespan; }

  ArenaContents contents;
  std::vector<CallSlot> calls;
  Plan plan;
  std::optional<Bytes> capacity;
  /// Without these, each run of a parallel body allocates its arena.
  std::optional<Slices> slices = std::nullopt;
  /// For a scaled arena in an argument, the address of that argument.
  Bytes argumentAddress = 0;
  /// With tiers, the bytes that are read and written in each slot.
  std::vector<double> traffic = {};
};

struct FunctionPlan {
  /// Its arenas have been moved to `arenas`.
  FunctionLifetimes lifetimes;
  /// That of the options, or `Alloc` if the function cannot share an arena.
  ArenaKind kind = ArenaKind::Alloc;
  std::vector<ArenaPlan> arenas;
};

/// Has an entry for each function with a body, in program order.
struct ModulePlan {
  std::vector<FunctionPlan> functions;
  RewriteOptions rewrite = {};
};

/// Analyzes and plans the functions in `root`, or `root` itself if it is one.
/// It changes no IR. It fails, with diagnostics, if pins clash or a capacity is
/// passed.
mlir::FailureOr<ModulePlan> planModule(mlir::Operation *root,
                                       const ModuleOptions &options = {});

/// Creates the arenas, replaces the planned allocations with views, removes
/// their deallocs and updates calls. It cannot fail. `plan` is stale
/// afterwards. The arith, memref and scf dialects must be loaded.
void applyPlan(const ModulePlan &plan);

/// Describes `plan` for `writeJson` and `writeHtml`. Call it before
/// `applyPlan`.
Report buildReport(const ModulePlan &plan);

/// Emits a "passed" remark for each arena and a "missed" one for each skipped
/// allocation, in the category `idealloc`. Call it before `applyPlan`.
void emitRemarks(const ModulePlan &plan);

} // namespace idealloc

#endif // IDEALLOC_TRANSFORMS_MODULEPLAN_H
