//===- OpaqueViews.cpp - Hides from LLVM that views share a base ----------===//

#include "OpaqueViews.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/Utils/StaticValueUtils.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

void transforms::hideViewOffsets(FunctionOpInterface function) {
  Location location = function.getLoc();
  auto builder = OpBuilder::atBlockBegin(&function.getFunctionBody().front());
  // Views at one offset keep one pointer, so an op in place is still seen to
  // be.
  DenseMap<int64_t, Value> hidden;
  function.walk([&](memref::ViewOp view) {
    std::optional<int64_t> offset = getConstantIntValue(view.getByteShift());
    if (!offset || *offset < 0 ||
        view->getParentWithTrait<OpTrait::IsIsolatedFromAbove>() != function)
      return;
    Value &shift = hidden[*offset];
    if (!shift) {
      // This fits one register of a 32-bit target, if the offset does.
      Value number = arith::ConstantIntOp::create(
          builder, location, *offset, llvm::isInt<32>(*offset) ? 32 : 64);
      number =
          LLVM::InlineAsmOp::create(
              builder, location, number.getType(), number, /*asm_string=*/"",
              /*constraints=*/"=r,0", /*has_side_effects=*/false,
              /*is_align_stack=*/false, LLVM::TailCallKind::None,
              /*asm_dialect=*/nullptr, /*operand_attrs=*/nullptr)
              .getRes();
      shift = arith::IndexCastUIOp::create(builder, location,
                                           builder.getIndexType(), number);
    }
    view.getByteShiftMutable().assign(shift);
  });
}
