//===- Frees.cpp - Deallocs that planned buffers reach --------------------===//

#include "Frees.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// A test around any other dealloc could bring `scf` back into lowered code.
static bool isConditional(Operation *dealloc) {
  return dealloc->getName().getStringRef() == "bufferization.dealloc" ||
         dealloc->getParentOp()->getName().getStringRef() == "scf.if";
}

void analysis::dropMixedFrees(AliasGraph &graph, DenseSet<Root *> &planned,
                              bool canTest) {
  DenseSet<Root *> freedBlindly;
  for (auto [operand, root] : graph.frees)
    if (!canTest || !isConditional(operand->getOwner()))
      freedBlindly.insert(root);

  // Giving up on a buffer can spoil another dealloc, so the two floods
  // alternate.
  SmallVector<Root *> unplanned;
  for (Root &root : graph.roots)
    if (!root.isClosed && !planned.contains(&root))
      unplanned.push_back(&root);
  DenseSet<Root *> mayBeUnplanned, spoiled;
  while (!unplanned.empty())
    flood(unplanned.pop_back_val(), &Root::successors, mayBeUnplanned,
          [&](Root *mixed) {
            if (freedBlindly.contains(mixed))
              flood(mixed, &Root::predecessors, spoiled, [&](Root *source) {
                if (planned.erase(source))
                  unplanned.push_back(source);
              });
          });
}

void analysis::collectFrees(AliasGraph &graph, const DenseSet<Root *> &planned,
                            ArrayRef<Root *> borrowed,
                            FunctionLifetimes &result) {
  DenseSet<Root *> mayBePlanned, mayBeUnplanned;
  for (Root &root : graph.roots)
    if (bool isPlanned = planned.contains(&root); isPlanned || !root.isClosed)
      flood(&root, &Root::successors, isPlanned ? mayBePlanned : mayBeUnplanned,
            [](Root *) {});
  for (auto [operand, root] : graph.frees)
    if (mayBePlanned.contains(root))
      result.frees.push_back({operand, !mayBeUnplanned.contains(root)});
  for (Root *root : borrowed)
    flood(root, &Root::successors, mayBePlanned, [](Root *) {});
  for (auto [operand, root] : graph.clones)
    if (mayBePlanned.contains(root) &&
        !planned.contains(&graph.getRoot(operand->getOwner()->getResult(0))))
      result.clones.push_back(operand->getOwner());
}
