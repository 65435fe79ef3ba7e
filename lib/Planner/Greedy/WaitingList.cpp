//===- WaitingList.cpp - Items that wait for a height ---------------------===//

#include "WaitingList.h"

using namespace idealloc;
using namespace idealloc::planner;

void WaitingList::set(size_t leaf, Bytes height) {
  nodes[leaf] = height;
  for (size_t node = leaf / 2; node > 0; node /= 2)
    nodes[node] = std::min(nodes[2 * node], nodes[2 * node + 1]);
}

uint32_t WaitingList::takeReady(Bytes height) {
  if (nodes[1] > height)
    return kNone;
  size_t node = 1;
  while (node < numLeaves)
    node = 2 * node + (nodes[2 * node] > height);
  set(node, kInfinity);
  return node - numLeaves;
}

Bytes WaitingList::getLowest(uint32_t begin, uint32_t end) const {
  Bytes lowest = kInfinity;
  if (nodes[1] == kInfinity)
    return lowest;
  for (size_t left = numLeaves + tree.getFirstItem(begin),
              right = numLeaves + tree.getFirstItem(end);
       left < right; left /= 2, right /= 2) {
    if (left % 2)
      lowest = std::min(lowest, nodes[left++]);
    if (right % 2)
      lowest = std::min(lowest, nodes[--right]);
  }
  return lowest;
}
