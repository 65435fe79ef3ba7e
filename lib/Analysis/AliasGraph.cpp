//===- AliasGraph.cpp - Where each memref of a function may flow ----------===//

#include "AliasGraph.h"

#include "mlir/IR/BuiltinTypes.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/Support/FormatVariadic.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

template <>
struct llvm::GraphTraits<Root *> {
  using NodeRef = Root *;
  using ChildIteratorType = Root **;
  static Root *getEntryNode(Root *root) { return root; }
  // NOLINTBEGIN(readability-identifier-naming): the names that LLVM expects.
  static Root **child_begin(Root *root) { return root->successors.begin(); }
  static Root **child_end(Root *root) { return root->successors.end(); }
  // NOLINTEND(readability-identifier-naming)
};

std::string Escape::describe() const {
  StringRef name = op->getName().getStringRef();
  switch (kind) {
  case Kind::None:
  case Kind::UnknownUse:
    return llvm::formatv(
        "it is used by '{0}', which may keep or alias it; lower "
        "that op first, or have it declare its memory effects",
        name);
  case Kind::UnknownRegion:
    return llvm::formatv(
        "it is used inside '{0}', which may run its region at any time; "
        "mark the op 'idealloc.sequential' if it does not",
        name);
  case Kind::NoWait:
    return llvm::formatv(
        "it is used asynchronously by '{0}', and no wait is certain to follow; "
        "wait for it in the same block",
        name);
  case Kind::Stored:
    return "it is stored in memory; pass it as a value instead";
  case Kind::AddressTaken:
    return "its address is taken; plan before the pass that takes it";
  case Kind::Reallocated:
    return "it is reallocated; allocate its largest size at once";
  case Kind::KeptByCallee:
    return "it is passed to a function that may keep or free it; inline that "
           "function, or free the buffer in its caller";
  case Kind::UnseenCallee:
    return "it is passed to a function whose body cannot be seen: the call is "
           "indirect, or the pass is nested and should run on the module";
  case Kind::Shape:
    return "it is the shape of a 'memref.reshape', which later passes move as "
           "if it read no memory; use 'memref.reinterpret_cast'";
  }
  llvm_unreachable("unknown escape");
}

void Usage::include(const Usage &other) {
  accesses.include(other.accesses);
  mentions.include(other.mentions);
  allocatedBy = std::min(allocatedBy, other.allocatedBy);
  escape = escape ? escape : other.escape;
  returned |= other.returned;
  alignment = combineAlignments(alignment, other.alignment);
  isFreed |= other.isFreed;
  isFreedIndirectly |= other.isFreedIndirectly;
  isUsedInBackground |= other.isUsedInBackground;
  changesMemorySpace |= other.changesMemorySpace;
  isComparedIndirectly |= other.isComparedIndirectly;
}

AliasGraph::View AliasGraph::getView(Value value) {
  View &view = views[value];
  if (!view.root) {
    view.root = &roots.emplace_back();
    view.root->value = value;
  }
  return view;
}

/// `to` is defined at `time`. An alias that is defined before an allocation can
/// only get the buffer from an earlier trip of a loop.
void AliasGraph::addFlow(Value from, Value to, Time time) {
  if (!isa<BaseMemRefType>(to.getType())) {
    getRoot(from).usage.escape = {Escape::Kind::UnknownUse,
                                  to.getParentBlock()->getParentOp()};
    return;
  }
  Root &source = getRoot(from), &target = getRoot(to);
  source.successors.push_back(&target);
  source.isPlain = false;
  target.predecessors.push_back(&source);
  target.takesWholes &= isWhole(from);
  target.usage.allocatedBy = std::min(target.usage.allocatedBy, time);
  target.usage.mentions.include({time, time});
}

void AliasGraph::addBlockArguments(Region &region) {
  for (Block &block : llvm::drop_begin(region, !region.empty()))
    for (BlockArgument argument : block.getArguments())
      if (isa<BaseMemRefType>(argument.getType()))
        getRoot(argument).isClosed =
            llvm::all_of(block.getUses(), [&](BlockOperand &edge) {
              auto branch = dyn_cast<BranchOpInterface>(edge.getOwner());
              return branch &&
                     branch.getSuccessorOperands(
                         edge.getOperandNumber())[argument.getArgNumber()];
            });
}

void AliasGraph::addRegionFlows(const Timeline::Entry &entry) {
  auto branch = dyn_cast<RegionBranchOpInterface>(entry.op);
  if (!branch || entry.kind > Execution::Loop)
    return;
  // A downstream op may have ways out that the interface does not show.
  bool isUpstream = llvm::is_contained(
      {"scf", "affine", "memref"}, entry.op->getName().getDialectNamespace());
  RegionBranchSuccessorMapping mapping;
  branch.getSuccessorOperandInputMapping(mapping);
  auto forward = [&](Operation &op) {
    for (OpOperand &operand : op.getOpOperands()) {
      if (!isa<BaseMemRefType>(operand.get().getType()))
        continue;
      for (Value input : mapping.lookup(&operand)) {
        forwarded.insert(&operand);
        pendingFlows.push_back({&operand, input});
        if (isa<BaseMemRefType>(input.getType()))
          getRoot(input).isClosed = isUpstream;
      }
    }
  };
  forward(*entry.op);
  for (Region &region : entry.op->getRegions())
    for (Block &block : region)
      if (!block.empty())
        forward(block.back());
}

void AliasGraph::propagateUsage() {
  Root start;
  for (Root &root : roots) {
    if (!root.predecessors.empty()) {
      root.usage.accesses.include(root.comparisons);
      root.usage.isComparedIndirectly |= !root.comparisons.isEmpty();
      root.usage.isFreedIndirectly = root.usage.isFreed;
    }
    if (!root.successors.empty())
      start.successors.push_back(&root);
  }
  // Components come successors first, so each is joined once.
  for (const std::vector<Root *> &component :
       llvm::make_range(llvm::scc_begin(&start), llvm::scc_end(&start))) {
    Usage usage;
    for (Root *root : component) {
      usage.include(root->usage);
      for (Root *successor : root->successors)
        usage.include(successor->usage);
    }
    for (Root *root : component)
      root->usage = usage;
  }
}

AliasGraph::AliasGraph(const Timeline &timeline, const Callees &callees)
    : timeline(timeline), callees(callees), completion(timeline) {
  addBlockArguments(timeline.getBody());
  for (const Timeline::Entry &entry : timeline.getEntries()) {
    if (entry.op->getNumRegions() > 0 && !isa<FunctionOpInterface>(entry.op)) {
      for (Region &region : entry.op->getRegions())
        addBlockArguments(region);
      addRegionFlows(entry);
    }
    for (OpOperand &operand : entry.op->getOpOperands())
      if (isa<BaseMemRefType>(operand.get().getType()))
        addUse(operand, entry);
  }
  // Only now is it known which of the yielded values are views.
  for (auto [operand, input] : pendingFlows) {
    // A loop takes its first values just before it starts.
    Operation *user = operand->getOwner();
    Time time = timeline.lookup(user).span.first;
    time -= user->getNumRegions() > 0 && time > 0;
    getRoot(operand->get()).ownUses.include({time, time});
    addFlow(operand->get(), input, timeline.getBirth(input));
  }
  propagateUsage();
}
