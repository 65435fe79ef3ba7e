//===- Planner.cpp - Uses the planner with no MLIR ------------------------===//

#include "idealloc/Planner/Planner.h"

int main() {
  idealloc::Problem problem;
  problem.buffers = {{0, 2, 64}, {1, 3, 128}, {2, 4, 32}}; // lower, upper, size
  idealloc::Plan plan = llvm::ExitOnError()(idealloc::plan(problem));
  llvm::outs() << plan.makespan << " bytes, " << describeStatus(plan) << '\n';
}
