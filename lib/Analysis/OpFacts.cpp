//===- OpFacts.cpp - What single ops do with memrefs ----------------------===//

#include "OpFacts.h"

#include "Completion.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/GPU/IR/GPUDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Interfaces/DestinationStyleOpInterface.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

bool analysis::isDeclaredAccess(OpOperand &operand) {
  Operation *op = operand.getOwner();
  // These start copies that end at a barrier, which their effects do not show.
  if (llvm::is_contained({"nvgpu", "amdgpu"},
                         op->getName().getDialectNamespace()))
    return false;
  if (auto launch = dyn_cast<gpu::LaunchFuncOp>(op))
    return !launch.getAsyncObject();
  // Linalg declares no effect on an operand that its body ignores.
  if (Completion::isDmaStart(op) || Completion::isDmaWait(op) ||
      llvm::is_contained({"memref.prefetch", "affine.prefetch"},
                         op->getName().getStringRef()) ||
      (isa<DestinationStyleOpInterface>(op) &&
       op->getName().getDialectNamespace() == "linalg"))
    return true;

  auto interface = dyn_cast<MemoryEffectOpInterface>(op);
  if (!interface)
    return false;
  SmallVector<MemoryEffects::EffectInstance> effects;
  interface.getEffectsOnValue(operand.get(), effects);
  return !effects.empty() && llvm::all_of(effects, [](const auto &effect) {
    return isa<MemoryEffects::Read, MemoryEffects::Write>(effect.getEffect());
  });
}

bool analysis::isPlainData(Type type) {
  return type.isIntOrIndexOrFloat() || isa<VectorType, ComplexType>(type);
}

bool analysis::isWholeView(Operation *op) {
  if (isa<memref::CastOp, memref::ExpandShapeOp, memref::CollapseShapeOp,
          memref::AssumeAlignmentOp>(op))
    return true;
  if (auto subview = dyn_cast<memref::SubViewOp>(op))
    return subview.getSourceType().hasStaticShape() &&
           subview.getStaticSizes() == subview.getSourceType().getShape() &&
           llvm::all_of(subview.getStaticOffsets(),
                        [](int64_t offset) { return offset == 0; }) &&
           llvm::all_of(subview.getStaticStrides(),
                        [](int64_t stride) { return stride == 1; });
  if (!isa<memref::ReinterpretCastOp>(op))
    return false;
  auto isDense = [](MemRefType type) {
    return type && type.hasStaticShape() && type.getLayout().isIdentity();
  };
  auto from = dyn_cast<MemRefType>(op->getOperand(0).getType());
  auto to = cast<MemRefType>(op->getResult(0).getType());
  return isDense(from) && isDense(to) &&
         from.getNumElements() == to.getNumElements();
}

bool analysis::isFree(Operation *op) {
  if (auto dealloc = dyn_cast<gpu::DeallocOp>(op))
    return !dealloc.getAsyncToken() && dealloc.getAsyncDependencies().empty();
  return isa<memref::DeallocOp, bufferization::DeallocOp>(op);
}

bool analysis::isAllocation(Operation *op) {
  return isa<memref::AllocOp, memref::AllocaOp, memref::ReallocOp, gpu::AllocOp,
             bufferization::CloneOp>(op);
}

ValueRange analysis::getDynamicSizes(Operation *op) {
  return llvm::TypeSwitch<Operation *, ValueRange>(op)
      .Case<memref::AllocOp, memref::AllocaOp, gpu::AllocOp>(
          [](auto alloc) { return alloc.getDynamicSizes(); })
      .Default(ValueRange());
}
