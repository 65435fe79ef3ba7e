//===- FaultyOpt.cpp - A planner with a deliberate fault ------------------===//
//
// Its pass ends each lifetime a few ops early. The random programs must notice.
//
//===----------------------------------------------------------------------===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/IR/DialectRegistry.h"
#include "mlir/InitAllDialects.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"

using namespace idealloc;
using namespace mlir;

constexpr Time kCut = 8;

namespace {
struct ShortenedPlan : PassWrapper<ShortenedPlan, OperationPass<>> {
  MLIR_DEFINE_EXPLICIT_INTERNAL_INLINE_TYPE_ID(ShortenedPlan)

  StringRef getArgument() const final { return "idealloc-plan"; }
  void getDependentDialects(DialectRegistry &registry) const final {
    createIdeallocPlan()->getDependentDialects(registry);
  }

  void runOnOperation() final {
    FailureOr<ModulePlan> module = planModule(getOperation());
    if (failed(module))
      return signalPassFailure();
    for (FunctionPlan &function : module->functions) {
      for (ArenaPlan &arena : function.arenas) {
        for (Buffer &buffer : arena.contents.problem.buffers)
          buffer.upper = std::max(buffer.lower + 1, buffer.upper - kCut);
        arena.plan =
            llvm::cantFail(plan(arena.contents.problem, {Algorithm::Skyline}));
      }
    }
    applyPlan(*module);
  }
};
} // namespace

int main(int argc, char **argv) {
  PassRegistration<ShortenedPlan>();
  DialectRegistry registry;
  registerAllDialects(registry);
  return asMainReturnCode(MlirOptMain(argc, argv, "", registry));
}
