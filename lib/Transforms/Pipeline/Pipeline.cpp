//===- Pipeline.cpp - From tensors to planned memrefs ---------------------===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/Dialect/Bufferization/Pipelines/Passes.h"
#include "mlir/Dialect/Bufferization/Transforms/Passes.h"
#include "mlir/Dialect/Linalg/Passes.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Transforms/Passes.h"
#include "llvm/Support/Regex.h"

#include <mutex>

using namespace idealloc;
using namespace mlir;

void idealloc::buildIdeallocPipeline(OpPassManager &manager,
                                     const PipelineOptions &options,
                                     std::unique_ptr<Pass> planPass) {
  manager.addPass(createConvertElementwiseToLinalgPass());
  manager.addPass(createIdeallocDeclareConstants());
  bufferization::OneShotBufferizePassOptions bufferize;
  bufferize.bufferizeFunctionBoundaries = true;
  bufferize.functionBoundaryTypeConversion =
      bufferization::LayoutMapOption::IdentityLayoutMap;
  manager.addPass(bufferization::createOneShotBufferizePass(bufferize));
  if (options.outParams) {
    // Only an allocation that is returned directly is hoisted, so fold casts
    // first.
    manager.addPass(createCanonicalizerPass());
    bufferization::BufferResultsToOutParamsPassOptions outParams;
    outParams.hoistStaticAllocs = true;
    outParams.modifyPublicFunctions = true;
    manager.addPass(
        bufferization::createBufferResultsToOutParamsPass(outParams));
  }
  bufferization::buildBufferDeallocationPipeline(manager);
  manager.addPass(std::move(planPass));
}

/// Takes `out-params` for itself and hands all other options to the pass, so
/// that Passes.td stays the one list of them.
static LogicalResult
parsePipeline(OpPassManager &manager, StringRef text,
              function_ref<LogicalResult(const Twine &)> fail) {
  llvm::Regex flag("(^| )out-params(=(true|1|false|0))?( |$)");
  SmallVector<StringRef> groups;
  PipelineOptions options;
  options.outParams =
      flag.match(text, &groups) && groups[3] != "false" && groups[3] != "0";
  std::unique_ptr<Pass> pass = createIdeallocPlan();
  if (failed(
          pass->initializeOptions(StringRef(flag.sub(" ", text)).trim(), fail)))
    return failure();
  buildIdeallocPipeline(manager, options, std::move(pass));
  return success();
}

void idealloc::registerPassesAndPipelines() {
  static std::once_flag once;
  std::call_once(once, [] {
    registerIdeallocPasses();
    registerPassPipeline(
        "idealloc-pipeline",
        "Bufferize, deallocate and plan linalg on tensors. Takes the options "
        "of idealloc-plan, and out-params to turn results into arguments",
        parsePipeline, [](function_ref<void(const detail::PassOptions &)>) {});
  });
}
