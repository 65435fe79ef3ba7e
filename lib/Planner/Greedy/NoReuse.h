//===- NoReuse.h - Bytes of its own for every item --------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_GREEDY_NOREUSE_H
#define IDEALLOC_LIB_PLANNER_GREEDY_NOREUSE_H

#include "Planner/Instance.h"

namespace idealloc::planner {

/// Gives every item that is not pinned bytes of its own.
Packing packWithoutReuse(const Instance &instance);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_GREEDY_NOREUSE_H
