//===- CallOrder.h - Which functions can share an arena ---------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_CALLORDER_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_CALLORDER_H

#include "idealloc/Transforms/ModulePlan.h"

namespace idealloc::transforms {

/// A call to a function that takes its arenas from its caller.
struct SharedCall {
  CallSite site;
  /// An index into the module's functions.
  size_t callee;
};

struct CallOrder {
  /// Functions, as indices. Each comes in a later level than its shared
  /// callees.
  std::vector<std::vector<size_t>> levels;
  /// For each function.
  std::vector<std::vector<SharedCall>> calls;
  std::vector<bool> isCalled;
  /// For each function, why it needs an arena of its own, if it does.
  std::vector<llvm::StringRef> obstacles;
};

/// A function can use its caller's arena only if all its activations are known
/// and take turns. With `Alloc` and `Alloca` none does, and there is one level.
CallOrder orderCalls(mlir::Operation *root, const ModulePlan &plan,
                     ArenaKind kind);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_CALLORDER_H
