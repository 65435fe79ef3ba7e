//===- main.c - Runs a network in memory of its own -----------------------===//
//
// The network is ../network.mlir, compiled as docs/embedding.md shows.
// ARENA_SIZE and ARENA_ALIGNMENT come from the `idealloc.arenas` attribute of
// @forward.
//
//===----------------------------------------------------------------------===//

#include <stdio.h>

enum { Batch = 32, Inputs = 64, Outputs = 10 };

/// With the bare-pointer convention, each memref is one pointer.
void forward(float *input, float *output, char *arena);

static _Alignas(ARENA_ALIGNMENT) char arena[ARENA_SIZE];
static float input[Batch * Inputs], output[Batch * Outputs];

int main(void) {
  for (int index = 0; index < Batch * Inputs; ++index)
    input[index] = 1;
  forward(input, output, arena);
  for (int index = 0; index < Outputs; ++index)
    printf("%g%c", output[index], index + 1 < Outputs ? ' ' : '\n');
  return 0;
}
