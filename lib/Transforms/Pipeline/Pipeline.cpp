//===- Pipeline.cpp - From tensors to planned memrefs ---------------------===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Transforms/Passes.h"
#include "llvm/ADT/StringExtras.h"

#include <mutex>

using namespace idealloc;
using namespace mlir;

void idealloc::buildIdeallocPipeline(OpPassManager &manager,
                                     const PipelineOptions &options,
                                     std::unique_ptr<Pass> planPass) {
  IdeallocBufferizeOptions bufferize;
  bufferize.overwriteInputs = options.overwriteInputs;
  bufferize.markValues = options.outParams;
  manager.addPass(createIdeallocBufferize(bufferize));
  manager.addPass(createCanonicalizerPass());
  manager.addPass(createCSEPass());
  IdeallocShrinkOptions shrink = options.shrink;
  shrink.outParams = options.outParams;
  if (shrink.level != ShrinkLevel::Off)
    manager.addPass(createIdeallocShrink(shrink));
  manager.addPass(createIdeallocOutParams({/*onlyDrop=*/!options.outParams}));
  manager.addPass(createCanonicalizerPass());
  manager.addPass(createIdeallocOwnResults());
  manager.addPass(std::move(planPass));
  manager.addPass(createIdeallocDeallocate());
}

/// Cuts `text` at each space that is outside all quotes and brackets.
static SmallVector<StringRef> splitOptions(StringRef text) {
  SmallVector<StringRef> options;
  char quote = 0;
  int depth = 0;
  size_t start = 0;
  for (auto [at, c] : llvm::enumerate(text)) {
    if (quote || c == '"' || c == '\'')
      quote = !quote ? c : c == quote ? 0 : quote;
    else
      depth += (c == '{') - (c == '}');
    if (!quote && depth == 0 && llvm::isSpace(c))
      options.push_back(text.slice(std::exchange(start, at + 1), at));
  }
  options.push_back(text.drop_front(start));
  llvm::erase(options, "");
  return options;
}

namespace {
/// The options that the pipeline has beside those of the pass.
struct OwnOptions : PassPipelineOptions<OwnOptions> {
  Option<bool> outParams{*this, "out-params",
                         llvm::cl::desc("Turn results into arguments")};
  Option<bool> overwriteInputs{
      *this, "overwrite-inputs",
      llvm::cl::desc("A public function may write over its tensor arguments")};
  Option<ShrinkLevel> shrink{
      *this, "shrink", llvm::cl::desc("Lower the peak first"),
      llvm::cl::init(ShrinkLevel::Off), getShrinkLevelValues()};
  Option<std::string> maxRecompute{
      *this, "max-recompute",
      llvm::cl::desc("How much more arithmetic shrink=max may add"),
      llvm::cl::init(IdeallocShrinkOptions().maxRecompute)};

  // The planning pass gets these as well.
  Option<bool> ioInArena{
      *this, "io-in-arena",
      llvm::cl::desc("As for idealloc-plan; implies out-params")};
  ListOption<std::string> capacity{*this, "capacity",
                                   llvm::cl::desc("As for idealloc-plan")};
  ListOption<std::string> alignment{*this, "alignment",
                                    llvm::cl::desc("As for idealloc-plan")};
  Option<ArenaKind> arena{
      *this, "arena", llvm::cl::desc("As for idealloc-plan"),
      llvm::cl::init(ArenaKind::Alloc), getArenaKindValues()};
};
} // namespace

/// Takes its own options and hands all others to the pass, so that Passes.td
/// stays the one list of them.
static LogicalResult
parsePipeline(OpPassManager &manager, StringRef text,
              function_ref<LogicalResult(const Twine &)> fail) {
  SmallVector<StringRef> mine, others;
  for (StringRef option : splitOptions(text)) {
    StringRef name = option.split('=').first;
    bool isMine = llvm::is_contained(
        {"out-params", "overwrite-inputs", "shrink", "max-recompute"}, name);
    if (isMine || llvm::is_contained(
                      {"capacity", "alignment", "arena", "io-in-arena"}, name))
      mine.push_back(option);
    if (!isMine)
      others.push_back(option);
  }
  OwnOptions own;
  std::string message;
  llvm::raw_string_ostream errors(message);
  if (failed(own.parseFromString(llvm::join(mine, " "), errors)))
    return fail(message);
  std::unique_ptr<Pass> pass = createIdeallocPlan();
  if (failed(pass->initializeOptions(llvm::join(others, " "), fail)))
    return failure();

  PipelineOptions options;
  options.outParams = own.outParams || own.ioInArena;
  options.overwriteInputs = own.overwriteInputs;
  options.shrink = {
      own.shrink,   llvm::to_vector(own.capacity),  own.maxRecompute,
      own.arena,    llvm::to_vector(own.alignment), options.outParams,
      own.ioInArena};
  buildIdeallocPipeline(manager, options, std::move(pass));
  return success();
}

void idealloc::registerPassesAndPipelines() {
  static std::once_flag once;
  std::call_once(once, [] {
    registerIdeallocPasses();
    registerPassPipeline(
        "idealloc-pipeline",
        "Bufferize, plan and deallocate. Takes the options of idealloc-plan "
        "too",
        parsePipeline,
        [](function_ref<void(const detail::PassOptions &)> visit) {
          visit(OwnOptions());
        });
  });
}
