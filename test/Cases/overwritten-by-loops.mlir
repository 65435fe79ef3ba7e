// Each loop nest sets every element before any is read.
// Passes: --idealloc-plan=arena=global
// Prints: -1806679008 -1476868064 -1806679008 -1476868064 -1806679008 -1476868064
// Bytes: 256
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  %b = memref.alloc() : memref<64xi32>
  scf.for %t = %c0 to %c3 step %c1 {
    affine.for %i = 0 to 64 {
      %x = arith.index_cast %i : index to i32
      %k = arith.constant 1 : i32
      %y = arith.addi %x, %k : i32
      affine.store %y, %a[%i] : memref<64xi32>
    }
    %z137 = arith.constant 0 : i32
    %n137_0 = arith.constant 64 : index
    %h137_0 = scf.for %j0_ = %c0 to %n137_0 step %c1 iter_args(%s0_ = %z137) -> i32 {
      %e_ = memref.load %a[%j0_] : memref<64xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h137_0 : i32
    affine.for %i = 0 to 64 {
      %x = arith.index_cast %i : index to i32
      %k = arith.constant 2 : i32
      %y = arith.addi %x, %k : i32
      affine.store %y, %b[%i] : memref<64xi32>
    }
    %z138 = arith.constant 0 : i32
    %n138_0 = arith.constant 64 : index
    %h138_0 = scf.for %j0_ = %c0 to %n138_0 step %c1 iter_args(%s0_ = %z138) -> i32 {
      %e_ = memref.load %b[%j0_] : memref<64xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h138_0 : i32
  }
  return
}
