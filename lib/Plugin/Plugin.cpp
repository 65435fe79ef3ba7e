//===- Plugin.cpp - Loads idealloc into mlir-opt --------------------------===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/Tools/Plugins/PassPlugin.h"

#include <deque>

using namespace llvm;

/// With LD_PRELOAD this runs before mlir-opt makes a flag for each pass.
[[maybe_unused]] static const bool isRegistered =
    (idealloc::registerPassesAndPipelines(), true);

namespace {
/// mlir-opt makes its pass flags before it loads a plugin. This adds one late,
/// and passes it on as `--pass-pipeline`, so it cannot be mixed with other pass
/// flags.
class ForwardingFlag {
public:
  ForwardingFlag(StringRef name, cl::Option &pipeline)
      : flag(
            name, cl::ValueOptional,
            cl::desc("Run this pass of idealloc, as the only one"),
            cl::callback([name, &pipeline](const std::string &options) {
              if (pipeline.getNumOccurrences() > 0) {
                errs()
                    << "error: with --load-pass-plugin, --" << name
                    << " must be the only pass; use --pass-pipeline for more\n";
                std::exit(1);
              }
              pipeline.addOccurrence(
                  0, pipeline.ArgStr,
                  ("builtin.module(" + name + "{" + options + "})").str());
            })) {}

private:
  cl::opt<std::string> flag;
};
} // namespace

static void addFlags() {
  auto &options = cl::getRegisteredOptions();
  cl::Option *pipeline = options.lookup("pass-pipeline");
  if (!pipeline || options.contains("idealloc-plan"))
    return;
  static std::deque<ForwardingFlag> flags;
  for (StringRef name :
       {"idealloc-plan", "idealloc-pipeline", "idealloc-shrink",
        "idealloc-to-llvm", "idealloc-to-emitc"})
    flags.emplace_back(name, *pipeline);
}

extern "C" LLVM_ATTRIBUTE_WEAK mlir::PassPluginLibraryInfo
mlirGetPassPluginInfo() {
  return {MLIR_PLUGIN_API_VERSION, "idealloc", IDEALLOC_VERSION, addFlags};
}
