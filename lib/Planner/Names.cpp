//===- Names.cpp - How results are spelled --------------------------------===//

#include "idealloc/Planner/Planner.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/FormatVariadic.h"

using namespace idealloc;
using namespace llvm;

StringRef idealloc::stringify(Algorithm algorithm) {
  switch (algorithm) {
  case Algorithm::Auto:
    return "auto";
  case Algorithm::Boxing:
    return "boxing";
  case Algorithm::Skyline:
    return "skyline";
  case Algorithm::Exact:
    return "exact";
  case Algorithm::FirstFit:
    return "first-fit";
  case Algorithm::NoReuse:
    return "no-reuse";
  }
  llvm_unreachable("unknown algorithm");
}

StringRef idealloc::stringify(Stage stage) {
  switch (stage) {
  case Stage::Elementary:
    return "elementary";
  case Stage::NoReuse:
    return "no-reuse";
  case Stage::FirstFit:
    return "first-fit";
  case Stage::Skyline:
    return "skyline";
  case Stage::Coarsen:
    return "coarsen";
  case Stage::Boxing:
    return "boxing";
  case Stage::Repair:
    return "repair";
  case Stage::Exact:
    return "exact";
  }
  llvm_unreachable("unknown stage");
}

StringRef idealloc::stringify(Status status) {
  switch (status) {
  case Status::Optimal:
    return "optimal";
  case Status::BestFound:
    return "best-found";
  case Status::DoesNotFit:
    return "does-not-fit";
  case Status::NotFound:
    return "not-found";
  }
  llvm_unreachable("unknown status");
}

std::string idealloc::describeStatus(const Plan &plan) {
  switch (plan.status) {
  case Status::Optimal:
    return "proven optimal";
  case Status::BestFound:
    return "best found, " + std::to_string(plan.makespan - plan.lowerBound) +
           " bytes above the bound";
  case Status::DoesNotFit:
    return "proven not to fit";
  case Status::NotFound:
    return "not found within the budget";
  }
  llvm_unreachable("unknown status");
}

std::optional<Algorithm> idealloc::parseAlgorithm(StringRef name) {
  for (Algorithm algorithm :
       {Algorithm::Auto, Algorithm::Boxing, Algorithm::Skyline,
        Algorithm::Exact, Algorithm::FirstFit, Algorithm::NoReuse})
    if (stringify(algorithm) == name)
      return algorithm;
  return std::nullopt;
}

std::string idealloc::describeMisfit(const Plan &plan, Bytes capacity) {
  if (plan.status == Status::DoesNotFit)
    return formatv("at least {0} bytes are needed but {1} are available; no "
                   "plan can exist",
                   plan.lowerBound, capacity);
  return formatv("{0} bytes are needed by the best plan but {1} are available; "
                 "no plan that fits was found, though one may exist (the lower "
                 "bound is {2}); try algorithm=auto with more effort",
                 plan.makespan, capacity, plan.lowerBound);
}
