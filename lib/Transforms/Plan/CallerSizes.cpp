//===- CallerSizes.cpp - An argument sized at run time --------------------===//

#include "CallerSizes.h"

#include "idealloc/Analysis/ArgumentSizes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "llvm/ADT/MapVector.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

/// Lays out the scaled `arenas` above `staticSize` bytes, and returns the new
/// end. `visit` gets the index, the scale and the start of each.
static Value layOut(OpBuilder &builder, const FunctionPlan &plan,
                    ArrayRef<size_t> arenas, Bytes staticSize,
                    ValueRange arguments,
                    function_ref<void(size_t, Value, Value)> visit) {
  FunctionOpInterface function = plan.lifetimes.function;
  Location location = function.getLoc();
  auto constant = [&](Bytes value) {
    return arith::ConstantIndexOp::create(builder, location, value);
  };
  IRMapping values;
  values.map(function.getArguments().take_front(arguments.size()), arguments);
  Value end = constant(staticSize);
  for (size_t index : arenas) {
    const ArenaPlan &arena = plan.arenas[index];
    // A size can be negative if its allocation does not run.
    Value scale;
    for (Value factor : arena.contents.scale) {
      factor = arith::MaxSIOp::create(
          builder, location, recomputeFromArguments(builder, factor, values),
          constant(0));
      scale = scale ? arith::MulIOp::create(builder, location, scale, factor)
                    : factor;
    }
    Bytes alignment = arena.contents.alignment,
          skew = arena.argumentAddress % alignment;
    Value base = builder.createOrFold<arith::AddIOp>(
        location, end, constant(skew + alignment - 1));
    base = builder.createOrFold<arith::AndIOp>(location, base,
                                               constant(-alignment));
    base = builder.createOrFold<arith::SubIOp>(location, base, constant(skew));
    visit(index, scale, base);
    end = builder.createOrFold<arith::AddIOp>(
        location, base, createScaledSize(builder, arena, scale));
  }
  return end;
}

void transforms::createCallerSizedArenas(
    const FunctionPlan &plan, OpBuilder &builder,
    SymbolTableCollection &symbols,
    MutableArrayRef<std::optional<ArenaValue>> values,
    MutableArrayRef<NamedAttrList> descriptions) {
  llvm::MapVector<Attribute, SmallVector<size_t>> scaledBySpace;
  for (auto [index, arena] : llvm::enumerate(plan.arenas))
    if (arena.contents.isScaled() && !arena.contents.body)
      scaledBySpace[arena.contents.memorySpace].push_back(index);

  auto function = cast<func::FuncOp>(plan.lifetimes.function);
  Location location = function.getLoc();
  SmallVector<Value> arguments(function.getArguments());
  for (auto &[space, scaled] : scaledBySpace) {
    auto main =
        llvm::find_if(plan.arenas, [space = space](const ArenaPlan &arena) {
          return arena.contents.isMain() && arena.contents.memorySpace == space;
        });
    Bytes staticSize = main == plan.arenas.end() ? 0 : main->getSize();

    auto sizer = func::FuncOp::create(
        location, (function.getName() + "_arena_size").str(),
        builder.getFunctionType(ValueRange(arguments).getTypes(),
                                builder.getIndexType()));
    sizer.setVisibility(function.getVisibility());
    if (Attribute wrapper = function->getAttr("llvm.emit_c_interface"))
      sizer->setAttr("llvm.emit_c_interface", wrapper);
    symbols.getSymbolTable(function->getParentOp())
        .insert(sizer, function->getIterator());
    auto inner = OpBuilder::atBlockBegin(sizer.addEntryBlock());
    func::ReturnOp::create(inner, location,
                           layOut(inner, plan, scaled, staticSize,
                                  sizer.getArguments(),
                                  [](size_t, Value, Value) {}));

    unsigned position = function.getNumArguments();
    (void)function.insertArgument(
        position,
        getArenaType(builder.getContext(), ShapedType::kDynamic, space),
        nullptr, location);
    auto wrap = [&](size_t index, Value scale, Value base) {
      values[index].emplace(plan.arenas[index], function.getArgument(position),
                            builder, scale, base);
      descriptions[index].append("argument",
                                 builder.getI64IntegerAttr(position));
      descriptions[index].append("size_function", sizer.getSymNameAttr());
    };
    if (main != plan.arenas.end())
      wrap(main - plan.arenas.begin(), nullptr, nullptr);
    layOut(builder, plan, scaled, staticSize, arguments, wrap);
  }
}
