// Each loop reads and writes the same index, so it can run in place.
// Passes: --idealloc-plan=arena=global
// Prints: 1363218560
// Bytes: 256
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  %b = memref.alloc() : memref<64xi32>
  %c = memref.alloc() : memref<64xi32>
  affine.for %i = 0 to 64 {
    %x = arith.index_cast %i : index to i32
    %k = arith.constant 1 : i32
    %y = arith.addi %x, %k : i32
    affine.store %y, %a[%i] : memref<64xi32>
  }
  affine.for %i = 0 to 64 {
    %x = affine.load %a[%i] : memref<64xi32>
    %y = arith.addi %x, %x : i32
    affine.store %y, %b[%i] : memref<64xi32>
  }
  affine.for %i = 0 to 64 {
    %x = affine.load %b[%i] : memref<64xi32>
    %y = arith.addi %x, %x : i32
    affine.store %y, %c[%i] : memref<64xi32>
  }
  %z139 = arith.constant 0 : i32
  %n139_0 = arith.constant 64 : index
  %h139_0 = scf.for %j0_ = %c0 to %n139_0 step %c1 iter_args(%s0_ = %z139) -> i32 {
    %e_ = memref.load %c[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h139_0 : i32
  return
}
