// Appended to network.mlir by tools/demo.py: prints the first row of results.
func.func @main() {
  %ones = arith.constant dense<1.0> : tensor<32x64xf32>
  %y = call @forward(%ones) : (tensor<32x64xf32>) -> tensor<32x10xf32>
  %c0 = arith.constant 0 : index
  affine.for %j = 0 to 10 {
    %value = tensor.extract %y[%c0, %j] : tensor<32x10xf32>
    vector.print %value : f32
  }
  return
}
