//===- Occupancy.cpp - The addresses in use over time ---------------------===//

#include "Occupancy.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

Occupancy Occupancy::ofPins(const Instance &instance) {
  Occupancy occupancy;
  occupancy.numLeaves = bit_ceil(instance.numSections);
  occupancy.throughout.resize(occupancy.numLeaves);
  occupancy.anywhere.resize(occupancy.numLeaves + instance.numSections);
  Work work = 0;
  // Lowest first, so that each set only grows at its end.
  for (uint32_t pin : instance.getPins())
    occupancy.insert(instance.items[pin], instance.constraints[pin].pin, work);
  return occupancy;
}

template <typename InsideFn, typename AboveFn>
void Occupancy::forEachNode(const Item &item, InsideFn inside,
                            AboveFn above) const {
  uint32_t begin = numLeaves + item.begin, end = numLeaves + item.end;
  for (uint32_t left = begin, right = end; left < right;
       left /= 2, right /= 2) {
    if (left % 2)
      inside(left++);
    if (right % 2)
      inside(--right);
  }
  for (unsigned level = 1; (begin >> level) > 0; ++level) {
    uint32_t mask = (1U << level) - 1;
    uint32_t left = begin >> level, right = (end - 1) >> level;
    bool cutsLeft = begin & mask;
    if (cutsLeft)
      above(left);
    if ((end & mask) && (!cutsLeft || left != right))
      above(right);
  }
}

bool Occupancy::add(RangeSet &set, Range range, Work &work) {
  if (set.empty() || set.back().high < range.low) {
    set.push_back(range);
    return true;
  }
  Range *first =
      partition_point(set, [&](Range r) { return r.high < range.low; });
  if (first->low <= range.low && range.high <= first->high)
    return false;
  Range *last = first;
  while (last != set.end() && last->low <= range.high)
    ++last;
  // Unless one range just grows, those after it move.
  if (last - first != 1)
    work += (set.end() - last) / 8;
  if (first == last) {
    set.insert(first, range);
    return true;
  }
  *first = {std::min(range.low, first->low),
            std::max(range.high, std::prev(last)->high)};
  set.erase(first + 1, last);
  return true;
}

void Occupancy::insert(const Item &item, Bytes address, Work &work) {
  Range range{address, address + item.size};
  forEachNode(
      item,
      [&](uint32_t node) {
        if (node < numLeaves)
          add(throughout[node], range, work);
        // A range that a node already has, its ancestors have too.
        for (; node > 0 && add(anywhere[node], range, work); node /= 2)
          work += 30;
        work += 30;
      },
      [](uint32_t) {});
}

Bytes Occupancy::findGap(const Item &item, Bytes alignment, Bytes from,
                         Work &work) const {
  SmallVector<ArrayRef<Range>, 64> sets;
  auto consider = [&](const RangeSet &set) {
    if (!set.empty())
      sets.push_back(set);
  };
  forEachNode(
      item, [&](uint32_t node) { consider(anywhere[node]); },
      [&](uint32_t node) { consider(throughout[node]); });

  // Each set in turn moves the address past its own ranges, until none does.
  Bytes address = alignUp(from, alignment);
  Work steps = 10;
  for (bool moved = true; moved;) {
    moved = false;
    for (ArrayRef<Range> &set : sets) {
      for (; !set.empty() && set[0].low < address + item.size; steps += 3) {
        if (set[0].high > address) {
          address = alignUp(set[0].high, alignment);
          moved = true;
        }
        size_t passed = 1;
        while (2 * passed <= set.size() && set[2 * passed - 1].high <= address)
          passed *= 2;
        set = set.drop_front(passed);
      }
    }
    steps += static_cast<Work>(sets.size());
  }
  work += 2 * steps;
  return address;
}
