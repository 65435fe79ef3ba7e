// Tensors are values, yet the first op writes over the caller's input.
// Passes: --idealloc-pipeline="out-params arena=global"
// Right: nothing is written to the first argument.
// RUN: %check-case %s 2>&1 | FileCheck %s
// CHECK: func @net(%[[IN:[a-z0-9]+]]:
// CHECK-NOT: outs(%[[IN]]

func.func @net(%in: tensor<16x16xi32>) -> tensor<16x16xi32> {
  %a = arith.addi %in, %in : tensor<16x16xi32>
  %b_e = tensor.empty() : tensor<16x16xi32>
  %b = linalg.transpose ins(%a : tensor<16x16xi32>) outs(%b_e : tensor<16x16xi32>) permutation = [1, 0]
  return %b : tensor<16x16xi32>
}
