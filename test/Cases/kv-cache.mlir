// A callee updates one row of a cache; neither a malloc nor a whole copy is needed.
// Passes: --idealloc-pipeline="out-params arena=global"
// Prints: -1803705248
// Bytes: 4160
// RUN: %check-case %s

func.func private @step(%kv: tensor<64x16xi32>, %new: tensor<1x16xi32>, %pos: index) -> tensor<64x16xi32> {
  %r = tensor.insert_slice %new into %kv[%pos, 0] [1, 16] [1, 1] : tensor<1x16xi32> into tensor<64x16xi32>
  return %r : tensor<64x16xi32>
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %mix = arith.constant 31 : i32
  %kv0_k = arith.constant 0 : i32
  %kv0_e = tensor.empty() : tensor<64x16xi32>
  %kv0 = linalg.fill ins(%kv0_k : i32) outs(%kv0_e : tensor<64x16xi32>) -> tensor<64x16xi32>
  %new_e = tensor.empty() : tensor<1x16xi32>
  %new = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%new_e : tensor<1x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  } -> tensor<1x16xi32>
  %kv = scf.for %t = %c0 to %c4 step %c1 iter_args(%x = %kv0) -> tensor<64x16xi32> {
    %r = func.call @step(%x, %new, %t) : (tensor<64x16xi32>, tensor<1x16xi32>, index) -> tensor<64x16xi32>
    scf.yield %r : tensor<64x16xi32>
  }
  %z107 = arith.constant 0 : i32
  %n107_0 = arith.constant 64 : index
  %n107_1 = arith.constant 16 : index
  %h107_0 = scf.for %j0_ = %c0 to %n107_0 step %c1 iter_args(%s0_ = %z107) -> i32 {
    %h107_1 = scf.for %j1_ = %c0 to %n107_1 step %c1 iter_args(%s1_ = %s0_) -> i32 {
      %e_ = tensor.extract %kv[%j0_, %j1_] : tensor<64x16xi32>
      %m_ = arith.muli %s1_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    scf.yield %h107_1 : i32
  }
  vector.print %h107_0 : i32
  return
}
