//===- OutParams.cpp - Turns returned buffers into arguments --------------===//

#include "OutParams.h"

#include "Analysis/Callees.h"
#include "Analysis/OpFacts.h"
#include "Analysis/Paths.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/Analysis/CallGraph.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "llvm/ADT/SCCIterator.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;
using namespace idealloc::analysis;

namespace {
/// What becomes of one result.
struct Fate {
  /// If set, the result is always this argument, and callers use that.
  std::optional<unsigned> argument = std::nullopt;
  bool isPassedIn = false;
  /// The function allocates whatever it returns here, and keeps no alias.
  bool isFresh = false;
  /// Allocations that the new argument stands in for.
  SmallVector<Operation *, 1> elided = {};
  /// Returns that have their value in the new argument already.
  SmallVector<Operation *, 1> direct = {};
  Bytes alignment = 1;
};

/// Decides on the results of one function.
class ResultAnalysis {
public:
  ResultAnalysis(func::FuncOp function, ArrayRef<func::ReturnOp> returns,
                 const TargetHooks &hooks, const Callees &callees)
      : function(function), returns(returns),
        timeline(function.getBody(), hooks), graph(timeline, callees) {
    for (unsigned result : llvm::seq(function.getNumResults()))
      for (func::ReturnOp exit : returns)
        if (isa<BaseMemRefType>(exit.getOperand(result).getType()))
          for (Root *origin : getOrigins(exit.getOperand(result)))
            resultsOf[origin].insert(result);
  }

  Fate decide(unsigned result, ResultScope scope);

private:
  SmallVector<Root *> getOrigins(Value value);
  bool arrivesWhole(Value value);
  bool canElide(Root *origin, unsigned result, const Fate &fate);
  void findElided(unsigned result, Fate &fate);

  func::FuncOp function;
  ArrayRef<func::ReturnOp> returns;
  Timeline timeline;
  AliasGraph graph;
  /// The results that each origin may be, in increasing order.
  DenseMap<Root *, llvm::SmallSetVector<unsigned, 1>> resultsOf;
};
} // namespace

static MemRefType getDenseType(MemRefType type) {
  return MemRefType::Builder(type).setLayout({});
}

/// Returns the roots that `value` may be, and that no other flows into.
SmallVector<Root *> ResultAnalysis::getOrigins(Value value) {
  SmallVector<Root *> origins;
  DenseSet<Root *> reached;
  flood(&graph.getRoot(value), &Root::predecessors, reached, [&](Root *root) {
    if (!root->isClosed)
      origins.push_back(root);
  });
  return origins;
}

/// Says whether `value` has all the elements of each of its origins, in order.
bool ResultAnalysis::arrivesWhole(Value value) {
  bool isWhole = graph.isWhole(value);
  DenseSet<Root *> reached;
  flood(&graph.getRoot(value), &Root::predecessors, reached,
        [&](Root *root) { isWhole &= root->takesWholes; });
  return isWhole;
}

/// The argument is one buffer for the whole call. It can stand in for several
/// allocations only if at most one runs, and for none that another result
/// needs.
bool ResultAnalysis::canElide(Root *origin, unsigned result, const Fate &fate) {
  Operation *op = origin->value.getDefiningOp();
  if (!isa_and_nonnull<memref::AllocOp, bufferization::CloneOp>(op) ||
      op->hasAttr(kSkipAttrName) || op->hasAttr(kOffsetAttrName) ||
      op->hasAttr(kApartAttrName))
    return false;
  const Usage &usage = origin->usage;
  const Timeline::Entry &entry = timeline.lookup(op);
  auto type = dyn_cast<MemRefType>(origin->value.getType());
  // With one way out, a later result can be copied from this one.
  bool isOnly = resultsOf[origin].front() == result &&
                (returns.size() == 1 || resultsOf[origin].size() == 1);
  return isOnly &&
         cast<MemRefType>(function.getResultTypes()[result])
             .getLayout()
             .isIdentity() &&
         type && type.hasStaticShape() && type.getLayout().isIdentity() &&
         !usage.escape && !usage.isFreed && entry.isSequential &&
         usage.allocatedBy >= entry.span.first &&
         (usage.alignment <= kMallocAlignment || function.isPrivate()) &&
         llvm::all_of(fate.elided, [&](Operation *other) {
           return other == op ||
                  areExclusive(timeline.lookup(other), entry, timeline);
         });
}

void ResultAnalysis::findElided(unsigned result, Fate &fate) {
  DenseSet<Operation *> copied;
  for (func::ReturnOp exit : returns) {
    size_t before = fate.elided.size();
    SmallVector<Root *> origins = getOrigins(exit.getOperand(result));
    bool isDirect = arrivesWhole(exit.getOperand(result));
    for (Root *origin : origins) {
      isDirect = isDirect && canElide(origin, result, fate);
      if (isDirect &&
          !llvm::is_contained(fate.elided, origin->value.getDefiningOp()))
        fate.elided.push_back(origin->value.getDefiningOp());
    }
    if (isDirect) {
      fate.direct.push_back(exit);
      continue;
    }
    fate.elided.truncate(before);
    for (Root *origin : origins)
      copied.insert(origin->value.getDefiningOp());
  }
  // A copy from the argument to itself could overlap, and must not be freed.
  if (llvm::any_of(fate.elided,
                   [&](Operation *op) { return copied.contains(op); })) {
    fate.elided.clear();
    fate.direct.clear();
  }
}

Fate ResultAnalysis::decide(unsigned result, ResultScope scope) {
  Fate fate;
  auto type = dyn_cast<MemRefType>(function.getResultTypes()[result]);
  if (!type || returns.empty() ||
      (!function.isPrivate() && scope != ResultScope::All))
    return fate;
  llvm::SetVector<Root *> origins;
  bool isWhole = true;
  for (func::ReturnOp exit : returns) {
    origins.insert_range(getOrigins(exit.getOperand(result)));
    isWhole &= arrivesWhole(exit.getOperand(result));
  }
  if (origins.size() == 1 && function.isPrivate() && isWhole) {
    // Whole views with the same type can differ only in a dynamic extent.
    auto argument = dyn_cast<BlockArgument>(origins.front()->value);
    if (argument && argument.getOwner() == &function.front() &&
        argument.getType() == type && type.getNumDynamicDims() <= 1) {
      fate.argument = argument.getArgNumber();
      return fate;
    }
  }
  if (scope == ResultScope::Arguments || !type.hasStaticShape() ||
      !(type.getLayout().isIdentity() ||
        memref::CastOp::areCastCompatible({getDenseType(type)}, {type})))
    return fate;

  fate.isFresh = llvm::all_of(origins, [&](Root *origin) {
    return isa_and_nonnull<memref::AllocOp, bufferization::CloneOp>(
               origin->value.getDefiningOp()) &&
           !origin->usage.escape && resultsOf[origin].size() == 1;
  });
  bool isMarked = llvm::any_of(origins, [](Root *origin) {
    Operation *op = origin->value.getDefiningOp();
    return op && (op->hasAttr(kSkipAttrName) || op->hasAttr(kOffsetAttrName));
  });
  // A caller could tell a part of a buffer from its copy by its layout.
  fate.isPassedIn = (fate.isFresh && !isMarked &&
                     (isWhole || type.getLayout().isIdentity())) ||
                    !function.isPrivate() ||
                    function.getResultAttr(result, kValueAttrName);
  if (!fate.isPassedIn)
    return fate;
  findElided(result, fate);
  // The caller's buffer keeps the promises of those that it stands for. Nobody
  // asked for the alignment that bufferization gives a tensor.
  for (Root *origin : origins) {
    Bytes own = origin->usage.alignment;
    if (auto alloc = origin->value.getDefiningOp<memref::AllocOp>();
        alloc && !function.getResultAttr(result, kValueAttrName))
      own = std::max(own, static_cast<Bytes>(alloc.getAlignment().value_or(1)));
    fate.alignment =
        std::max(fate.alignment, static_cast<Bytes>(llvm::PowerOf2Ceil(own)));
  }
  return fate;
}

static bool hasFrees(Operation *function) {
  return function
      ->walk([](Operation *op) {
        return isFree(op) && !op->hasAttr(bufferization::BufferizationDialect::
                                              kManualDeallocation)
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

static void elide(Operation *allocation, Value argument) {
  OpBuilder builder(allocation);
  auto type = cast<MemRefType>(allocation->getResult(0).getType());
  if (type != argument.getType())
    argument = memref::ReinterpretCastOp::create(
        builder, allocation->getLoc(), type, argument, 0, type.getShape(),
        type.getStridesAndOffset().first);
  if (isa<bufferization::CloneOp>(allocation))
    memref::CopyOp::create(builder, allocation->getLoc(),
                           allocation->getOperand(0), argument);
  allocation->getResult(0).replaceAllUsesWith(argument);
  allocation->erase();
}

/// If the program `frees` its buffers, it does not count on a later pass to.
static void rewriteFunction(func::FuncOp function,
                            ArrayRef<func::ReturnOp> returns,
                            ArrayRef<Fate> fates, bool frees) {
  BitVector gone(fates.size());
  SmallVector<int64_t> positions;
  for (auto [result, fate] : llvm::enumerate(fates)) {
    gone[result] = fate.argument || fate.isPassedIn;
    if (!fate.isPassedIn)
      continue;
    function.removeResultAttr(
        result, StringAttr::get(function.getContext(), kValueAttrName));
    (void)function.insertArgument(
        function.getNumArguments(), function.getResultTypes()[result],
        function.getResultAttrDict(result), function.getLoc());
    Value argument = function.getArguments().back();
    positions.push_back(function.getNumArguments() - 1);
    for (func::ReturnOp exit : returns) {
      if (llvm::is_contained(fate.direct, exit))
        continue;
      OpBuilder builder(exit);
      memref::CopyOp::create(builder, exit.getLoc(), exit.getOperand(result),
                             argument);
      if (frees && fate.isFresh)
        memref::DeallocOp::create(builder, exit.getLoc(),
                                  exit.getOperand(result));
    }
    for (Operation *allocation : fate.elided)
      elide(allocation, argument);
  }
  for (func::ReturnOp exit : returns)
    exit->eraseOperands(gone);
  (void)function.eraseResults(gone);
  if (!function.isPrivate())
    function->setAttr(kOutParamsAttrName,
                      DenseI64ArrayAttr::get(function.getContext(), positions));
}

static void rewriteCall(func::CallOp call, func::FuncOp callee,
                        ArrayRef<Fate> fates) {
  OpBuilder builder(call);
  SmallVector<Value> operands(call.getOperands()), results;
  for (auto [result, fate] : llvm::zip_equal(call.getResults(), fates)) {
    Value &value = results.emplace_back(fate.argument ? operands[*fate.argument]
                                                      : Value());
    if (!fate.isPassedIn)
      continue;
    value = memref::AllocOp::create(
        builder, call.getLoc(),
        getDenseType(cast<MemRefType>(result.getType())),
        fate.alignment > 1 ? builder.getI64IntegerAttr(fate.alignment)
                           : IntegerAttr());
    if (value.getType() != result.getType())
      value = memref::CastOp::create(builder, call.getLoc(), result.getType(),
                                     value);
    operands.push_back(value);
  }
  auto changed = func::CallOp::create(builder, call.getLoc(), callee, operands);
  changed->setDiscardableAttrs(call->getDiscardableAttrDictionary());
  changed.setNoInline(call.getNoInline());
  unsigned next = 0;
  for (Value &value : results)
    value = value ? value : changed.getResult(next++);
  call.replaceAllUsesWith(results);
  call.erase();
}

static bool isEligible(func::FuncOp function, ResultScope scope) {
  return !function.isExternal() &&
         (function.isPrivate() || scope == ResultScope::All) &&
         !function->hasAttr(kArenasAttrName) &&
         (scope == ResultScope::All || !function->hasAttr(kSkipAttrName)) &&
         llvm::any_of(function.getResultTypes(), llvm::IsaPred<MemRefType>) &&
         !isCoroutine(function);
}

bool transforms::returnsMemRefs(Operation *root, ResultScope scope) {
  return root
      ->walk<WalkOrder::PreOrder>([&](func::FuncOp function) {
        return isEligible(function, scope) ? WalkResult::interrupt()
                                           : WalkResult::skip();
      })
      .wasInterrupted();
}

/// Callees come first, so that what they return is an allocation of the caller
/// by the time that it is looked at.
static SmallVector<func::FuncOp> orderCalleesFirst(Operation *root) {
  SmallVector<func::FuncOp> order;
  const CallGraph graph(root);
  for (auto component = llvm::scc_begin(&graph); !component.isAtEnd();
       ++component)
    for (const CallGraphNode *node : *component)
      if (!node->isExternal())
        if (auto function = dyn_cast<func::FuncOp>(
                node->getCallableRegion()->getParentOp()))
          order.push_back(function);
  return order;
}

void transforms::convertResults(Operation *root, ResultScope scope,
                                const TargetHooks &hooks) {
  if (!returnsMemRefs(root, scope))
    return;
  SymbolTableCollection symbols;
  DenseMap<Operation *, SmallVector<Operation *>> users;
  root->walk([&](Operation *op) {
    op->getAttrDictionary().walk<WalkOrder::PreOrder>([&](SymbolRefAttr name) {
      users[symbols.lookupNearestSymbolFrom(op, name)].push_back(op);
      return WalkResult::skip();
    });
  });
  bool frees = hasFrees(root);
  Callees callees(root, hooks);
  for (func::FuncOp function : orderCalleesFirst(root)) {
    // A caller that is left out of the plan keeps its calls as they are.
    auto isPlainCall = [&](Operation *user) {
      Operation *caller = user->getParentOfType<FunctionOpInterface>();
      return isa<func::CallOp>(user) && (scope == ResultScope::All || !caller ||
                                         !(caller->hasAttr(kSkipAttrName) ||
                                           caller->hasAttr(kArenasAttrName)));
    };
    callees.refresh(function, hooks, symbols);
    if (!isEligible(function, scope) ||
        !llvm::all_of(users[function], isPlainCall))
      continue;
    SmallVector<func::ReturnOp> returns(
        function.getBody().getOps<func::ReturnOp>());
    ResultAnalysis analysis(function, returns, hooks, callees);
    auto fates = llvm::map_to_vector<2>(
        llvm::seq(function.getNumResults()),
        [&](unsigned result) { return analysis.decide(result, scope); });
    if (llvm::none_of(fates, [](const Fate &fate) {
          return fate.argument || fate.isPassedIn;
        }))
      continue;
    rewriteFunction(function, returns, fates, frees);
    for (Operation *call : users[function])
      rewriteCall(cast<func::CallOp>(call), function, fates);
    callees.refresh(function, hooks, symbols);
  }
}
