//===- WaitingList.cpp - Items that wait for a height ---------------------===//

#include "WaitingList.h"

#include "llvm/ADT/STLExtras.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

void WaitingList::set(size_t leaf, Bytes height) {
  nodes[leaf] = height;
  for (size_t node = leaf / 2; node > 0; node /= 2)
    nodes[node] = std::min(nodes[2 * node], nodes[2 * node + 1]);
}

uint32_t WaitingList::takeReady(Bytes height) {
  if (nodes[1] > height)
    return kNone;
  size_t node = 1;
  while (node < items.size())
    node = 2 * node + (nodes[2 * node] > height);
  set(node, kInfinity);
  return node - items.size();
}

Bytes WaitingList::getLowest(uint32_t begin, uint32_t end) const {
  Bytes lowest = kInfinity;
  if (nodes[1] == kInfinity)
    return lowest;
  auto getFirstLeaf = [&](uint32_t section) -> size_t {
    const Item *first = partition_point(
        items, [&](const Item &item) { return item.begin < section; });
    return items.size() + (first - items.begin());
  };
  for (size_t left = getFirstLeaf(begin), right = getFirstLeaf(end);
       left < right; left /= 2, right /= 2) {
    if (left % 2)
      lowest = std::min(lowest, nodes[left++]);
    if (right % 2)
      lowest = std::min(lowest, nodes[--right]);
  }
  return lowest;
}
