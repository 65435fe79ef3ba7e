//===- Steps.cpp - Uses the analysis, planner and rewrite one by one ------===//

#include "idealloc/Transforms/ModulePlan.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/Linalg/IR/Linalg.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/Parser/Parser.h"

using namespace mlir;

static LogicalResult planInSteps(func::FuncOp function) {
  FailureOr<idealloc::FunctionLifetimes> lifetimes =
      idealloc::LifetimeAnalysis(function).analyze(function);
  if (failed(lifetimes))
    return failure();

  idealloc::ModulePlan whole;
  idealloc::FunctionPlan &own = whole.functions.emplace_back();
  for (idealloc::ArenaContents &contents : lifetimes->arenas) {
    idealloc::ArenaPlan &arena = own.arenas.emplace_back();
    if (llvm::Error error =
            idealloc::plan(contents.problem).moveInto(arena.plan))
      return function.emitError(llvm::toString(std::move(error)));
    arena.contents = std::move(contents);
  }
  own.lifetimes = std::move(*lifetimes);

  idealloc::applyPlan(whole);
  return success();
}

int main(int argc, char **argv) {
  MLIRContext context;
  context.loadDialect<arith::ArithDialect, func::FuncDialect,
                      linalg::LinalgDialect, memref::MemRefDialect,
                      scf::SCFDialect>();
  OwningOpRef<ModuleOp> module =
      parseSourceFile<ModuleOp>(argc > 1 ? argv[1] : "-", &context);
  if (!module)
    return 1;
  for (func::FuncOp function : module->getOps<func::FuncOp>())
    if (failed(planInSteps(function)))
      return 1;
  module->print(llvm::outs());
  return 0;
}
