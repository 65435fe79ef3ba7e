//===- Relocation.cpp - Moves buffers into views of another ---------------===//

#include "Relocation.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

bool Relocation::add(StorageId storage, StorageId target, const Remap &remap) {
  if (!moved.insert(storage).second)
    return false;
  SmallVector<std::pair<Position, Node>, 2> nodes;
  for (Position at : schedule->get(storage).positions) {
    auto found = changed.find(at);
    if ((found != changed.end() && !found->second) ||
        (!nodes.empty() && nodes.back().first == at))
      continue;
    Node &node =
        nodes
            .emplace_back(
                at, *(found == changed.end() ? (*schedule)[at] : found->second))
            .second;
    for (Use &use : node.uses) {
      if (use.storage != storage)
        continue;
      std::optional<View> view =
          use.view ? remap.apply(*use.view) : std::nullopt;
      if (!view || !schedule->accepts(use, target, *view))
        return false;
      schedule->setView(node, use, target, *view);
    }
  }
  for (auto &[at, node] : nodes)
    changed[at] = &schedule->copy(node);
  return true;
}

bool Relocation::tryApply() {
  std::map<Position, const Node *> nodes = changed;
  SmallVector<Operation *> moves;
  for (auto [at, node] : changed)
    if (!node)
      moves.push_back((*schedule)[at]->op);
  if (replacement)
    nodes[replacement->first] = replacement->second;
  if (hoisted) {
    auto [from, to] = *hoisted;
    const Node *carried = (*schedule)[from];
    for (Position at = to; at <= from; ++at)
      std::swap(carried, nodes.try_emplace(at, (*schedule)[at]).first->second);
  }
  if (!schedule->tryEdit(Edit(nodes.begin(), nodes.end())))
    return false;
  for (Operation *move : moves)
    move->erase();
  if (hoisted)
    schedule->updateOrder(hoisted->second, hoisted->first);
  for (auto [at, node] : nodes)
    if (node)
      schedule->updateOperands(at);
  return true;
}
