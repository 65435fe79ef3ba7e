//===- LowerBound.h - A height that no packing is under ---------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_LOWERBOUND_H
#define IDEALLOC_LIB_PLANNER_LOWERBOUND_H

#include "Instance.h"

namespace idealloc::planner {

/// Returns max load, raised by the pins and by the padding that alignment
/// forces on every packing. Not always reachable. O(n log n).
Bytes getLowerBound(const Instance &instance);

/// Returns the highest sum of live sizes, with no padding.
Bytes getMaxLoad(const Instance &instance);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_LOWERBOUND_H
