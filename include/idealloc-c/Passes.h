//===- Passes.h - The passes, for C ---------------------------------------===//
//
// Declares mlirCreateIdeallocIdeallocPlan, mlirRegisterIdeallocIdeallocPlan and
// mlirRegisterIdeallocPasses. To give options, register the passes and parse a
// pipeline with mlirParsePassPipeline.
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_C_PASSES_H
#define IDEALLOC_C_PASSES_H

#include "idealloc/Transforms/Passes.capi.h.inc"

#ifdef __cplusplus
extern "C" {
#endif

/// Registers `idealloc-plan` and `idealloc-pipeline`.
MLIR_CAPI_EXPORTED void ideallocRegisterPassesAndPipelines(void);

#ifdef __cplusplus
}
#endif

#endif // IDEALLOC_C_PASSES_H
