//===- LoadTree.cpp - Finds the busiest section of a range ----------------===//

#include "LoadTree.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

LoadTree::LoadTree(ArrayRef<Bytes> loads)
    : firstLeaf(bit_ceil(loads.size() + 2) + 1), nodes(2 * (firstLeaf - 1)) {
  for (auto [section, load] : enumerate(loads))
    nodes[firstLeaf + section].peak = load;
  for (size_t node = firstLeaf - 2; node > 0; --node)
    refresh(node);
}

void LoadTree::refresh(size_t node) {
  nodes[node].peak = std::max(nodes[2 * node].peak, nodes[2 * node + 1].peak) +
                     nodes[node].shift;
}

void LoadTree::subtract(const Item &item) {
  auto lower = [&](size_t node, bool inside) {
    Bytes amount = item.size & -Bytes(inside);
    nodes[node].peak -= amount;
    nodes[node].shift -= amount;
  };
  size_t left = firstLeaf + item.begin - 1, right = firstLeaf + item.end;
  while ((left ^ right) != 1) {
    lower(left ^ 1, left % 2 == 0);
    lower(right ^ 1, right % 2 == 1);
    refresh(left /= 2);
    refresh(right /= 2);
  }
  while ((left /= 2) > 0) {
    Bytes before = nodes[left].peak;
    refresh(left);
    if (nodes[left].peak == before)
      break;
  }
}

Bytes LoadTree::getLoad(uint32_t section) const {
  size_t node = firstLeaf + section;
  Bytes load = nodes[node].peak;
  while ((node /= 2) > 0)
    load += nodes[node].shift;
  return load;
}

uint32_t LoadTree::findBusiest(uint32_t begin, uint32_t end) const {
  struct Side {
    size_t at;
    size_t best = 0;
    Bytes peak = -2 * kMaxBytes;
  };
  auto climb = [&](Side &side, size_t insideParity) {
    Bytes peak = nodes[side.at ^ 1].peak;
    bool better = (side.at % 2 != insideParity) & (peak > side.peak);
    side.best = better ? side.at ^ 1 : side.best;
    side.at /= 2;
    side.peak = (better ? peak : side.peak) + nodes[side.at].shift;
  };
  Side left{firstLeaf + begin - 1}, right{firstLeaf + end};
  while ((left.at ^ right.at) != 1) {
    climb(left, 1);
    climb(right, 0);
  }
  size_t node = left.peak >= right.peak ? left.best : right.best;
  while (node < firstLeaf - 1)
    node = 2 * node + (nodes[2 * node + 1].peak > nodes[2 * node].peak);
  return node - firstLeaf;
}
