//===- Passes.cpp - The passes, for C -------------------------------------===//

#include "idealloc-c/Passes.h"

#include "idealloc/Transforms/Passes.h"
#include "mlir/CAPI/Pass.h"

using namespace idealloc;

extern "C" {
#include "idealloc/Transforms/Passes.capi.cpp.inc"
}

void ideallocRegisterPassesAndPipelines() { registerPassesAndPipelines(); }
