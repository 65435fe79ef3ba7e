//===- Callees.cpp - What functions do with their arguments ---------------===//

#include "Callees.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/Dialect/GPU/IR/GPUDialect.h"
#include "mlir/IR/BuiltinTypes.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// `async-to-async-runtime` leaves a plain function whose entry block starts
/// the coroutine.
bool idealloc::isCoroutine(FunctionOpInterface function) {
  return !function.isExternal() &&
         llvm::any_of(function.getFunctionBody().front(), [](Operation &op) {
           return llvm::is_contained({"async.coro.id", "llvm.intr.coro.id"},
                                     op.getName().getStringRef());
         });
}

void Callees::addCall(Operation *call, Operation *target) {
  called.insert(target);
  if (llvm::none_of(call->getOperandTypes(), llvm::IsaPred<BaseMemRefType>))
    return;
  auto callee = dyn_cast_or_null<FunctionOpInterface>(target);
  calleeOfCall[call] = callee;
  if (callee && root->isAncestor(callee) && !callee.isExternal())
    callers[callee].insert(call->getParentOfType<FunctionOpInterface>());
}

Callees::Callees(Operation *root, const TargetHooks &hooks) : root(root) {
  SymbolTableCollection symbols;
  bool isNested = isa<FunctionOpInterface>(root);
  root->walk([&](Operation *op) {
    auto call = dyn_cast<CallOpInterface>(op);
    auto launch = dyn_cast<gpu::LaunchFuncOp>(op);
    // For one function's few calls, a table of all its siblings would not pay.
    if (call && !isNested)
      addCall(op, call.resolveCallableInTable(&symbols));
    else if (call &&
             llvm::any_of(op->getOperandTypes(), llvm::IsaPred<BaseMemRefType>))
      addCall(op, call.resolveCallable());
    else if (launch && !isNested)
      addCall(op, symbols.lookupNearestSymbolFrom(op, launch.getKernel()));
  });

  llvm::SetVector<Operation *> stale(llvm::from_range,
                                     llvm::make_first_range(callers));
  while (!stale.empty())
    for (Operation *function : stale.takeVector())
      if (update(cast<FunctionOpInterface>(function), hooks))
        for (Operation *caller : callers.find(function)->second)
          if (callers.contains(caller))
            stale.insert(caller);
}

void Callees::refresh(FunctionOpInterface function, const TargetHooks &hooks,
                      SymbolTableCollection &symbols) {
  function.walk([&](CallOpInterface call) {
    addCall(call, call.resolveCallableInTable(&symbols));
  });
  for (Value argument : function.getArguments())
    summaries.erase(argument);
  while (update(function, hooks))
    ;
}

bool Callees::update(FunctionOpInterface function, const TargetHooks &hooks) {
  Timeline timeline(function.getFunctionBody(), hooks);
  AliasGraph graph(timeline, *this);
  // It goes on using its arguments after the call has returned.
  bool suspends = isCoroutine(function);
  bool changed = false;
  for (BlockArgument argument : function.getArguments()) {
    if (!isa<BaseMemRefType>(argument.getType()))
      continue;
    const Root &own = graph.getRoot(argument);
    ArgumentSummary summary{
        Escape::Kind::None, own.usage.returned, own.usage.alignment,
        own.usage.isComparedIndirectly || !own.comparisons.isEmpty()};
    // An escape hides the other facts, which could otherwise come and go
    // forever. The alignment only grows, and a kernel needs it even so.
    if (own.usage.escape || own.usage.isFreed || suspends)
      summary = {Escape::Kind::KeptByCallee};
    summary.alignment = combineAlignments(own.usage.alignment,
                                          summaries.lookup(argument).alignment);
    changed |= !(std::exchange(summaries[argument], summary) == summary);
  }
  return changed;
}

/// Returns which argument of its call `operand` is.
static std::optional<unsigned> getArgumentNumber(OpOperand &operand) {
  OperandRange arguments =
      cast<CallOpInterface>(operand.getOwner()).getArgOperands();
  if (arguments.empty())
    return std::nullopt;
  unsigned number =
      operand.getOperandNumber() - arguments.getBeginOperandIndex();
  return number < arguments.size() ? std::optional(number) : std::nullopt;
}

static Bytes getDeclaredAlignment(FunctionOpInterface function,
                                  unsigned number) {
  auto declared = function.getArgAttrOfType<IntegerAttr>(number, "llvm.align");
  return declared ? std::max<Bytes>(
                        1, declared.getValue().getLimitedValue(kMaxBytes))
                  : 1;
}

BlockArgument Callees::getArgument(OpOperand &operand) const {
  FunctionOpInterface callee = calleeOfCall.lookup(operand.getOwner());
  if (!callee || !root->isAncestor(callee) || callee.isExternal())
    return nullptr;
  std::optional<unsigned> number = getArgumentNumber(operand);
  return number && *number < callee.getNumArguments()
             ? callee.getArgument(*number)
             : nullptr;
}

ArgumentSummary Callees::getSummary(OpOperand &operand) const {
  FunctionOpInterface callee = calleeOfCall.lookup(operand.getOwner());
  std::optional<unsigned> number = getArgumentNumber(operand);
  BlockArgument argument = getArgument(operand);
  if (!callee || !number || *number >= callee.getNumArguments() ||
      (!argument && !callee.isExternal()))
    return {Escape::Kind::UnseenCallee};
  // An `async.func` goes on using its arguments after the call has returned.
  if (callee->hasAttr(kEscapesAttrName) ||
      callee.getArgAttr(*number, kEscapesAttrName) ||
      callee->getName().getDialectNamespace() == "async")
    return {Escape::Kind::KeptByCallee};
  ArgumentSummary summary =
      argument ? summaries.lookup(argument)
               : ArgumentSummary{Escape::Kind::None, ~uint64_t(0)};
  summary.alignment = combineAlignments(summary.alignment,
                                        getDeclaredAlignment(callee, *number));
  return summary;
}

Bytes Callees::getKernelAlignment(OpOperand &operand) const {
  FunctionOpInterface kernel = calleeOfCall.lookup(operand.getOwner());
  unsigned number =
      operand.getOperandNumber() - cast<gpu::LaunchFuncOp>(operand.getOwner())
                                       .getKernelOperands()
                                       .getBeginOperandIndex();
  if (!kernel || kernel.isExternal() || number >= kernel.getNumArguments())
    return 1;
  return combineAlignments(
      summaries.lookup(kernel.getArgument(number)).alignment,
      getDeclaredAlignment(kernel, number));
}
