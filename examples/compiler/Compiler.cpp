//===- Compiler.cpp - A compiler that links idealloc ----------------------===//
//
// Its target pads i4 elements to 32-bit words, has a loop op of its own, and
// takes offsets as attributes.
//
//===----------------------------------------------------------------------===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"

using namespace mlir;

static LogicalResult annotate(const idealloc::ModulePlan &plan) {
  for (const idealloc::FunctionPlan &function : plan.functions)
    for (const idealloc::ArenaPlan &arena : function.arenas)
      for (const idealloc::Allocation &buffer : arena.contents.allocations)
        buffer.op->setAttr("npu.offset", Builder(buffer.op).getIndexAttr(
                                             arena.getOffset(buffer.lives[0])));
  return success();
}

static void addPlanning(PassManager &manager) {
  idealloc::IdeallocPlanOptions options;
  options.capacity = {"1KiB"};
  idealloc::PassHooks hooks;
  hooks.target.getElementLayout = [](Type type) {
    return type.isInteger(4) ? std::optional(idealloc::ElementLayout{4, 4})
                             : std::nullopt;
  };
  hooks.target.isSequential = [](Operation *op) {
    return op->getName().getStringRef() == "npu.repeat";
  };
  hooks.applyOffsets = annotate;
  manager.addPass(idealloc::createIdeallocPlan(options, hooks));
}

int main(int argc, char **argv) {
  MLIRContext context;
  context.loadDialect<func::FuncDialect, memref::MemRefDialect>();
  context.allowUnregisteredDialects();
  OwningOpRef<ModuleOp> module =
      parseSourceFile<ModuleOp>(argc > 1 ? argv[1] : "-", &context);
  PassManager manager(&context);
  addPlanning(manager);
  if (!module || failed(manager.run(*module)))
    return 1;
  module->print(llvm::outs());
  return 0;
}
