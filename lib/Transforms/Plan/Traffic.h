//===- Traffic.h - How many bytes each slot serves --------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_TRAFFIC_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_TRAFFIC_H

#include "idealloc/Analysis/Lifetimes.h"

namespace idealloc::transforms {

/// Estimates the bytes that are read and written in each slot of `arena` during
/// one call. An access counts once for each trip of the loops around it.
std::vector<double> countTraffic(const ArenaContents &arena);

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_TRAFFIC_H
