//===- Arenas.cpp - Creates the memory that views point into --------------===//

#include "Arenas.h"

#include "ArenaIo.h"
#include "CallerSizes.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/GPU/IR/GPUDialect.h"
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

/// Allocates `arena` at the builder, and frees it after its last user or else
/// on every way out of the builder's region.
static Value createAlloc(OpBuilder &builder, Location location,
                         const ArenaPlan &arena, Value size = nullptr) {
  const ArenaContents &contents = arena.contents;
  MemRefType type = getArenaType(builder.getContext(),
                                 size ? ShapedType::kDynamic : arena.getSize(),
                                 contents.memorySpace);
  Value memory;
  if (contents.heap == Heap::Host)
    memory = memref::AllocOp::create(
        builder, location, type, size ? ValueRange(size) : ValueRange(),
        builder.getI64IntegerAttr(contents.alignment));
  else
    memory = gpu::AllocOp::create(
                 builder, location, type, /*asyncToken=*/Type(), ValueRange(),
                 ValueRange(), ValueRange(), contents.heap == Heap::HostShared)
                 .getMemref();
  // When a size folds, canonicalization builds the alloc anew and drops the
  // mark. So if the deallocation pipeline may yet run, this is left to it.
  if (size && !contents.isFreed)
    return memory;

  markManual(memory.getDefiningOp());
  OpBuilder::InsertionGuard guard(builder);
  auto createFree = [&] {
    markManual(contents.heap == Heap::Host
                   ? memref::DeallocOp::create(builder, location, memory)
                         .getOperation()
                   : gpu::DeallocOp::create(builder, location,
                                            /*asyncToken=*/Type(), ValueRange(),
                                            memory));
  };
  if (contents.lastUser) {
    builder.setInsertionPointAfter(contents.lastUser);
    createFree();
    return memory;
  }
  for (Block &block : *memory.getParentRegion()) {
    if (block.getNumSuccessors() > 0)
      continue;
    builder.setInsertionPoint(&block, block.mightHaveTerminator()
                                          ? block.back().getIterator()
                                          : block.end());
    createFree();
  }
  return memory;
}

static std::vector<Bytes> getDistinctOffsets(const ArenaPlan &arena) {
  std::vector<Bytes> offsets = arena.plan.offsets;
  llvm::sort(offsets);
  offsets.erase(llvm::unique(offsets), offsets.end());
  return offsets;
}

static bool needsPadding(const ArenaPlan &arena) {
  return llvm::any_of(arena.plan.offsets, [&](Bytes offset) {
    return offset % arena.contents.alignment != 0;
  });
}

/// Rounding a scaled offset up to the alignment A can move a buffer by A - 1
/// bytes. So an offset gets A bytes more for each distinct one `below` it,
/// unless that is given as nothing because all are aligned.
static Value createScaledShift(OpBuilder &builder, const ArenaPlan &arena,
                               Value scale, Bytes offset,
                               std::optional<Bytes> below) {
  Location location = scale.getLoc();
  auto constant = [&](Bytes value) {
    return arith::ConstantIndexOp::create(builder, location, value);
  };
  if (offset == 0)
    return constant(0);
  Value shift =
      arith::MulIOp::create(builder, location, scale, constant(offset));
  if (!below)
    return shift;
  Bytes alignment = arena.contents.alignment;
  shift = arith::AddIOp::create(builder, location, shift,
                                constant((*below + 1) * alignment - 1));
  return arith::AndIOp::create(builder, location, shift, constant(-alignment));
}

Value transforms::createScaledSize(OpBuilder &builder, const ArenaPlan &arena,
                                   Value scale) {
  std::optional<Bytes> below;
  if (needsPadding(arena))
    below = getDistinctOffsets(arena).size();
  return createScaledShift(builder, arena, scale, arena.getSize(), below);
}

ArenaValue::ArenaValue(const ArenaPlan &arena, Value memory, OpBuilder &builder,
                       Value scale, Value base)
    : arena(&arena), memory(memory), scale(scale) {
  bool isPadded = scale && needsPadding(arena);
  for (auto [below, offset] : llvm::enumerate(getDistinctOffsets(arena))) {
    Value &shift = shifts[offset];
    if (scale)
      shift = createScaledShift(builder, arena, scale, offset,
                                isPadded ? std::optional<Bytes>(below)
                                         : std::nullopt);
    else
      shift = arith::ConstantIndexOp::create(builder, memory.getLoc(), offset);
    if (base)
      shift = builder.createOrFold<arith::AddIOp>(memory.getLoc(), base, shift);
  }
}

Value ArenaValue::createView(OpBuilder &builder, Location location, Value shift,
                             MemRefType type, ValueRange sizes) const {
  return memref::ViewOp::create(builder, location, type, memory, shift, sizes);
}

Value ArenaValue::createSize(OpBuilder &builder, Location location,
                             size_t slot) const {
  Value size = arith::ConstantIndexOp::create(
      builder, location, arena->contents.problem.buffers[slot].size);
  return scale ? arith::MulIOp::create(builder, location, scale, size) : size;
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
  // Each buffer that can get here has a byte, so it starts inside.
  Value size =
      arith::ConstantIndexOp::create(builder, location, arena->getSize());
  return arith::CmpIOp::create(builder, location, arith::CmpIPredicate::uge,
                               distance, size);
}

ArenaFactory::ArenaFactory(const ModulePlan &plan) {
  struct Need {
    Bytes size = 0, alignment = 1;
    /// Callers put inputs there.
    bool isPublic = false;
  };
  llvm::MapVector<std::pair<Operation *, Attribute>, Need> needs;
  for (const FunctionPlan &function : plan.functions) {
    if (function.kind != ArenaKind::Global)
      continue;
    for (const ArenaPlan &arena : function.arenas) {
      if (!arena.contents.isMain())
        continue;
      Need &need = needs[{
          SymbolTable::getNearestSymbolTable(function.lifetimes.function),
          arena.contents.memorySpace}];
      need = {std::max(need.size, arena.getSize()),
              std::max(need.alignment, arena.contents.alignment),
              need.isPublic || !describeIo(arena).empty()};
    }
  }

  for (auto [key, need] : needs) {
    auto [table, space] = key;
    OpBuilder builder(table->getContext());
    auto global = memref::GlobalOp::create(
        builder, table->getLoc(), "idealloc_arena",
        need.isPublic ? StringAttr() : builder.getStringAttr("private"),
        getArenaType(table->getContext(), need.size, space),
        builder.getUnitAttr(),
        /*constant=*/false, builder.getI64IntegerAttr(need.alignment));
    symbols.getSymbolTable(table).insert(global,
                                         table->getRegion(0).front().begin());
    globals[key] = global;
  }
}

Value ArenaFactory::createMain(const FunctionPlan &plan, const ArenaPlan &arena,
                               OpBuilder &builder,
                               NamedAttrList &description) const {
  FunctionOpInterface function = plan.lifetimes.function;
  Location location = function.getLoc();
  Attribute space = arena.contents.memorySpace;
  MemRefType type = getArenaType(builder.getContext(), arena.getSize(), space);
  switch (plan.kind) {
  case ArenaKind::Alloc:
    return createAlloc(builder, location, arena);
  case ArenaKind::Alloca:
    // Inlined into a loop, it would take more of the stack on each trip.
    if (llvm::is_contained({"func.func", "llvm.func"},
                           function->getName().getStringRef()) &&
        !function->hasAttr("always_inline"))
      function->setAttr("no_inline", builder.getUnitAttr());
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

static NamedAttrList describe(const ArenaPlan &arena, Builder builder) {
  const ArenaContents &contents = arena.contents;
  NamedAttrList description;
  description.append(contents.isScaled() ? "unit_size" : "size",
                     builder.getI64IntegerAttr(arena.getSize()));
  description.append("alignment",
                     builder.getI64IntegerAttr(contents.alignment));
  if (contents.memorySpace)
    description.append("memory_space", contents.memorySpace);
  if (Bytes start = contents.problem.startAddress)
    description.append("start_address", builder.getI64IntegerAttr(start));
  if (contents.body)
    description.append("per_thread", builder.getUnitAttr());
  if (contents.heap != Heap::Host)
    description.append("device", builder.getUnitAttr());
  return description;
}

/// Creates a scaled arena before its first allocation.
static ArenaValue createScaled(const ArenaPlan &arena, Location location) {
  OpBuilder builder(arena.contents.allocations.front().op);
  Value scale = arena.contents.scale.front();
  for (Value factor : llvm::drop_begin(arena.contents.scale))
    scale = arith::MulIOp::create(builder, location, scale, factor);
  Value size = createScaledSize(builder, arena, scale);
  return {arena, createAlloc(builder, location, arena, size), builder, scale};
}

/// Creates the view of the slice that belongs to the running iteration.
static Value createSlice(OpBuilder &builder, Location location,
                         const ArenaPlan &arena, const ArenaValue &whole) {
  auto constant = [&](int64_t value) {
    return arith::ConstantIndexOp::create(builder, location, value);
  };
  Value shift = whole.getShift(arena.slices->slot);
  Bytes stride = arena.slices->stride;
  for (const ThreadLoop &loop : *arena.contents.body->loops) {
    Value trip = loop.index;
    if (!trip.getType().isIndex())
      trip = arith::IndexCastUIOp::create(builder, location,
                                          builder.getIndexType(), trip);
    if (loop.first != 0)
      trip =
          arith::SubIOp::create(builder, location, trip, constant(loop.first));
    if (loop.step != 1)
      trip =
          arith::DivUIOp::create(builder, location, trip, constant(loop.step));
    shift = builder.createOrFold<arith::AddIOp>(
        location, shift,
        arith::MulIOp::create(builder, location, trip, constant(stride)));
    stride *= loop.trips;
  }
  return whole.createView(builder, location, shift,
                          getArenaType(builder.getContext(), arena.getSize(),
                                       arena.contents.memorySpace));
}

SmallVector<ArenaValue> ArenaFactory::create(const FunctionPlan &plan) {
  FunctionOpInterface function = plan.lifetimes.function;
  Location location = function.getLoc();
  auto builder = OpBuilder::atBlockBegin(&function.getFunctionBody().front());
  SmallVector<std::optional<ArenaValue>> values(plan.arenas.size());
  std::vector<NamedAttrList> descriptions;
  descriptions.reserve(plan.arenas.size());
  for (const ArenaPlan &arena : plan.arenas)
    descriptions.push_back(describe(arena, builder));
  if (plan.kind == ArenaKind::Argument)
    createCallerSizedArenas(plan, builder, symbols, values, descriptions);

  for (auto [arena, value, description] :
       llvm::zip_equal(plan.arenas, values, descriptions)) {
    if (value || (arena.contents.body && !arena.contents.isScaled()))
      continue;
    if (arena.contents.isScaled())
      value = createScaled(arena, location);
    else
      value.emplace(arena,
                    arena.contents.isMain()
                        ? createMain(plan, arena, builder, description)
                        : createAlloc(builder, location, arena),
                    builder);
  }
  // These come last, as a slice needs the arena that it is cut from.
  for (auto [arena, value] : llvm::zip_equal(plan.arenas, values)) {
    if (value)
      continue;
    builder.setInsertionPointToStart(arena.contents.body->block);
    value.emplace(arena,
                  arena.slices ? createSlice(builder, location, arena,
                                             *values[arena.slices->arena])
                               : createAlloc(builder, location, arena),
                  builder);
  }

  function->setAttr(
      kArenasAttrName,
      builder.getArrayAttr(llvm::map_to_vector(
          descriptions, [&](const NamedAttrList &description) -> Attribute {
            return description.getDictionary(builder.getContext());
          })));
  return llvm::map_to_vector(values, [](std::optional<ArenaValue> &value) {
    return std::move(*value);
  });
}
