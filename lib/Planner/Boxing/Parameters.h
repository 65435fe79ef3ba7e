//===- Parameters.h - The real numbers that steer boxing --------*- C++ -*-===//
//
// Sections 3.2 and 5.6 of Lamprakos et al. Boxes can be far taller than any sum
// of bytes, so heights here are floating point. They only order the buffers.
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_LIB_PLANNER_BOXING_PARAMETERS_H
#define IDEALLOC_LIB_PLANNER_BOXING_PARAMETERS_H

#include "llvm/ADT/ArrayRef.h"

#include <optional>

namespace idealloc::planner {

using Height = double;

/// The largest error parameter that Corollary 15 accepts (inequality 10).
inline constexpr double kMaxMu = 0.6180339887498948;
/// Epsilon has a range only if heights differ by this factor (inequality 12).
inline constexpr double kMinRatio = 2216.53;

/// The arguments of one application of Corollary 15.
struct BoxingStep {
  Height boxHeight;
  double mu;
  /// Jobs up to this height are boxed.
  Height maxJobHeight;
};

struct EpsilonRange {
  double low, high;
};

/// Inequality 11.
EpsilonRange getEpsilonRange(double ratio);

/// Returns the height of the dummy job, if the ratio of heights calls for one.
std::optional<Height> getDummyHeight(Height lowest, Height highest);

/// Returns the steps of Theorem 16 for the sorted, distinct `heights`. Each but
/// the last boxes the smallest jobs; the last boxes all, with the final mu.
std::vector<BoxingStep> getBoxingSteps(llvm::ArrayRef<Height> heights,
                                       double epsilon);

/// Returns the epsilon that leaves the smallest ratio before the last step.
/// That ratio follows from the heights alone, so no job is boxed to find it.
double calibrateEpsilon(llvm::ArrayRef<Height> heights);

/// Rounds `height` up to the floor of a power of 1 + `mu`.
Height roundUpHeight(Height height, double mu);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_BOXING_PARAMETERS_H
