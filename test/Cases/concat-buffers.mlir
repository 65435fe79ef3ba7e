// The two sources can be the halves of the result.
// Passes: --idealloc-shrink --idealloc-plan=arena=global
// Prints: 1343753280
// Bytes: 512
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  %b = memref.alloc() : memref<64xi32>
  %cat = memref.alloc() : memref<128xi32>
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
  %lo = memref.subview %cat[0] [64] [1] : memref<128xi32> to memref<64xi32, strided<[1]>>
  %hi = memref.subview %cat[64] [64] [1] : memref<128xi32> to memref<64xi32, strided<[1], offset: 64>>
  memref.copy %a, %lo : memref<64xi32> to memref<64xi32, strided<[1]>>
  memref.copy %b, %hi : memref<64xi32> to memref<64xi32, strided<[1], offset: 64>>
  %z74 = arith.constant 0 : i32
  %n74_0 = arith.constant 128 : index
  %h74_0 = scf.for %j0_ = %c0 to %n74_0 step %c1 iter_args(%s0_ = %z74) -> i32 {
    %e_ = memref.load %cat[%j0_] : memref<128xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h74_0 : i32
  return
}
