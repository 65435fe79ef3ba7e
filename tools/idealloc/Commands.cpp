//===- Commands.cpp - The subcommands of the tool -------------------------===//

#include "Commands.h"

#include "idealloc/Planner/Tiers.h"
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

static std::optional<Bytes> getCapacity(const Invocation &invocation,
                                        size_t tier) {
  return tier < invocation.tiers.size() ? invocation.tiers[tier]
                                        : invocation.planner.capacity;
}

/// Returns what starts each message about `tier`.
static std::string getPrefix(const Invocation &invocation, size_t tier) {
  return invocation.tiers.empty() ? "" : formatv("tier {0}: ", tier).str();
}

/// Reads the columns that only `--tiers` gives a meaning.
static Expected<std::vector<Demand>> readDemands(const BufferTable &table,
                                                 const Invocation &invocation) {
  std::vector<Demand> demands;
  if (invocation.tiers.empty())
    return demands;
  std::vector<std::optional<int64_t>> traffic, tiers;
  if (Error error = table.readNumbers("traffic").moveInto(traffic))
    return error;
  if (Error error = table.readNumbers("tier").moveInto(tiers))
    return error;
  for (auto [buffer, bytes, tier] :
       zip_equal(table.getProblem().buffers, traffic, tiers))
    demands.push_back({static_cast<double>(bytes.value_or(buffer.size)), tier});
  return demands;
}

static Expected<std::vector<Tier>>
planOneMemory(const Problem &problem, const PlannerOptions &options) {
  std::vector<Tier> tiers(1);
  if (Error error = plan(problem, options).moveInto(tiers[0].plan))
    return error;
  tiers[0].members.resize(problem.buffers.size());
  std::iota(tiers[0].members.begin(), tiers[0].members.end(), 0);
  return tiers;
}

static std::atomic<bool> interrupted = false;

/// The first Ctrl-C keeps the best plan so far; a second one ends the process.
static Expected<std::vector<Tier>>
planInterruptibly(const Problem &problem, ArrayRef<Demand> demands,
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
  Expected<std::vector<Tier>> result =
      invocation.tiers.empty()
          ? planOneMemory(problem, options)
          : planTiers(problem, demands, invocation.tiers, options);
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
  Expected<std::vector<Demand>> demands = readDemands(*table, invocation);
  if (!demands)
    return fail(demands.takeError());
  Expected<std::vector<Tier>> tiers =
      planInterruptibly(table->getProblem(), *demands, invocation);
  if (!tiers)
    return fail(table->locate(tiers.takeError()));
  if (interrupted)
    invocation.csv.onWarning("interrupted; this is the best plan so far");

  std::vector<Bytes> offsets(table->getProblem().buffers.size());
  std::vector<int64_t> numbers(demands->size());
  for (auto [index, tier] : enumerate(*tiers)) {
    const Plan &plan = tier.plan;
    std::string prefix = getPrefix(invocation, index);
    errs() << formatv("{0}{1} buffers, max load {2}, makespan {3}, "
                      "fragmentation {4}: {5} ({6})\n",
                      prefix, plan.offsets.size(), plan.maxLoad, plan.makespan,
                      describeFragmentation(plan), describeStatus(plan),
                      stringify(plan.stage))
                  .str();
    if (!plan.fits())
      return fail(
          createStringError(
              prefix +
              describeMisfit(plan, getCapacity(invocation, index).value_or(0))),
          Unsatisfied);
    for (auto [member, offset] : zip_equal(tier.members, plan.offsets)) {
      offsets[member] = offset;
      if (!numbers.empty())
        numbers[member] = static_cast<int64_t>(index);
    }
  }
  if (!invocation.tiers.empty())
    table->setNumbers("tier", std::move(numbers));
  return save(invocation.output,
              [&](raw_ostream &os) { table->write(os, offsets); });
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
/// One memory of a plan from a file.
struct StoredTier {
  std::vector<size_t> rows;
  Problem problem;
  Plan plan;
};

struct StoredPlan {
  BufferTable table;
  std::vector<StoredTier> tiers;
};
} // namespace

/// Fills in all that follows from the offsets of `tier`.
static void measure(StoredTier &tier, std::optional<Bytes> limit) {
  Plan &plan = tier.plan;
  plan.makespan = getMakespan(tier.problem, plan.offsets);
  plan.lowerBound = plan.maxLoad = getPeak(tier.problem).load;
  Bytes capacity = limit.value_or(plan.makespan);
  if (plan.makespan > capacity)
    plan.status =
        plan.maxLoad > capacity ? Status::DoesNotFit : Status::NotFound;
  else if (plan.makespan > plan.maxLoad)
    plan.status = Status::BestFound;
}

static Expected<StoredPlan> loadPlan(const Invocation &invocation) {
  Expected<BufferTable> table = load(invocation);
  if (!table)
    return table.takeError();
  Expected<std::vector<Bytes>> offsets = table->takeOffsets();
  if (!offsets)
    return offsets.takeError();
  if (Error error = validate(table->getProblem()))
    return table->locate(std::move(error));
  Expected<std::vector<Demand>> demands = readDemands(*table, invocation);
  if (!demands)
    return demands.takeError();

  std::vector<StoredTier> tiers(invocation.tiers.size() + 1);
  for (auto [row, offset] : enumerate(*offsets)) {
    size_t tier =
        demands->empty() ? 0 : (*demands)[row].tier.value_or(tiers.size());
    if (offset > kMaxBytes || tier >= tiers.size())
      return table->locate(make_error<BufferError>(
          row, BufferError::Field::Offset,
          offset > kMaxBytes ? "overflows the offset limit of 2^61 bytes"
                             : "has no tier, or one that does not exist"));
    tiers[tier].rows.push_back(row);
    tiers[tier].plan.offsets.push_back(offset);
  }
  for (auto [index, tier] : enumerate(tiers)) {
    tier.problem = selectBuffers(table->getProblem(), tier.rows);
    measure(tier, getCapacity(invocation, index));
  }
  return StoredPlan{std::move(*table), std::move(tiers)};
}

/// Calls `body` with the input if that is a valid plan.
static ExitStatus withValidPlan(const Invocation &invocation,
                                ExitStatus (*body)(const Invocation &,
                                                   StoredPlan &)) {
  Expected<StoredPlan> stored = loadPlan(invocation);
  if (!stored)
    return fail(stored.takeError());
  for (const StoredTier &tier : stored->tiers)
    if (Error error = stored->table.locate(
            renumber(verify(tier.problem, tier.plan.offsets), tier.rows)))
      return fail(createStringError("the plan is invalid: " +
                                    toString(std::move(error))),
                  Unsatisfied);
  return body(invocation, *stored);
}

static ExitStatus printMeasures(const Invocation &invocation,
                                StoredPlan &stored) {
  ExitStatus status = save("-", [&](raw_ostream &os) {
    os << "valid: yes\n";
    for (auto [index, tier] : enumerate(stored.tiers)) {
      if (stored.tiers.size() > 1)
        os << "tier: " << index << '\n';
      os << "buffers: " << tier.rows.size()
         << "\nmax load: " << tier.plan.maxLoad
         << "\nmakespan: " << tier.plan.makespan
         << "\nfragmentation: " << describeFragmentation(tier.plan)
         << "\nconflicts: " << countConflicts(tier.problem) << '\n';
    }
  });
  for (auto [index, tier] : enumerate(stored.tiers))
    if (status == Done && !tier.plan.fits())
      return fail(
          createStringError(getPrefix(invocation, index) + "the plan needs " +
                            Twine(tier.plan.makespan) +
                            " bytes, over the capacity of " +
                            Twine(getCapacity(invocation, index).value_or(0))),
          Unsatisfied);
  return status;
}

static ExitStatus draw(const Invocation &invocation, StoredPlan &stored) {
  Report report;
  for (auto [index, tier] : enumerate(stored.tiers)) {
    ReportedArena &arena = report.arenas.emplace_back();
    arena.owner = invocation.input == "-"
                      ? "standard input"
                      : sys::path::filename(invocation.input);
    if (stored.tiers.size() > 1)
      arena.memorySpace = std::to_string(index);
    arena.capacity = getCapacity(invocation, index);
    for (const Piece &piece : getPieces(tier.problem))
      arena.buffers.push_back(
          {stored.table.getId(tier.rows[piece.row]), "", piece.buffer,
           tier.plan.offsets[piece.row] + piece.shift, piece.row});
    arena.problem = std::move(tier.problem);
    arena.plan = std::move(tier.plan);
  }
  return save(invocation.output,
              [&](raw_ostream &os) { writeHtml(os, report); });
}

ExitStatus tool::runCheck(const Invocation &invocation) {
  return withValidPlan(invocation, printMeasures);
}

ExitStatus tool::runPlot(const Invocation &invocation) {
  return withValidPlan(invocation, draw);
}
