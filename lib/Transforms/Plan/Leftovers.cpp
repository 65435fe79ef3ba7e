//===- Leftovers.cpp - The allocations that a plan leaves -----------------===//

#include "Leftovers.h"

#include "mlir/IR/Diagnostics.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

namespace {
struct Leftover {
  Location location;
  std::string message;
  Attribute space;
  std::optional<Bytes> size;
};
} // namespace

/// Says why `arena` is allocated at run time though that was not asked for.
static StringRef getOwnAllocation(const FunctionPlan &function,
                                  const ArenaPlan &arena, ArenaKind wanted) {
  if (arena.slices)
    return "";
  if (arena.contents.body)
    return "the number of threads is large or unknown, so each run of this "
           "parallel body allocates an arena; tile its loop to a few threads";
  if (wanted == ArenaKind::Alloc)
    return "";
  if (arena.contents.heap != Heap::Host)
    return "device memory comes only from 'gpu.alloc'; use arena=alloc";
  if (function.kind != wanted)
    return "this function allocates an arena of its own, for the reason in the "
           "warning on it; inline it, or use arena=alloc";
  return "";
}

static std::vector<Leftover> findLeftovers(const ModulePlan &plan,
                                           ArenaKind wanted) {
  std::vector<Leftover> leftovers;
  for (const FunctionPlan &function : plan.functions) {
    for (const SkippedAllocation &skip : function.lifetimes.skipped)
      if (!skip.isIntended)
        leftovers.push_back(
            {skip.op->getLoc(), skip.reason,
             cast<BaseMemRefType>(skip.op->getResult(0).getType())
                 .getMemorySpace(),
             skip.size});
    for (const ArenaPlan &arena : function.arenas) {
      const ArenaContents &contents = arena.contents;
      StringRef why = getOwnAllocation(function, arena, wanted);
      if (why.empty() && !contents.isScaled())
        continue;
      Operation *owner = contents.body ? contents.body->block->getParentOp()
                                       : function.lifetimes.function;
      leftovers.push_back({owner->getLoc(), why.str(), contents.memorySpace,
                           contents.isScaled()
                               ? std::nullopt
                               : std::optional(arena.getSize())});
    }
  }
  return leftovers;
}

LogicalResult transforms::checkLeftovers(Operation *root,
                                         const ModulePlan &plan,
                                         const ModuleOptions &options) {
  // An arena that is sized at run time has no message. It is planned, but no
  // capacity counts it.
  std::vector<Leftover> leftovers = findLeftovers(plan, options.arena);
  bool hasFailed = false;
  for (const Leftover &leftover : leftovers) {
    if (options.strict && !leftover.message.empty()) {
      emitError(leftover.location)
          << "an allocation stays, which 'strict' forbids: "
          << leftover.message;
      hasFailed = true;
    }
  }
  llvm::erase_if(leftovers, [&](const Leftover &leftover) {
    return !options.planner.capacity &&
           !(options.getMemorySpaceOptions &&
             options.getMemorySpaceOptions(leftover.space).capacity);
  });
  if (hasFailed || leftovers.empty())
    return failure(hasFailed);

  Bytes total = 0;
  size_t unsized = 0;
  for (const Leftover &leftover : leftovers) {
    total = std::min(total + leftover.size.value_or(0), kMaxBytes);
    unsized += !leftover.size;
  }
  InFlightDiagnostic warning = emitWarning(root->getLoc());
  warning << "the capacity is met, but does not count " << leftovers.size()
          << (leftovers.size() == 1 ? " allocation that stays"
                                    : " allocations that stay")
          << ", with " << total << " bytes";
  if (unsized > 0)
    warning << " and " << unsized << " of a size known only at run time";
  warning << "; set 'strict' to make each an error with its reason";
  return success();
}
