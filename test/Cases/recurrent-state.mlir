// A loop yields a new tensor on each trip, as an RNN does.
// Passes: --idealloc-pipeline="out-params arena=global"
// Prints: 1778647040
// Bytes: 2048
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %two = arith.constant 2 : index
  %mix = arith.constant 31 : i32
  %h0_e = tensor.empty() : tensor<16x16xi32>
  %h0 = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%h0_e : tensor<16x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  } -> tensor<16x16xi32>
  %h = scf.for %t = %c0 to %two step %c1 iter_args(%x = %h0) -> tensor<16x16xi32> {
    %m0_k = arith.constant 0 : i32
    %m0_e = tensor.empty() : tensor<16x16xi32>
    %m0 = linalg.fill ins(%m0_k : i32) outs(%m0_e : tensor<16x16xi32>) -> tensor<16x16xi32>
    %m = linalg.matmul ins(%x, %x : tensor<16x16xi32>, tensor<16x16xi32>) outs(%m0 : tensor<16x16xi32>) -> tensor<16x16xi32>
    scf.yield %m : tensor<16x16xi32>
  }
  %z105 = arith.constant 0 : i32
  %n105_0 = arith.constant 16 : index
  %n105_1 = arith.constant 16 : index
  %h105_0 = scf.for %j0_ = %c0 to %n105_0 step %c1 iter_args(%s0_ = %z105) -> i32 {
    %h105_1 = scf.for %j1_ = %c0 to %n105_1 step %c1 iter_args(%s1_ = %s0_) -> i32 {
      %e_ = tensor.extract %h[%j0_, %j1_] : tensor<16x16xi32>
      %m_ = arith.muli %s1_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    scf.yield %h105_1 : i32
  }
  vector.print %h105_0 : i32
  return
}
