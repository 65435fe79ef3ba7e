//===- PlanPass.cpp - The idealloc-plan pass ------------------------------===//

#include "ArenaIo.h"
#include "PerSpace.h"
#include "ReportFiles.h"
#include "Transforms/Backup.h"
#include "Transforms/OutParams.h"
#include "idealloc/Planner/Units.h"
#include "idealloc/Report/ProgressLine.h"
#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"

namespace idealloc {
#define GEN_PASS_DEF_IDEALLOCPLAN
#include "idealloc/Transforms/Passes.h.inc"
} // namespace idealloc

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

llvm::cl::ValuesClass idealloc::getArenaKindValues() {
  return llvm::cl::values(
      clEnumValN(ArenaKind::Alloc, "alloc", "On the heap, freed on return"),
      clEnumValN(ArenaKind::Alloca, "alloca", "On the stack"),
      clEnumValN(ArenaKind::Global, "global", "In one global; not re-entrant"),
      clEnumValN(ArenaKind::Argument, "argument", "Passed in by the caller"));
}

namespace {
class PlanPass : public idealloc::impl::IdeallocPlanBase<PlanPass> {
public:
  PlanPass() = default;
  explicit PlanPass(IdeallocPlanOptions options, PassHooks hooks = {})
      : IdeallocPlanBase(std::move(options)), hooks(std::move(hooks)) {}

  void getDependentDialects(DialectRegistry &registry) const override {
    IdeallocPlanBase::getDependentDialects(registry);
    if (opaqueViews)
      registry.insert<LLVM::LLVMDialect>();
  }

  void runOnOperation() override {
    if (failed(run()))
      signalPassFailure();
  }

private:
  LogicalResult run();
  LogicalResult parseOptions(ModuleOptions &options);
  FailureOr<ModulePlan> plan(Backup &backup);
  void warnOfLikelyMistakes(const ModulePlan &plan);

  PassHooks hooks;
  PerSpace capacities, alignments, startAddresses, bankSizes;
  std::shared_ptr<ReportFiles> files = std::make_shared<ReportFiles>();
};
} // namespace

LogicalResult PlanPass::parseOptions(ModuleOptions &options) {
  bool isValid = true;
  auto parse = [&](auto &option, auto parser, auto &value) {
    if (option.empty())
      return;
    if (llvm::Error error = parser(option).moveInto(value)) {
      emitError(getOperation()->getLoc())
          << "option '" << option.getArgStr()
          << "': " << llvm::toString(std::move(error));
      isValid = false;
    }
  };
  parse(capacity, PerSpace::parse, capacities);
  parse(alignment, PerSpace::parse, alignments);
  parse(startAddress, PerSpace::parse, startAddresses);
  parse(bankSize, PerSpace::parse, bankSizes);
  parse(timeLimit, parseSeconds, options.planner.timeLimit);
  parse(maxFragmentation, parseFragmentation, options.planner.maxFragmentation);
  parse(boundSlack, parseBytes, options.lifetimes.boundSlack);
  for (StringRef name : tiers)
    if (llvm::Error error = findMemorySpace(getOperation(), name.trim())
                                .moveInto(options.tiers.emplace_back()))
      return emitError(getOperation()->getLoc())
             << "option 'tiers': " << llvm::toString(std::move(error));

  options.arena = arena;
  options.planner.algorithm = algorithm;
  options.planner.effort = effort;
  options.planner.seed = seed;
  options.planner.iterations = iterations;
  // `no-reuse` is for ruling sharing out, and reuse in place is sharing.
  options.lifetimes.inPlace = inPlace && algorithm != Algorithm::NoReuse;
  options.lifetimes.splitRanges =
      splitRanges && algorithm != Algorithm::NoReuse;
  options.lifetimes.keepsAllocations = static_cast<bool>(hooks.applyOffsets);
  options.lifetimes.sharePaths = algorithm != Algorithm::NoReuse;
  options.lifetimes.allocas = allocas;
  options.strict = strict;
  options.rewrite = {poison, opaqueViews};
  options.lifetimes.hooks = hooks.target;
  options.getMemorySpaceOptions = [this](Attribute space) {
    return MemorySpaceOptions{capacities.lookup(space),
                              alignments.lookup(space).value_or(1),
                              startAddresses.lookup(space).value_or(0),
                              bankSizes.lookup(space).value_or(0)};
  };
  return success(isValid);
}

FailureOr<ModulePlan> PlanPass::plan(Backup &backup) {
  ModuleOptions options;
  if (failed(parseOptions(options)))
    return failure();
  Operation *root = getOperation();
  if ((arena == ArenaKind::Global || arena == ArenaKind::Argument) &&
      !hooks.applyOffsets && root->hasTrait<OpTrait::SymbolTable>() &&
      returnsMemRefs(root, ResultScope::Private)) {
    backup.save();
    convertResults(root, ResultScope::Private, hooks.target);
  }
  if (ioInArena) {
    backup.save();
    if (failed(moveIoToArena(root, arena)))
      return failure();
  }
  ProgressLine line;
  options.planner.onProgress = [&](const Progress &progress) {
    line.update(progress);
  };
  FailureOr<ModulePlan> result = planModule(root, options);
  if (succeeded(result) && ioInArena && failed(checkIoIsPlanned(*result)))
    return failure();
  return result;
}

void PlanPass::warnOfLikelyMistakes(const ModulePlan &plan) {
  Operation *root = getOperation();
  SetVector<Attribute> spaces;
  bool hasAllocations = false;
  for (const FunctionPlan &function : plan.functions) {
    hasAllocations |=
        !function.arenas.empty() || !function.lifetimes.skipped.empty();
    for (const ArenaPlan &own : function.arenas)
      spaces.insert(own.contents.memorySpace);
  }
  for (const PerSpace *option :
       {&capacities, &alignments, &startAddresses, &bankSizes})
    if (std::optional<std::string> name =
            option->findStrayName(spaces.getArrayRef()))
      emitWarning(root->getLoc()) << "the options name the memory space '"
                                  << *name << "', which has no arena";

  if (!hasAllocations && root->walk([](Operation *op) {
                               return llvm::any_of(op->getResultTypes(),
                                                   llvm::IsaPred<TensorType>)
                                          ? WalkResult::interrupt()
                                          : WalkResult::advance();
                             })
                             .wasInterrupted())
    emitWarning(root->getLoc(),
                "nothing to plan: this IR is still on tensors; run "
                "idealloc-pipeline, which bufferizes it first");
}

LogicalResult PlanPass::run() {
  Backup backup(getOperation());
  FailureOr<ModulePlan> result = plan(backup);
  if (ReportPaths paths{report, plot, dumpCsv}; !paths.isEmpty()) {
    std::optional<Report> own;
    if (succeeded(result))
      own = buildReport(*result);
    if (llvm::Error error = files->add(getOperation(), std::move(own), paths))
      return emitError(getOperation()->getLoc(),
                       llvm::toString(std::move(error)));
  }
  if (failed(result))
    return failure();

  bool hasChanged = backup.discard();
  warnOfLikelyMistakes(*result);
  emitRemarks(*result);
  if (hooks.applyOffsets)
    return hooks.applyOffsets(*result);
  if (!hasChanged &&
      llvm::all_of(result->functions, [](const FunctionPlan &function) {
        return function.arenas.empty();
      }))
    markAllAnalysesPreserved();
  applyPlan(*result);
  return success();
}

std::unique_ptr<Pass> idealloc::createIdeallocPlan(IdeallocPlanOptions options,
                                                   PassHooks hooks) {
  return std::make_unique<PlanPass>(std::move(options), std::move(hooks));
}
