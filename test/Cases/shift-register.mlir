// Three slots in rotation suffice.
// Passes: --idealloc-plan=arena=global
// Prints: -579097344 216161440
// Bytes: 768
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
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
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  %r:2 = scf.for %t = %c0 to %c4 step %c1 iter_args(%x = %a, %y = %b) -> (memref<64xi32>, memref<64xi32>) {
    %new = memref.alloc() : memref<64xi32>
    linalg.add ins(%x, %y : memref<64xi32>, memref<64xi32>) outs(%new : memref<64xi32>)
    memref.dealloc %y : memref<64xi32>
    scf.yield %new, %x : memref<64xi32>, memref<64xi32>
  }
  %z19 = arith.constant 0 : i32
  %n19_0 = arith.constant 64 : index
  %h19_0 = scf.for %j0_ = %c0 to %n19_0 step %c1 iter_args(%s0_ = %z19) -> i32 {
    %e_ = memref.load %r#0[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h19_0 : i32
  %z20 = arith.constant 0 : i32
  %n20_0 = arith.constant 64 : index
  %h20_0 = scf.for %j0_ = %c0 to %n20_0 step %c1 iter_args(%s0_ = %z20) -> i32 {
    %e_ = memref.load %r#1[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h20_0 : i32
  memref.dealloc %r#0 : memref<64xi32>
  memref.dealloc %r#1 : memref<64xi32>
  return
}
