// Upstream's analysis does not see that two results of a loop are one buffer.
// Passes: --idealloc-pipeline
// Prints: 1 2
// RUN: %check-case %s

func.func @f(%n: index, %i: index) attributes {no_inline} {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %zeros = arith.constant dense<0> : tensor<4xi32>
  %r:2 = scf.for %t = %c0 to %n step %c1 iter_args(%a = %zeros, %b = %zeros) -> (tensor<4xi32>, tensor<4xi32>) {
    %e = tensor.empty() : tensor<4xi32>
    %new = linalg.fill ins(%one : i32) outs(%e : tensor<4xi32>) -> tensor<4xi32>
    scf.yield %new, %new : tensor<4xi32>, tensor<4xi32>
  }
  %changed = tensor.insert %two into %r#1[%c0] : tensor<4xi32>
  %p = tensor.extract %r#0[%i] : tensor<4xi32>
  %q = tensor.extract %changed[%i] : tensor<4xi32>
  vector.print %p : i32
  vector.print %q : i32
  return
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %c2 = arith.constant 2 : index
  call @f(%c2, %c0) : (index, index) -> ()
  return
}
