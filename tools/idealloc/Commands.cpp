//===- Commands.cpp - The subcommands of the tool -------------------------===//

#include "Commands.h"

#include "idealloc/Planner/Verifier.h"
#include "idealloc/Report/OutputFiles.h"
#include "idealloc/Report/ProgressLine.h"
#include "idealloc/Report/Report.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/ThreadPool.h"
#include "llvm/Support/WithColor.h"

#include <csignal>
#include <numeric>

using namespace idealloc;
using namespace idealloc::tool;
using namespace llvm;

ExitStatus tool::fail(Error error, ExitStatus status) {
  WithColor::error(errs(), "idealloc") << toString(std::move(error)) << '\n';
  return status;
}

/// Reads the input and applies the options that change the problem.
static Expected<BufferTable> load(const Invocation &invocation) {
  Expected<BufferTable> table =
      BufferTable::read(invocation.input, invocation.csv);
  if (!table)
    return table;
  table->getProblem().startAddress = invocation.startAddress;
  table->getProblem().bankSize = invocation.bankSize;
  if (invocation.alignment > 1)
    for (Buffer &buffer : table->getProblem().buffers)
      buffer.alignment =
          combineAlignments(buffer.alignment, invocation.alignment);
  return table;
}

static ExitStatus save(StringRef path,
                       function_ref<void(raw_ostream &)> write) {
  OutputFiles files;
  if (Error error = files.add(path, write))
    return fail(std::move(error));
  if (Error error = files.commit())
    return fail(std::move(error));
  return Done;
}

static std::string describeFragmentation(const Plan &plan) {
  Bytes waste = plan.makespan - plan.maxLoad;
  return formatv("{0} ({1:P2})", waste,
                 static_cast<double>(waste) /
                     static_cast<double>(std::max<Bytes>(plan.maxLoad, 1)));
}

static std::atomic<bool> interrupted = false;

/// The first Ctrl-C keeps the best plan so far; a second one ends the process.
static Expected<Plan> planInterruptibly(const Problem &problem,
                                        const Invocation &invocation) {
  DefaultThreadPool pool(hardware_concurrency(invocation.threads));
  ProgressLine line;
  PlannerOptions options = invocation.planner;
  options.threadPool = &pool;
  options.interrupt = &interrupted;
  options.onProgress = [&](const Progress &progress) { line.update(progress); };
  auto previous = std::signal(SIGINT, [](int) {
    interrupted = true;
    std::signal(SIGINT, SIG_DFL);
  });
  Expected<Plan> result = plan(problem, options);
  std::signal(SIGINT, previous);
  return result;
}

ExitStatus tool::runPlan(const Invocation &invocation) {
  Expected<BufferTable> table = load(invocation);
  if (!table)
    return fail(table.takeError());
  if (!table->getProblem().apart.empty() && invocation.bankSize == 0)
    invocation.csv.onWarning(
        "the column 'apart' has no effect without --bank-size");
  Expected<Plan> plan = planInterruptibly(table->getProblem(), invocation);
  if (!plan)
    return fail(table->locate(plan.takeError()));
  if (interrupted)
    invocation.csv.onWarning("interrupted; this is the best plan so far");

  errs() << formatv("{0} buffers, max load {1}, makespan {2}, fragmentation "
                    "{3}: {4} ({5})\n",
                    plan->offsets.size(), plan->maxLoad, plan->makespan,
                    describeFragmentation(*plan), describeStatus(*plan),
                    stringify(plan->stage))
                .str();
  if (!plan->fits())
    return fail(createStringError(describeMisfit(
                    *plan, invocation.planner.capacity.value_or(0))),
                Unsatisfied);
  return save(invocation.output,
              [&](raw_ostream &os) { table->write(os, plan->offsets); });
}

ExitStatus tool::runConvert(const Invocation &invocation) {
  Expected<BufferTable> table = load(invocation);
  if (!table)
    return fail(table.takeError());
  // Offsets that clash are for `check` to judge.
  Problem unpinned = table->getProblem();
  for (Buffer &buffer : unpinned.buffers)
    buffer.pin.reset();
  if (Error error = validate(unpinned))
    return fail(table->locate(std::move(error)));
  return save(invocation.output, [&](raw_ostream &os) {
    table->write(os, std::nullopt, invocation.to);
  });
}

namespace {
/// A plan from a file.
struct StoredPlan {
  BufferTable table;
  Plan plan;
};
} // namespace

static Expected<StoredPlan> loadPlan(const Invocation &invocation) {
  Expected<BufferTable> table = load(invocation);
  if (!table)
    return table.takeError();
  Expected<std::vector<Bytes>> offsets = table->takeOffsets();
  if (!offsets)
    return offsets.takeError();
  if (Error error = validate(table->getProblem()))
    return table->locate(std::move(error));

  for (auto [row, offset] : enumerate(*offsets))
    if (offset > kMaxBytes)
      return table->locate(
          make_error<BufferError>(row, BufferError::Field::Offset,
                                  "overflows the offset limit of 2^61 bytes"));
  StoredPlan stored{std::move(*table), {std::move(*offsets)}};
  Plan &plan = stored.plan;
  plan.makespan = getMakespan(stored.table.getProblem(), plan.offsets);
  plan.lowerBound = plan.maxLoad = getPeak(stored.table.getProblem()).load;
  Bytes capacity = invocation.planner.capacity.value_or(plan.makespan);
  if (plan.makespan > capacity)
    plan.status =
        plan.maxLoad > capacity ? Status::DoesNotFit : Status::NotFound;
  else if (plan.makespan > plan.maxLoad)
    plan.status = Status::BestFound;
  return stored;
}

/// Calls `body` with the input if that is a valid plan.
static ExitStatus withValidPlan(const Invocation &invocation,
                                ExitStatus (*body)(const Invocation &,
                                                   StoredPlan &)) {
  Expected<StoredPlan> stored = loadPlan(invocation);
  if (!stored)
    return fail(stored.takeError());
  if (Error error = stored->table.locate(
          verify(stored->table.getProblem(), stored->plan.offsets)))
    return fail(
        createStringError("the plan is invalid: " + toString(std::move(error))),
        Unsatisfied);
  return body(invocation, *stored);
}

static ExitStatus printMeasures(const Invocation &invocation,
                                StoredPlan &stored) {
  const Plan &plan = stored.plan;
  const Problem &whole = stored.table.getProblem();
  ExitStatus status = save("-", [&](raw_ostream &os) {
    os << "valid: yes\nbuffers: " << whole.buffers.size()
       << "\nmax load: " << plan.maxLoad << "\nmakespan: " << plan.makespan
       << "\nfragmentation: " << describeFragmentation(plan)
       << "\nconflicts: " << countConflicts(whole) << '\n';
  });
  if (status != Done || plan.fits())
    return status;
  return fail(createStringError("the plan needs " + Twine(plan.makespan) +
                                " bytes, over the capacity of " +
                                Twine(invocation.planner.capacity.value_or(0))),
              Unsatisfied);
}

static ExitStatus draw(const Invocation &invocation, StoredPlan &stored) {
  Report report;
  ReportedArena &arena = report.arenas.emplace_back();
  arena.owner = invocation.input == "-" ? "standard input"
                                        : sys::path::filename(invocation.input);
  arena.capacity = invocation.planner.capacity;
  for (const Piece &piece : stored.table.getPieces())
    arena.buffers.push_back({stored.table.getId(piece.row), "", piece.buffer,
                             stored.plan.offsets[piece.row] + piece.shift,
                             piece.row});
  arena.problem = stored.table.getProblem();
  arena.plan = std::move(stored.plan);
  return save(invocation.output,
              [&](raw_ostream &os) { writeHtml(os, report); });
}

ExitStatus tool::runCheck(const Invocation &invocation) {
  return withValidPlan(invocation, printMeasures);
}

ExitStatus tool::runPlot(const Invocation &invocation) {
  return withValidPlan(invocation, draw);
}
