//===- Commands.h - The subcommands of the tool -----------------*- C++ -*-===//

#ifndef IDEALLOC_TOOLS_IDEALLOC_COMMANDS_H
#define IDEALLOC_TOOLS_IDEALLOC_COMMANDS_H

#include "idealloc/Planner/Planner.h"
#include "idealloc/Report/Csv.h"

namespace idealloc::tool {

enum ExitStatus : uint8_t { Done = 0, Unsatisfied = 1, BadInput = 2 };

/// What the command line asks for.
struct Invocation {
  std::string input, output;
  CsvOptions csv;
  Convention to = Convention::InEx;
  PlannerOptions planner;
  Bytes alignment = 1, startAddress = 0, bankSize = 0;
  /// The capacities of the fast memories, fastest first.
  std::vector<Bytes> tiers;
  unsigned threads = 0;
};

/// Each of these reports its own faults.
ExitStatus runPlan(const Invocation &invocation);
ExitStatus runCheck(const Invocation &invocation);
ExitStatus runConvert(const Invocation &invocation);
ExitStatus runPlot(const Invocation &invocation);

/// Prints `error` and returns `status`.
ExitStatus fail(llvm::Error error, ExitStatus status = BadInput);

} // namespace idealloc::tool

#endif // IDEALLOC_TOOLS_IDEALLOC_COMMANDS_H
