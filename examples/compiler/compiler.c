//===- compiler.c - Uses idealloc from C ----------------------------------===//

#include "idealloc-c/Passes.h"
#include "idealloc-c/Planner.h"

#include <stdio.h>

static int planArrays(void) {
  int64_t lowers[] = {0, 1, 2}, uppers[] = {2, 3, 4}, sizes[] = {64, 128, 32};
  int64_t offsets[3];
  IdeallocResult *result =
      ideallocPlan(3, lowers, uppers, sizes, NULL, NULL, NULL, offsets);
  printf("%lld bytes, %s\n", (long long)ideallocResultGetMakespan(result),
         ideallocResultGetMessage(result));
  int status = ideallocResultGetStatus(result) != IdeallocStatusOptimal;
  ideallocResultDestroy(result);
  return status;
}

int main(void) {
  ideallocRegisterPassesAndPipelines();
  MlirPass pass = mlirCreateIdeallocIdeallocPlan();
  return pass.ptr ? planArrays() : 1;
}
