// The operands can be the halves of the result.
// Passes: --idealloc-pipeline="out-params arena=global shrink=free"
// Prints: 1764893440
// Bytes: 2048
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
  %b_e = tensor.empty() : tensor<16x16xi32>
  %b = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%b_e : tensor<16x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 2) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  } -> tensor<16x16xi32>
  %c = tensor.concat dim(0) %a, %b : (tensor<16x16xi32>, tensor<16x16xi32>) -> tensor<32x16xi32>
  %z109 = arith.constant 0 : i32
  %n109_0 = arith.constant 32 : index
  %n109_1 = arith.constant 16 : index
  %h109_0 = scf.for %j0_ = %c0 to %n109_0 step %c1 iter_args(%s0_ = %z109) -> i32 {
    %h109_1 = scf.for %j1_ = %c0 to %n109_1 step %c1 iter_args(%s1_ = %s0_) -> i32 {
      %e_ = tensor.extract %c[%j0_, %j1_] : tensor<32x16xi32>
      %m_ = arith.muli %s1_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    scf.yield %h109_1 : i32
  }
  vector.print %h109_0 : i32
  return
}
