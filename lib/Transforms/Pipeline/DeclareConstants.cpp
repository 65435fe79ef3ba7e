//===- DeclareConstants.cpp - Globals for constants, in program order -----===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Bufferization/Transforms/BufferUtils.h"
#include "mlir/Dialect/Bufferization/Transforms/Passes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCDECLARECONSTANTS
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace mlir;

namespace {
struct DeclareConstantsPass
    : idealloc::impl::IdeallocDeclareConstantsBase<DeclareConstantsPass> {
  void runOnOperation() override {
    // A global is reused only if it has the alignment that is asked for.
    uint64_t alignment =
        bufferization::OneShotBufferizePassOptions().bufferAlignment;
    SymbolTableCollection symbols;
    for (auto function : getOperation().getOps<func::FuncOp>()) {
      function.walk([&](arith::ConstantOp constant) {
        // If this fails, so does bufferization, which reports it.
        if (isa<RankedTensorType>(constant.getType()))
          (void)bufferization::getGlobalFor(constant, symbols, alignment);
      });
    }
  }
};
} // namespace
