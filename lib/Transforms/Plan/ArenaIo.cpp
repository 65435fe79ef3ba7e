//===- ArenaIo.cpp - Puts inputs and results in the arena -----------------===//

#include "ArenaIo.h"

#include "Transforms/OutParams.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

/// Says whether the function may change `argument`, as it does state.
static bool mayBeWritten(Value argument) {
  for (SmallVector<Value> aliases{argument}; !aliases.empty();) {
    Value alias = aliases.pop_back_val();
    for (Operation *user : alias.getUsers()) {
      auto effects = dyn_cast<MemoryEffectOpInterface>(user);
      if (isa<ViewLikeOpInterface, memref::TransposeOp>(user))
        aliases.push_back(user->getResult(0));
      else if (!effects ||
               effects.getEffectOnValue<MemoryEffects::Write>(alias) ||
               user->hasTrait<OpTrait::IsTerminator>() ||
               llvm::any_of(user->getResultTypes(),
                            llvm::IsaPred<BaseMemRefType>))
        return true;
    }
  }
  return false;
}

static LogicalResult moveIo(func::FuncOp function) {
  auto isFixed = [](Type type) {
    auto memref = dyn_cast<MemRefType>(type);
    return memref && memref.hasStaticShape() && memref.getLayout().isIdentity();
  };
  for (Type type : llvm::concat<const Type>(function.getArgumentTypes(),
                                            function.getResultTypes()))
    if (isa<BaseMemRefType, TensorType>(type) && !isFixed(type))
      return emitError(function.getLoc())
             << "io-in-arena needs memrefs with a static shape and no layout, "
             << "but this function has " << type;
  auto outParams =
      function->getAttrOfType<DenseI64ArrayAttr>(kOutParamsAttrName);
  auto builder = OpBuilder::atBlockBegin(&function.front());
  BitVector moved(function.getNumArguments());
  int64_t numInputs = 0, numResults = 0;
  for (BlockArgument argument : function.getArguments()) {
    if (!isFixed(argument.getType()))
      continue;
    bool isResult = outParams && llvm::is_contained(outParams.asArrayRef(),
                                                    argument.getArgNumber());
    NamedAttrList io;
    io.append("role", builder.getStringAttr(isResult ? "result" : "input"));
    io.append("index",
              builder.getI64IntegerAttr(isResult ? numResults++ : numInputs++));
    if (!isResult)
      io.append("written_before", builder.getUnitAttr());
    if (isResult || mayBeWritten(argument))
      io.append("read_after", builder.getUnitAttr());
    auto alloc = memref::AllocOp::create(builder, argument.getLoc(),
                                         cast<MemRefType>(argument.getType()));
    alloc->setAttr(kIoAttrName, io.getDictionary(builder.getContext()));
    argument.replaceAllUsesWith(alloc);
    moved.set(argument.getArgNumber());
  }
  function->removeAttr(kOutParamsAttrName);
  return function.eraseArguments(moved);
}

LogicalResult transforms::moveIoToArena(Operation *root, ArenaKind kind) {
  if ((kind != ArenaKind::Global && kind != ArenaKind::Argument) ||
      !isa<ModuleOp>(root))
    return emitError(
        root->getLoc(),
        "io-in-arena needs an arena that the caller can reach; run on the "
        "module with arena=global or arena=argument");
  convertResults(root, ResultScope::All);
  SymbolTableCollection symbols;
  SymbolUserMap users(symbols, root);
  bool hasEntry = false;
  for (auto function : cast<ModuleOp>(root).getOps<func::FuncOp>()) {
    if (function.isExternal() || function.isPrivate() ||
        !users.useEmpty(function))
      continue;
    hasEntry = true;
    if (!function->hasAttr(kArenasAttrName) &&
        !function->hasAttr(kSkipAttrName) && failed(moveIo(function)))
      return failure();
  }
  if (hasEntry)
    return success();
  return emitError(
      root->getLoc(),
      "io-in-arena needs a public function that nothing in the module calls");
}

LogicalResult transforms::checkIoIsPlanned(const ModulePlan &plan) {
  for (const FunctionPlan &function : plan.functions) {
    for (const SkippedAllocation &skip : function.lifetimes.skipped)
      if (skip.op->hasAttr(kIoAttrName))
        return emitError(skip.op->getLoc())
               << "this argument cannot be in the arena: " << skip.reason;
    for (const ArenaPlan &arena : function.arenas)
      if (function.kind == ArenaKind::Alloc && !describeIo(arena).empty())
        return emitError(function.lifetimes.function->getLoc(),
                         "this function allocates its own arena, where no "
                         "caller can reach its inputs");
  }
  return success();
}

/// Calls `visit` with each input or result, and its type.
static void forEachIo(const ArenaPlan &arena,
                      function_ref<void(ReportedIo, MemRefType)> visit) {
  for (const Allocation &allocation : arena.contents.allocations) {
    auto io = allocation.op->getAttrOfType<DictionaryAttr>(kIoAttrName);
    if (!io || !io.getAs<StringAttr>("role") || !io.getAs<IntegerAttr>("index"))
      continue;
    auto type = cast<MemRefType>(allocation.op->getResult(0).getType());
    std::string element;
    llvm::raw_string_ostream(element) << type.getElementType();
    visit({io.getAs<StringAttr>("role").str(),
           io.getAs<IntegerAttr>("index").getValue().getSExtValue(),
           arena.getOffset(allocation.lives.front()), allocation.size,
           type.getShape().vec(), element},
          type);
  }
}

std::vector<ReportedIo> transforms::describeIo(const ArenaPlan &arena) {
  std::vector<ReportedIo> all;
  forEachIo(arena,
            [&](ReportedIo io, MemRefType) { all.push_back(std::move(io)); });
  return all;
}

void transforms::recordIo(const FunctionPlan &plan) {
  Builder builder(plan.lifetimes.function->getContext());
  SmallVector<Attribute> all;
  for (const ArenaPlan &arena : plan.arenas)
    forEachIo(arena, [&](const ReportedIo &io, MemRefType type) {
      all.push_back(builder.getDictionaryAttr(
          {builder.getNamedAttr("role", builder.getStringAttr(io.role)),
           builder.getNamedAttr("index", builder.getI64IntegerAttr(io.index)),
           builder.getNamedAttr("offset", builder.getI64IntegerAttr(io.offset)),
           builder.getNamedAttr("size", builder.getI64IntegerAttr(io.size)),
           builder.getNamedAttr("type", TypeAttr::get(type))}));
    });
  if (!all.empty())
    plan.lifetimes.function->setAttr(kIoAttrName, builder.getArrayAttr(all));
}
