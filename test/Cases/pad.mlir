// The producer can write into the interior.
// Passes: --idealloc-pipeline="out-params arena=global shrink=free"
// Prints: 784225920
// Bytes: 1296
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a_e = tensor.empty() : tensor<16x16xi32>
  %a = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%a_e : tensor<16x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  } -> tensor<16x16xi32>
  %zero = arith.constant 0 : i32
  %p = tensor.pad %a low[1, 1] high[1, 1] {
  ^bb0(%i: index, %j: index):
    tensor.yield %zero : i32
  } : tensor<16x16xi32> to tensor<18x18xi32>
  %z111 = arith.constant 0 : i32
  %n111_0 = arith.constant 18 : index
  %n111_1 = arith.constant 18 : index
  %h111_0 = scf.for %j0_ = %c0 to %n111_0 step %c1 iter_args(%s0_ = %z111) -> i32 {
    %h111_1 = scf.for %j1_ = %c0 to %n111_1 step %c1 iter_args(%s1_ = %s0_) -> i32 {
      %e_ = tensor.extract %p[%j0_, %j1_] : tensor<18x18xi32>
      %m_ = arith.muli %s1_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    scf.yield %h111_1 : i32
  }
  vector.print %h111_0 : i32
  return
}
