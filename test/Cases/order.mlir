// Reduce the first large buffer before the second is made.
// Passes: --idealloc-shrink --idealloc-plan=arena=global
// Prints: -1784977989
// Bytes: 4608
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64x16xi32>
  %b = memref.alloc() : memref<64x16xi32>
  %x = memref.alloc() : memref<64xi32>
  %y = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%a : memref<64x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 1) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  linalg.generic {indexing_maps = [affine_map<(d0, d1) -> (d0, d1)>], iterator_types = ["parallel", "parallel"]} outs(%b : memref<64x16xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %p_ = affine.apply affine_map<(d0, d1) -> ((d0 * 1 + d1 * 3 + 2) mod 97)>(%i0_, %i1_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  %k84 = arith.constant 0 : i32
  linalg.fill ins(%k84 : i32) outs(%x : memref<64xi32>)
  linalg.reduce { arith.addi } ins(%a : memref<64x16xi32>) outs(%x : memref<64xi32>) dimensions = [1]
  %k85 = arith.constant 0 : i32
  linalg.fill ins(%k85 : i32) outs(%y : memref<64xi32>)
  linalg.reduce { arith.addi } ins(%b : memref<64x16xi32>) outs(%y : memref<64xi32>) dimensions = [1]
  linalg.add ins(%x, %y : memref<64xi32>, memref<64xi32>) outs(%x : memref<64xi32>)
  %z86 = arith.constant 0 : i32
  %n86_0 = arith.constant 64 : index
  %h86_0 = scf.for %j0_ = %c0 to %n86_0 step %c1 iter_args(%s0_ = %z86) -> i32 {
    %e_ = memref.load %x[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h86_0 : i32
  return
}
