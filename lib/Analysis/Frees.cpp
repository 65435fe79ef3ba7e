//===- Frees.cpp - Deallocs that planned buffers reach --------------------===//

#include "Frees.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

/// Adds to `reached` all that `start` leads to along `edges`, and visits what
/// is new.
template <typename EdgesT, typename VisitFn>
static void flood(Root *start, EdgesT edges, DenseSet<Root *> &reached,
                  VisitFn visit) {
  for (SmallVector<Root *> stack{start}; !stack.empty();) {
    Root *root = stack.pop_back_val();
    if (!reached.insert(root).second)
      continue;
    visit(root);
    llvm::append_range(stack, root->*edges);
  }
}

/// A test around any other dealloc could bring `scf` back into lowered code.
static bool isConditional(Operation *dealloc) {
  return dealloc->getName().getStringRef() == "bufferization.dealloc" ||
         dealloc->getParentOp()->getName().getStringRef() == "scf.if";
}

void analysis::resolveFrees(AliasGraph &graph, DenseSet<Root *> &planned,
                            FunctionLifetimes &result) {
  DenseSet<Root *> freedBlindly;
  for (auto [operand, root] : graph.frees)
    if (!isConditional(operand->getOwner()))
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

  DenseSet<Root *> mayBePlanned;
  for (Root *root : planned)
    flood(root, &Root::successors, mayBePlanned, [](Root *) {});
  for (auto [operand, root] : graph.frees)
    if (mayBePlanned.contains(root))
      result.frees.push_back({operand, !mayBeUnplanned.contains(root)});
  for (auto [operand, root] : graph.clones)
    if (mayBePlanned.contains(root) &&
        !planned.contains(&graph.getRoot(operand->getOwner()->getResult(0))))
      result.clones.push_back(operand->getOwner());
}
