//===- ArgumentSizes.cpp - Sizes that a caller can work out ---------------===//

#include "idealloc/Analysis/ArgumentSizes.h"

#include "OpFacts.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace idealloc;
using namespace mlir;

/// Looks through each extent of an allocation to the size that it was given.
static Value resolve(Value value) {
  while (auto dim = value.getDefiningOp<memref::DimOp>()) {
    Operation *source = dim.getSource().getDefiningOp();
    auto type = dyn_cast<MemRefType>(dim.getSource().getType());
    int64_t index = dim.getConstantIndex().value_or(-1);
    if (!source || analysis::getDynamicSizes(source).empty() || index < 0 ||
        index >= type.getRank() || !type.isDynamicDim(index))
      break;
    value = analysis::getDynamicSizes(source)[type.getDynamicDimIndex(index)];
  }
  return value;
}

bool idealloc::followsFromArguments(Value size, Block *entry) {
  constexpr size_t kMaxValues = 256;
  llvm::SmallSetVector<Value, 8> values;
  values.insert(resolve(size));
  for (size_t next = 0; next < values.size(); ++next) {
    Operation *op = values[next].getDefiningOp();
    if (!op && cast<BlockArgument>(values[next]).getOwner() == entry)
      continue;
    // A reshape reads memory, though it is marked pure.
    if (!op || !isPure(op) || op->getNumRegions() > 0 ||
        isa<memref::ReshapeOp>(op) || values.size() > kMaxValues)
      return false;
    for (Value operand : op->getOperands())
      values.insert(resolve(operand));
  }
  return true;
}

Value idealloc::recomputeFromArguments(OpBuilder &builder, Value size,
                                       IRMapping &values) {
  size = resolve(size);
  if (Value known = values.lookupOrNull(size))
    return known;
  Operation *op = size.getDefiningOp();
  assert(op && "the size must follow from the arguments");
  for (Value operand : op->getOperands())
    values.map(operand, recomputeFromArguments(builder, operand, values));
  builder.clone(*op, values);
  return values.lookup(size);
}
