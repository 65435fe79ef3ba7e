//===- Rounding.h - Sizes that are nearly round -----------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_GREEDY_ROUNDING_H
#define IDEALLOC_LIB_PLANNER_GREEDY_ROUNDING_H

#include "Planner/Instance.h"

namespace idealloc::planner {

/// Returns `instance` with its sizes rounded up to the grain that they
/// lie closest under, if they do. Searches rely on sizes that are equal or add
/// up to each other, and a few missing bytes hide that.
///
/// Each packing of the result is one of `instance`. No item shrinks, the grain
/// is a multiple of all that divided every size, and there are no pins.
std::optional<Instance> roundSizes(const Instance &instance);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_GREEDY_ROUNDING_H
