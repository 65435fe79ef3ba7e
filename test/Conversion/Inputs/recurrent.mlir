// Slots that rotate, a call, a loop from below zero, and names that C lacks.
func.func private @exp(%h: tensor<4x4xf32>, %w: tensor<4x4xf32>) -> tensor<4x4xf32> {
  %m = linalg.matmul ins(%h, %w : tensor<4x4xf32>, tensor<4x4xf32>) outs(%w : tensor<4x4xf32>) -> tensor<4x4xf32>
  %t = math.tanh %m : tensor<4x4xf32>
  %r = arith.maximumf %t, %w : tensor<4x4xf32>
  return %r : tensor<4x4xf32>
}
func.func @"2 steps */ int"(%x: tensor<4x4xf32>) -> tensor<4x4xf32> {
  %first = arith.constant -2 : index
  %c1 = arith.constant 1 : index
  %h = scf.for %t = %first to %c1 step %c1 iter_args(%state = %x) -> tensor<4x4xf32> {
    %next = func.call @exp(%state, %x) : (tensor<4x4xf32>, tensor<4x4xf32>) -> tensor<4x4xf32>
    scf.yield %next : tensor<4x4xf32>
  }
  return %h : tensor<4x4xf32>
}
