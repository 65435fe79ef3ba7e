// The source dies at the copy.
// Passes: --idealloc-shrink --idealloc-plan=arena=global
// Prints: -1806679008
// Bytes: 256
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  %b = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  memref.copy %a, %b : memref<64xi32> to memref<64xi32>
  %z172 = arith.constant 0 : i32
  %n172_0 = arith.constant 64 : index
  %h172_0 = scf.for %j0_ = %c0 to %n172_0 step %c1 iter_args(%s0_ = %z172) -> i32 {
    %e_ = memref.load %b[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h172_0 : i32
  return
}
