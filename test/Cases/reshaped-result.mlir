// The producer can write into a reshape of the out-parameter.
// Passes: --idealloc-pipeline="out-params arena=global"
// Prints: -717227904
// Right: @net has no arena and no copy.
// RUN: %check-case %s 2>&1 | FileCheck %s
// CHECK: func @net({{.*}} attributes {idealloc.out_params = array<i64: 1>} {
// CHECK-NOT: memref.copy
// CHECK: return

func.func @net(%x: tensor<16x16xi32>) -> tensor<256xi32> {
  %a_e = tensor.empty() : tensor<16x16xi32>
  %a = linalg.transpose ins(%x : tensor<16x16xi32>) outs(%a_e : tensor<16x16xi32>) permutation = [1, 0]
  %r = tensor.collapse_shape %a [[0, 1]] : tensor<16x16xi32> into tensor<256xi32>
  return %r : tensor<256xi32>
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %x0_e = tensor.empty() : tensor<16x16xi32>
  %x0 = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%x0_e : tensor<16x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  } -> tensor<16x16xi32>
  %y = call @net(%x0) : (tensor<16x16xi32>) -> tensor<256xi32>
  %z121 = arith.constant 0 : i32
  %n121_0 = arith.constant 256 : index
  %h121_0 = scf.for %j0_ = %c0 to %n121_0 step %c1 iter_args(%s0_ = %z121) -> i32 {
    %e_ = tensor.extract %y[%j0_] : tensor<256xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h121_0 : i32
  return
}
