// The two allocas are never live together.
// Passes: --idealloc-plan="arena=global allocas"
// Prints: 1336179199 -1133713889 1336179199 -1133713889 1336179199 -1133713889
// Bytes: 1024
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %mix = arith.constant 31 : i32
  scf.for %t = %c0 to %c3 step %c1 {
    %a = memref.alloca() : memref<256xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<256xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    %z123 = arith.constant 0 : i32
    %n123_0 = arith.constant 256 : index
    %h123_0 = scf.for %j0_ = %c0 to %n123_0 step %c1 iter_args(%s0_ = %z123) -> i32 {
      %e_ = memref.load %a[%j0_] : memref<256xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h123_0 : i32
    %b = memref.alloca() : memref<256xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<256xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    %z124 = arith.constant 0 : i32
    %n124_0 = arith.constant 256 : index
    %h124_0 = scf.for %j0_ = %c0 to %n124_0 step %c1 iter_args(%s0_ = %z124) -> i32 {
      %e_ = memref.load %b[%j0_] : memref<256xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h124_0 : i32
  }
  return
}
