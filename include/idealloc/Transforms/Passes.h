//===- Passes.h - The passes and the pipeline -------------------*- C++ -*-===//

#ifndef IDEALLOC_TRANSFORMS_PASSES_H
#define IDEALLOC_TRANSFORMS_PASSES_H

#include "idealloc/Planner/AlgorithmOption.h"
#include "idealloc/Transforms/ModulePlan.h"
#include "mlir/Pass/Pass.h"
#include "mlir/Pass/PassRegistry.h"

namespace idealloc {

/// The values of the `arena` option.
llvm::cl::ValuesClass getArenaKindValues();

enum class ShrinkLevel : uint8_t { Off, Free, Max };

/// The values of the options `level` and `shrink`.
llvm::cl::ValuesClass getShrinkLevelValues();

#define GEN_PASS_DECL
#include "idealloc/Transforms/Passes.h.inc"

/// What a downstream compiler can change in the pass.
struct PassHooks {
  TargetHooks target = {};
  /// Replaces the rewrite. Each allocation then has one life and a static size.
  std::function<mlir::LogicalResult(const ModulePlan &)> applyOffsets = nullptr;
};

std::unique_ptr<mlir::Pass> createIdeallocPlan(IdeallocPlanOptions options,
                                               PassHooks hooks);

struct PipelineOptions {
  /// Turn results into out-parameters, so that a static program allocates
  /// nothing.
  bool outParams = false;
  /// A public function may write over its tensor arguments.
  bool overwriteInputs = false;
  /// Its capacity, arena and alignment should be those of the planning pass.
  IdeallocShrinkOptions shrink = {
      ShrinkLevel::Off, {}, "10%", ArenaKind::Alloc, {}, false, false};
};

/// Takes tensors to memrefs, runs `planPass`, and frees what that leaves.
void buildIdeallocPipeline(
    mlir::OpPassManager &manager, const PipelineOptions &options = {},
    std::unique_ptr<mlir::Pass> planPass = createIdeallocPlan());

#define GEN_PASS_REGISTRATION
#include "idealloc/Transforms/Passes.h.inc"

/// Registers the passes and `idealloc-pipeline`. Calling it again does nothing.
void registerPassesAndPipelines();

} // namespace idealloc

#endif // IDEALLOC_TRANSFORMS_PASSES_H
