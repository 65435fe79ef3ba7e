//===- AlgorithmOption.h - The algorithm as an option -----------*- C++ -*-===//

#ifndef IDEALLOC_PLANNER_ALGORITHMOPTION_H
#define IDEALLOC_PLANNER_ALGORITHMOPTION_H

#include "idealloc/Planner/Planner.h"
#include "llvm/Support/CommandLine.h"

namespace idealloc {

/// The values of the `algorithm` option, for the pass and the tool alike.
inline llvm::cl::ValuesClass getAlgorithmValues() {
  auto value = [](Algorithm algorithm, llvm::StringRef help) {
    return clEnumValN(algorithm, stringify(algorithm), help);
  };
  return llvm::cl::values(
      value(Algorithm::Auto, "Cheap stages first, then search (default)"),
      value(Algorithm::Boxing, "The paper's algorithm alone"),
      value(Algorithm::Skyline, "A few greedy passes"),
      value(Algorithm::Exact, "Branch and bound"),
      value(Algorithm::FirstFit, "Greedy by size"),
      value(Algorithm::NoReuse, "Bytes of its own for every buffer"));
}

} // namespace idealloc

#endif // IDEALLOC_PLANNER_ALGORITHMOPTION_H
