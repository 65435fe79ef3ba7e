//===- OutParamsPass.cpp - The idealloc-out-params pass -------------------===//

#include "Transforms/OutParams.h"
#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCOUTPARAMS
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

namespace {
struct OutParamsPass : idealloc::impl::IdeallocOutParamsBase<OutParamsPass> {
  using Base::Base;

  void runOnOperation() override {
    convertResults(getOperation(),
                   onlyDrop ? ResultScope::Arguments : ResultScope::All);
    auto mark = StringAttr::get(&getContext(), kValueAttrName);
    getOperation().walk<WalkOrder::PreOrder>([&](func::FuncOp function) {
      for (unsigned result : llvm::seq(function.getNumResults()))
        function.removeResultAttr(result, mark);
      return WalkResult::skip();
    });
  }
};
} // namespace
