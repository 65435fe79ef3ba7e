//===- CallOrder.cpp - Which functions can share an arena -----------------===//

#include "CallOrder.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/Analysis/CallGraph.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "llvm/ADT/SCCIterator.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

namespace {
class CallOrderBuilder {
public:
  CallOrderBuilder(Operation *root, const ModulePlan &plan, ArenaKind kind,
                   CallOrder &order)
      : root(root), plan(plan), kind(kind), order(order) {
    for (auto [index, function] : llvm::enumerate(plan.functions))
      indices[function.lifetimes.function] = index;
  }

  void findCalls();
  void findOtherUses();
  void findLevels();

private:
  std::optional<size_t> getIndex(Operation *function) const {
    auto found = indices.find(function);
    return found == indices.end() ? std::nullopt : std::optional(found->second);
  }
  void obstruct(size_t function, StringRef reason);
  bool runsOnManyThreads(const FunctionPlan &function) const;

  Operation *root;
  const ModulePlan &plan;
  ArenaKind kind;
  CallOrder &order;
  DenseMap<Operation *, size_t> indices;
  SymbolTableCollection symbols;
  DenseSet<Operation *> knownCalls;
  std::vector<bool> hasCaller;
};
} // namespace

/// A global is at a fixed address, so what such a function calls cannot use it
/// either.
void CallOrderBuilder::obstruct(size_t function, StringRef reason) {
  for (SmallVector<size_t> stack{function}; !stack.empty();) {
    size_t next = stack.pop_back_val();
    if (!order.obstacles[next].empty())
      continue;
    order.obstacles[next] = std::exchange(
        reason, "is called by a function that cannot share the arena");
    if (kind == ArenaKind::Global)
      for (const SharedCall &call : order.calls[next])
        stack.push_back(call.callee);
  }
}

/// A global would be one for all threads. An argument is each thread's own, but
/// a caller's plan knows nothing of the barriers in its callees.
bool CallOrderBuilder::runsOnManyThreads(const FunctionPlan &function) const {
  Operation *parent = function.lifetimes.function->getParentOp();
  if (kind == ArenaKind::Global &&
      parent->getName().getStringRef() == "gpu.module")
    return true;
  auto index = *getIndex(function.lifetimes.function);
  return hasCaller[index] &&
         llvm::any_of(function.arenas, [](const ArenaPlan &arena) {
           return arena.contents.isSharedByThreads;
         });
}

void CallOrderBuilder::findCalls() {
  hasCaller.resize(plan.functions.size());
  for (auto [caller, function] : llvm::enumerate(plan.functions)) {
    for (CallSite site : function.lifetimes.calls) {
      if (std::optional<size_t> callee =
              getIndex(site.op.resolveCallableInTable(&symbols))) {
        order.calls[caller].push_back({site, *callee});
        hasCaller[*callee] = true;
        if (isa<func::CallOp>(site.op))
          knownCalls.insert(site.op);
      }
    }
  }
  for (auto [caller, function] : llvm::enumerate(plan.functions)) {
    Operation *op = function.lifetimes.function;
    if (!isa<func::FuncOp>(op))
      obstruct(caller, "is not a 'func.func'");
    else if (runsOnManyThreads(function))
      obstruct(caller, "runs on many GPU threads at once");
    bool suspends = isCoroutine(function.lifetimes.function);
    for (const SharedCall &call : order.calls[caller]) {
      if (!call.site.isSequential)
        obstruct(call.callee,
                 "is called from a region that may run in parallel");
      else if (suspends)
        obstruct(call.callee, "is called by a coroutine");
      else if (op->hasAttr(kArenasAttrName) || op->hasAttr(kSkipAttrName))
        obstruct(call.callee,
                 "is called by a function that is not being planned");
    }
  }
}

void CallOrderBuilder::findOtherUses() {
  root->walk([&](Operation *op) {
    if (knownCalls.contains(op))
      return;
    op->getAttrDictionary().walk<WalkOrder::PreOrder>([&](SymbolRefAttr name) {
      if (std::optional<size_t> function =
              getIndex(symbols.lookupNearestSymbolFrom(op, name)))
        obstruct(*function, "may be called indirectly");
      return WalkResult::skip();
    });
  });
}

void CallOrderBuilder::findLevels() {
  const CallGraph graph(root);
  SmallVector<size_t> calleesFirst;
  for (auto component = llvm::scc_begin(&graph); !component.isAtEnd();
       ++component) {
    for (const CallGraphNode *node : *component) {
      std::optional<size_t> function =
          node->isExternal()
              ? std::nullopt
              : getIndex(node->getCallableRegion()->getParentOp());
      if (!function)
        continue;
      calleesFirst.push_back(*function);
      if (component.hasCycle())
        obstruct(*function, "is recursive");
    }
  }

  SmallVector<size_t> levels(plan.functions.size());
  for (size_t function : calleesFirst) {
    llvm::erase_if(order.calls[function], [&](const SharedCall &call) {
      return !order.obstacles[call.callee].empty();
    });
    for (const SharedCall &call : order.calls[function]) {
      levels[function] = std::max(levels[function], levels[call.callee] + 1);
      order.isCalled[call.callee] = true;
    }
  }
  for (auto [function, level] : llvm::enumerate(levels)) {
    order.levels.resize(std::max(order.levels.size(), level + 1));
    order.levels[level].push_back(function);
  }
}

CallOrder transforms::orderCalls(Operation *root, const ModulePlan &plan,
                                 ArenaKind kind) {
  size_t count = plan.functions.size();
  CallOrder order;
  order.calls.resize(count);
  order.isCalled.resize(count);
  order.obstacles.resize(count);
  if (kind == ArenaKind::Alloc || kind == ArenaKind::Alloca) {
    llvm::append_range(order.levels.emplace_back(), llvm::seq(count));
    for (auto [obstacle, function] :
         llvm::zip_equal(order.obstacles, plan.functions))
      if (kind == ArenaKind::Alloca &&
          !function.lifetimes.function
               ->hasTrait<OpTrait::AutomaticAllocationScope>())
        obstacle = "has no stack frame of its own";
    return order;
  }
  CallOrderBuilder builder(root, plan, kind, order);
  builder.findCalls();
  builder.findOtherUses();
  builder.findLevels();
  return order;
}
