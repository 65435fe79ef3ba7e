// One branch runs.
// Passes: --idealloc-pipeline="out-params arena=global"
// Prints: 1237322112 1940003200
// Bytes: 1024
// RUN: %check-case %s

func.func @f(%p: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = scf.if %p -> tensor<16x16xi32> {
    %ax_e = tensor.empty() : tensor<16x16xi32>
    %ax = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%ax_e : tensor<16x16xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %i1_ = linalg.index 1 : index
      %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    } -> tensor<16x16xi32>
    scf.yield %ax : tensor<16x16xi32>
  } else {
    %ay_e = tensor.empty() : tensor<16x16xi32>
    %ay = linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%ay_e : tensor<16x16xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %i1_ = linalg.index 1 : index
      %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 2) mod 97)>(%i0_, %i1_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    } -> tensor<16x16xi32>
    scf.yield %ay : tensor<16x16xi32>
  }
  %z130 = arith.constant 0 : i32
  %n130_0 = arith.constant 16 : index
  %n130_1 = arith.constant 16 : index
  %h130_0 = scf.for %j0_ = %c0 to %n130_0 step %c1 iter_args(%s0_ = %z130) -> i32 {
    %h130_1 = scf.for %j1_ = %c0 to %n130_1 step %c1 iter_args(%s1_ = %s0_) -> i32 {
      %e_ = tensor.extract %a[%j0_, %j1_] : tensor<16x16xi32>
      %m_ = arith.muli %s1_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    scf.yield %h130_1 : i32
  }
  vector.print %h130_0 : i32
  return
}
func.func @main() {
  %true = arith.constant true
  %false = arith.constant false
  call @f(%true) : (i1) -> ()
  call @f(%false) : (i1) -> ()
  return
}
