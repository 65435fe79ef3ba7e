// An op in a branch that is not taken says nothing about a size.
// Passes: --idealloc-plan
// Prints: 27
// RUN: %check-case %s

func.func @f(%x: memref<?xi32>) -> i32 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %c8 = arith.constant 8 : index
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %z = arith.constant 0 : i32
  %len = memref.dim %x, %c0 : memref<?xi32>
  %small = arith.cmpi ult, %len, %c8 : index
  %n = scf.if %small -> index {
    %q:2 = affine.delinearize_index %len into (2, 4) : index, index
    scf.yield %q#0 : index
  } else {
    scf.yield %len : index
  }
  %a = memref.alloc(%n) : memref<?xi32>
  %b = memref.alloc(%n) : memref<?xi32>
  linalg.fill ins(%one : i32) outs(%a : memref<?xi32>)
  linalg.fill ins(%two : i32) outs(%b : memref<?xi32>)
  %s = scf.for %i = %c0 to %n step %c1 iter_args(%t = %z) -> i32 {
    %p = memref.load %a[%i] : memref<?xi32>
    %q = memref.load %b[%i] : memref<?xi32>
    %u = arith.addi %p, %q : i32
    %v = arith.addi %t, %u : i32
    scf.yield %v : i32
  }
  memref.dealloc %a : memref<?xi32>
  memref.dealloc %b : memref<?xi32>
  return %s : i32
}
func.func @main() {
  %m = memref.alloca() : memref<9xi32>
  %x = memref.cast %m : memref<9xi32> to memref<?xi32>
  %s = call @f(%x) : (memref<?xi32>) -> i32
  vector.print %s : i32
  return
}
