// Upstream's hoist-static-allocs makes the allocs of two returns the same argument.
// Passes: --idealloc-pipeline=out-params
// Prints: 1
// RUN: %check-case %s

func.func @pick(%c: i1, %v: i32, %w: i32) -> tensor<4xi32> {
  %e = tensor.empty() : tensor<4xi32>
  %a = linalg.fill ins(%v : i32) outs(%e : tensor<4xi32>) -> tensor<4xi32>
  %f = tensor.empty() : tensor<4xi32>
  %b = linalg.fill ins(%w : i32) outs(%f : tensor<4xi32>) -> tensor<4xi32>
  cf.cond_br %c, ^first, ^second
^first:
  return %a : tensor<4xi32>
^second:
  return %b : tensor<4xi32>
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %t = arith.constant true
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %r = call @pick(%t, %one, %two) : (i1, i32, i32) -> tensor<4xi32>
  %p = tensor.extract %r[%c0] : tensor<4xi32>
  vector.print %p : i32
  return
}
