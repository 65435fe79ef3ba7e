//===- Coloring.cpp - Interval graph coloring -----------------------------===//

#include "Coloring.h"

#include "Planner/Support/RadixSort.h"

#include <queue>

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

template <typename T>
using MinHeap = std::priority_queue<T, SmallVector<T>, std::greater<>>;

Coloring planner::colorIntervals(ArrayRef<Item> items) {
  Coloring coloring{std::vector<uint32_t>(items.size())};
  MinHeap<std::pair<uint32_t, uint32_t>> busyUntil;
  MinHeap<uint32_t> freeRows;
  for (auto [begin, item] :
       sortIndices(items.size(), [&](uint32_t i) { return items[i].begin; })) {
    for (; !busyUntil.empty() && busyUntil.top().first <= begin;
         busyUntil.pop())
      freeRows.push(busyUntil.top().second);
    if (freeRows.empty())
      freeRows.push(coloring.numRows++);
    coloring.rows[item] = freeRows.top();
    busyUntil.emplace(items[item].end, freeRows.top());
    freeRows.pop();
  }
  return coloring;
}

std::optional<Packing> planner::packElementary(const Instance &instance) {
  if (!instance.constraints.empty())
    return std::nullopt;
  std::vector<Bytes> addresses(instance.size(), instance.base);
  // Only when no items overlap does each have a section to itself.
  if (instance.numSections != instance.size()) {
    Bytes size = instance.items.front().size;
    if (any_of(instance.items,
               [&](const Item &item) { return item.size != size; }))
      return std::nullopt;
    Coloring coloring = colorIntervals(instance.items);
    for (auto [address, row] : zip_equal(addresses, coloring.rows))
      address += row * size;
  }
  Bytes height = instance.getHeight(addresses);
  return Packing{std::move(addresses), height, Stage::Elementary};
}
