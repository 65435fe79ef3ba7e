//===- Planner.cpp - The planner on plain arrays --------------------------===//

#include "idealloc-c/Planner.h"

#include "idealloc/Planner/Units.h"
#include "llvm/Support/ThreadPool.h"

using namespace idealloc;
using namespace llvm;

struct IdeallocOptions {
  PlannerOptions planner;
  Bytes startAddress = 0;
  uint8_t threads = 0;
  /// The first fault of `ideallocOptionsSet`.
  std::string fault;
};

struct IdeallocResult {
  IdeallocStatus status = IdeallocStatusError;
  Bytes makespan = 0, lowerBound = 0;
  std::string message;
};

static Error setOption(IdeallocOptions &options, StringRef name,
                       StringRef value) {
  PlannerOptions &planner = options.planner;
  auto refuseIf = [&](bool isBad) {
    return isBad ? createStringError("'" + value + "' is not a valid value")
                 : Error::success();
  };
  if (name == "algorithm") {
    std::optional<Algorithm> algorithm = parseAlgorithm(value);
    planner.algorithm = algorithm.value_or(planner.algorithm);
    return refuseIf(!algorithm);
  }
  if (name == "effort")
    return refuseIf(value.getAsDouble(planner.effort));
  if (name == "seed")
    return refuseIf(value.getAsInteger(10, planner.seed));
  if (name == "iterations")
    return refuseIf(value.getAsInteger(10, planner.iterations));
  if (name == "threads")
    return refuseIf(value.getAsInteger(10, options.threads));
  if (name == "time-limit")
    return parseSeconds(value).moveInto(planner.timeLimit);
  if (name == "max-fragmentation")
    return parseFragmentation(value).moveInto(planner.maxFragmentation);
  if (name == "start-address")
    return parseBytes(value).moveInto(options.startAddress);
  if (name == "capacity")
    return parseBytes(value).moveInto(planner.capacity);
  return createStringError("there is no such option");
}

IdeallocOptions *ideallocOptionsCreate() { return new IdeallocOptions; }
void ideallocOptionsDestroy(IdeallocOptions *options) { delete options; }

bool ideallocOptionsSet(IdeallocOptions *options, const char *name,
                        const char *value) {
  Error error = setOption(*options, name, value);
  if (!error)
    return true;
  std::string fault =
      ("option '" + StringRef(name) + "': " + toString(std::move(error))).str();
  if (options->fault.empty())
    options->fault = fault;
  return false;
}

IdeallocResult *ideallocPlan(size_t count, const int64_t *lowers,
                             const int64_t *uppers, const int64_t *sizes,
                             const int64_t *alignments, const int64_t *pins,
                             const IdeallocOptions *options, int64_t *offsets) {
  auto fail = [](const Twine &message) {
    return new IdeallocResult{IdeallocStatusError, 0, 0, message.str()};
  };
  IdeallocOptions own = options ? *options : IdeallocOptions();
  if (!own.fault.empty())
    return fail(own.fault);
  if (count > kMaxBuffers)
    return fail("the problem has more than " + Twine(kMaxBuffers) + " buffers");
  if (count > 0 && !(lowers && uppers && sizes && offsets))
    return fail("lowers, uppers, sizes and offsets must not be null");

  Problem problem{std::vector<Buffer>(count), own.startAddress};
  for (auto [index, buffer] : enumerate(problem.buffers)) {
    buffer = {lowers[index], uppers[index], sizes[index],
              alignments ? alignments[index] : 1};
    if (pins && pins[index] >= 0)
      buffer.pin = pins[index];
  }
  DefaultThreadPool pool(hardware_concurrency(own.threads));
  own.planner.threadPool = &pool;
  Expected<Plan> result = plan(problem, own.planner);
  if (!result)
    return fail(toString(result.takeError()));
  copy(result->offsets, offsets);
  static_assert(static_cast<int>(Status::NotFound) == IdeallocStatusNotFound);
  return new IdeallocResult{static_cast<IdeallocStatus>(result->status),
                            result->makespan, result->lowerBound,
                            describeStatus(*result)};
}

void ideallocResultDestroy(IdeallocResult *result) { delete result; }
IdeallocStatus ideallocResultGetStatus(const IdeallocResult *result) {
  return result->status;
}
int64_t ideallocResultGetMakespan(const IdeallocResult *result) {
  return result->makespan;
}
int64_t ideallocResultGetLowerBound(const IdeallocResult *result) {
  return result->lowerBound;
}
const char *ideallocResultGetMessage(const IdeallocResult *result) {
  return result->message.c_str();
}
