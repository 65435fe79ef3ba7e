// Each of four threads needs two of its three buffers at once.
// Passes: --idealloc-plan=arena=global
// Prints: 1026
// Bytes: 2064
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %out = memref.alloc() : memref<4xi32>
  scf.forall (%i) in (4) {
    %p = memref.alloc() : memref<8x8xi32>
    %q = memref.alloc() : memref<8x8xi32>
    %r = memref.alloc() : memref<8x8xi32>
    %v = arith.index_cast %i : index to i32
    linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%p : memref<8x8xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %i1_ = linalg.index 1 : index
      %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    memref.store %v, %p[%c0, %c1] : memref<8x8xi32>
    linalg.transpose ins(%p : memref<8x8xi32>) outs(%q : memref<8x8xi32>) permutation = [1, 0]
    linalg.transpose ins(%q : memref<8x8xi32>) outs(%r : memref<8x8xi32>) permutation = [1, 0]
    %l = memref.load %r[%c0, %c1] : memref<8x8xi32>
    memref.store %l, %out[%i] : memref<4xi32>
    memref.dealloc %p : memref<8x8xi32>
    memref.dealloc %q : memref<8x8xi32>
    memref.dealloc %r : memref<8x8xi32>
  }
  %z101 = arith.constant 0 : i32
  %n101_0 = arith.constant 4 : index
  %h101_0 = scf.for %j0_ = %c0 to %n101_0 step %c1 iter_args(%s0_ = %z101) -> i32 {
    %e_ = memref.load %out[%j0_] : memref<4xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h101_0 : i32
  memref.dealloc %out : memref<4xi32>
  return
}
