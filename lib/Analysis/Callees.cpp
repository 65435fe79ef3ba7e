//===- Callees.cpp - What functions do with their arguments ---------------===//

#include "Callees.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/BuiltinTypes.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

Callees::Callees(Operation *root, const TargetHooks &hooks) : root(root) {
  SymbolTableCollection symbols;
  llvm::MapVector<Operation *, llvm::SmallSetVector<Operation *, 2>> callers;
  root->walk([&](CallOpInterface call) {
    if (llvm::none_of(call->getOperandTypes(), llvm::IsaPred<BaseMemRefType>))
      return;
    // For one function's few calls, a table of all its siblings would not pay.
    auto callee = dyn_cast_or_null<FunctionOpInterface>(
        isa<FunctionOpInterface>(root) ? call.resolveCallable()
                                       : call.resolveCallableInTable(&symbols));
    calleeOfCall[call] = callee;
    if (callee && root->isAncestor(callee) && !callee.isExternal())
      callers[callee].insert(call->getParentOfType<FunctionOpInterface>());
  });

  llvm::SetVector<Operation *> stale(llvm::from_range,
                                     llvm::make_first_range(callers));
  while (!stale.empty())
    for (Operation *function : stale.takeVector())
      if (update(cast<FunctionOpInterface>(function), hooks))
        for (Operation *caller : callers[function])
          if (callers.contains(caller))
            stale.insert(caller);
}

bool Callees::update(FunctionOpInterface function, const TargetHooks &hooks) {
  Timeline timeline(function, hooks);
  AliasGraph graph(function, timeline, *this);
  bool changed = false;
  for (BlockArgument argument : function.getArguments()) {
    if (!isa<BaseMemRefType>(argument.getType()))
      continue;
    const Root &own = graph.getRoot(argument);
    ArgumentSummary summary{
        Escape::Kind::None, own.usage.returned, own.usage.alignment,
        own.usage.isComparedIndirectly || !own.comparisons.isEmpty()};
    // An escape hides the other facts, which could otherwise come and go
    // forever.
    if (own.usage.escape || own.usage.isFreed)
      summary = {Escape::Kind::KeptByCallee};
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
  return argument ? summaries.lookup(argument)
                  : ArgumentSummary{Escape::Kind::None, ~uint64_t(0)};
}
