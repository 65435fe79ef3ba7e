//===- NoReuse.cpp - Bytes of its own for every item ----------------------===//

#include "NoReuse.h"

#include "llvm/ADT/STLExtras.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

Packing planner::packWithoutReuse(const Instance &instance) {
  Bytes top = instance.base;
  for (auto [item, constraint] : zip(instance.items, instance.constraints))
    if (constraint.isPinned())
      top = std::max(top, constraint.pin + item.size);
  std::vector<Bytes> addresses(instance.size());
  for (auto [index, item] : enumerate(instance.items)) {
    Constraint constraint = instance.getConstraint(index);
    if (constraint.isPinned()) {
      addresses[index] = constraint.pin;
      continue;
    }
    addresses[index] = alignUp(top, constraint.alignment);
    top = addresses[index] + item.size;
  }
  Bytes height = instance.getHeight(addresses);
  return {std::move(addresses), height, Stage::NoReuse};
}
