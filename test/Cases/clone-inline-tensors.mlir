// A callee returns a clone of its argument; after inlining the clone folds to bytes that were reused.
// Passes: --idealloc-pipeline --inline
// Prints: 1 2
// RUN: %check-case %s

func.func private @flatten(%x: tensor<2x2xi32>) -> tensor<4xi32> {
  %r = tensor.collapse_shape %x [[0, 1]] : tensor<2x2xi32> into tensor<4xi32>
  return %r : tensor<4xi32>
}
func.func @model(%v: i32, %w: i32, %k: index) -> (tensor<4xi32>, i32) attributes {no_inline} {
  %e = tensor.empty() : tensor<2x2xi32>
  %a = linalg.fill ins(%v : i32) outs(%e : tensor<2x2xi32>) -> tensor<2x2xi32>
  %r = func.call @flatten(%a) : (tensor<2x2xi32>) -> tensor<4xi32>
  %f = tensor.empty() : tensor<4xi32>
  %b = linalg.fill ins(%w : i32) outs(%f : tensor<4xi32>) -> tensor<4xi32>
  %q = tensor.extract %b[%k] : tensor<4xi32>
  return %r, %q : tensor<4xi32>, i32
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %r, %q = call @model(%one, %two, %c0) : (i32, i32, index) -> (tensor<4xi32>, i32)
  %p = tensor.extract %r[%c0] : tensor<4xi32>
  vector.print %p : i32
  vector.print %q : i32
  return
}
