//===- Arenas.cpp - Creates the memory that views point into --------------===//

#include "Arenas.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "llvm/ADT/MapVector.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

MemRefType transforms::getArenaType(MLIRContext *context, Bytes size,
                                    Attribute space) {
  return MemRefType::get({size}, IntegerType::get(context, 8),
                         MemRefLayoutAttrInterface(), space);
}

/// With this mark on both ops, `buffer-deallocation-pipeline` can run
/// afterwards.
static void markManual(Operation *op) {
  op->setAttr(bufferization::BufferizationDialect::kManualDeallocation,
              UnitAttr::get(op->getContext()));
}

/// Allocates an arena, and frees it after `lastUser` or else on every way out.
static Value createAlloc(OpBuilder &builder, FunctionOpInterface function,
                         MemRefType type, ValueRange sizes, Bytes alignment,
                         Operation *lastUser) {
  Location location = function.getLoc();
  auto alloc = memref::AllocOp::create(builder, location, type, sizes,
                                       builder.getI64IntegerAttr(alignment));
  markManual(alloc);
  OpBuilder::InsertionGuard guard(builder);
  if (lastUser) {
    builder.setInsertionPointAfter(lastUser);
    markManual(memref::DeallocOp::create(builder, location, alloc));
    return alloc;
  }
  for (Block &block : function.getFunctionBody()) {
    if (block.getNumSuccessors() > 0)
      continue;
    builder.setInsertionPoint(&block, block.mightHaveTerminator()
                                          ? block.back().getIterator()
                                          : block.end());
    markManual(memref::DeallocOp::create(builder, location, alloc));
  }
  return alloc;
}

static std::vector<Bytes> getDistinctOffsets(const ArenaPlan &arena) {
  std::vector<Bytes> offsets = arena.plan.offsets;
  llvm::sort(offsets);
  offsets.erase(llvm::unique(offsets), offsets.end());
  return offsets;
}

ArenaValue ArenaValue::wrapStatic(const ArenaPlan &arena, Value memory,
                                  OpBuilder &builder) {
  ArenaValue result(arena);
  result.memory = memory;
  for (Bytes offset : getDistinctOffsets(arena))
    result.shifts[offset] =
        arith::ConstantIndexOp::create(builder, memory.getLoc(), offset);
  return result;
}

ArenaValue ArenaValue::createScaled(const ArenaPlan &arena,
                                    FunctionOpInterface function) {
  const ArenaContents &contents = arena.contents;
  OpBuilder builder(contents.allocations.front().op);
  Location location = function.getLoc();
  auto constant = [&](Bytes value) {
    return arith::ConstantIndexOp::create(builder, location, value);
  };
  Value scale = contents.scale.front();
  for (Value factor : llvm::drop_begin(contents.scale))
    scale = arith::MulIOp::create(builder, location, scale, factor);

  // Rounding a scaled offset up to the alignment A can move a buffer by A - 1
  // bytes. So each distinct offset then gets A bytes more than the one below
  // it.
  std::vector<Bytes> offsets = getDistinctOffsets(arena);
  bool needsPadding = llvm::any_of(
      offsets, [&](Bytes offset) { return offset % contents.alignment != 0; });
  auto createShift = [&](Bytes offset) -> Value {
    if (offset == 0)
      return constant(0);
    Value shift =
        arith::MulIOp::create(builder, location, scale, constant(offset));
    if (!needsPadding)
      return shift;
    Bytes below = llvm::lower_bound(offsets, offset) - offsets.begin();
    shift =
        arith::AddIOp::create(builder, location, shift,
                              constant((below + 1) * contents.alignment - 1));
    return arith::AndIOp::create(builder, location, shift,
                                 constant(-contents.alignment));
  };

  ArenaValue result(arena);
  result.memory = createAlloc(
      builder, function,
      getArenaType(builder.getContext(), ShapedType::kDynamic,
                   contents.memorySpace),
      createShift(arena.getSize()), contents.alignment, contents.lastUser);
  for (Bytes offset : offsets)
    result.shifts[offset] = createShift(offset);
  return result;
}

Value ArenaValue::createView(OpBuilder &builder, Location location, size_t slot,
                             MemRefType type, ValueRange sizes) const {
  return memref::ViewOp::create(builder, location, type, memory,
                                shifts.lookup(arena->plan.offsets[slot]),
                                sizes);
}

Value ArenaValue::createIsOutside(OpBuilder &builder, Location location,
                                  Value memref) const {
  auto getAddress = [&](Value value) {
    return memref::ExtractAlignedPointerAsIndexOp::create(builder, location,
                                                          value);
  };
  Value address = getAddress(memref);
  Value distance =
      arith::SubIOp::create(builder, location, address, getAddress(memory));
  // Empty buffers are at offset 0, so even an empty arena has that address.
  Value size = arith::ConstantIndexOp::create(
      builder, location, std::max<Bytes>(arena->getSize(), 1));
  return arith::CmpIOp::create(builder, location, arith::CmpIPredicate::uge,
                               distance, size);
}

ArenaFactory::ArenaFactory(const ModulePlan &plan) {
  struct Need {
    Bytes size = 0, alignment = 1;
  };
  llvm::MapVector<std::pair<Operation *, Attribute>, Need> needs;
  for (const FunctionPlan &function : plan.functions) {
    if (function.kind != ArenaKind::Global)
      continue;
    for (const ArenaPlan &arena : function.arenas) {
      Need &need = needs[{
          SymbolTable::getNearestSymbolTable(function.lifetimes.function),
          arena.contents.memorySpace}];
      need = {std::max(need.size, arena.getSize()),
              std::max(need.alignment, arena.contents.alignment)};
    }
  }

  SymbolTableCollection symbols;
  for (auto [key, need] : needs) {
    auto [table, space] = key;
    OpBuilder builder(table->getContext());
    auto global = memref::GlobalOp::create(
        builder, table->getLoc(), "idealloc_arena",
        builder.getStringAttr("private"),
        getArenaType(table->getContext(), need.size, space),
        builder.getUnitAttr(),
        /*constant=*/false, builder.getI64IntegerAttr(need.alignment));
    symbols.getSymbolTable(table).insert(global,
                                         table->getRegion(0).front().begin());
    globals[key] = global;
  }
}

Value ArenaFactory::createStatic(const FunctionPlan &plan,
                                 const ArenaPlan &arena, OpBuilder &builder,
                                 NamedAttrList &description) const {
  FunctionOpInterface function = plan.lifetimes.function;
  Location location = function.getLoc();
  Attribute space = arena.contents.memorySpace;
  MemRefType type = getArenaType(builder.getContext(), arena.getSize(), space);
  switch (plan.kind) {
  case ArenaKind::Alloc:
    return createAlloc(builder, function, type, {}, arena.contents.alignment,
                       nullptr);
  case ArenaKind::Alloca:
    return memref::AllocaOp::create(
        builder, location, type,
        builder.getI64IntegerAttr(arena.contents.alignment));
  case ArenaKind::Global: {
    auto global = cast<memref::GlobalOp>(
        globals.lookup({SymbolTable::getNearestSymbolTable(function), space}));
    description.append("global", global.getSymNameAttr());
    return memref::GetGlobalOp::create(builder, location, global.getType(),
                                       global.getSymName());
  }
  case ArenaKind::Argument: {
    unsigned index = function.getNumArguments();
    description.append("argument", builder.getI64IntegerAttr(index));
    // Only a `func.func` gets here, and that takes any type.
    (void)function.insertArgument(index, type, nullptr, location);
    return function.getArgument(index);
  }
  }
  llvm_unreachable("unknown kind of arena");
}

SmallVector<ArenaValue> ArenaFactory::create(const FunctionPlan &plan) const {
  FunctionOpInterface function = plan.lifetimes.function;
  auto builder = OpBuilder::atBlockBegin(&function.getFunctionBody().front());
  SmallVector<ArenaValue> values;
  SmallVector<Attribute> descriptions;
  for (const ArenaPlan &arena : plan.arenas) {
    NamedAttrList description;
    bool isScaled = arena.contents.isScaled();
    description.append(isScaled ? "unit_size" : "size",
                       builder.getI64IntegerAttr(arena.getSize()));
    description.append("alignment",
                       builder.getI64IntegerAttr(arena.contents.alignment));
    if (Attribute space = arena.contents.memorySpace)
      description.append("memory_space", space);
    if (Bytes start = arena.contents.problem.startAddress)
      description.append("start_address", builder.getI64IntegerAttr(start));
    values.push_back(
        isScaled ? ArenaValue::createScaled(arena, function)
                 : ArenaValue::wrapStatic(
                       arena, createStatic(plan, arena, builder, description),
                       builder));
    descriptions.push_back(description.getDictionary(builder.getContext()));
  }
  function->setAttr(kArenasAttrName, builder.getArrayAttr(descriptions));
  return values;
}
