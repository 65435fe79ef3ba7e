// The deallocation pipeline puts a clone in a callee, which inlining folds away.
// Passes: --buffer-deallocation-pipeline --idealloc-plan --inline
// Prints: 2 1
// RUN: %check-case %s

func.func private @id(%x: memref<4xi32>) -> memref<4xi32> {
  return %x : memref<4xi32>
}
func.func @model(%v: i32) -> memref<4xi32> attributes {no_inline} {
  %c0 = arith.constant 0 : index
  %two = arith.constant 2 : i32
  %a = memref.alloc() : memref<4xi32>
  linalg.fill ins(%v : i32) outs(%a : memref<4xi32>)
  %r = func.call @id(%a) : (memref<4xi32>) -> memref<4xi32>
  %b = memref.alloc() : memref<4xi32>
  linalg.fill ins(%two : i32) outs(%b : memref<4xi32>)
  %q = memref.load %b[%c0] : memref<4xi32>
  vector.print %q : i32
  return %r : memref<4xi32>
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %one = arith.constant 1 : i32
  %r = call @model(%one) : (i32) -> memref<4xi32>
  %p = memref.load %r[%c0] : memref<4xi32>
  vector.print %p : i32
  return
}
