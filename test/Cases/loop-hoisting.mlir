// Upstream's hoisting must not move an arena's alloc out of a loop without its dealloc.
// Passes: --idealloc-plan --loop-invariant-code-motion --buffer-loop-hoisting
// Prints: 1 1
// RUN: %check-case %s

func.func @f(%n: index) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c2 = arith.constant 2 : index
  %one = arith.constant 1 : i32
  scf.for %i = %c0 to %c2 step %c1 {
    %a = memref.alloc(%n) : memref<?xi32>
    %b = memref.alloc(%n) : memref<?xi32>
    linalg.fill ins(%one : i32) outs(%a : memref<?xi32>)
    memref.copy %a, %b : memref<?xi32> to memref<?xi32>
    %p = memref.load %b[%c0] : memref<?xi32>
    vector.print %p : i32
  }
  return
}
func.func @main() {
  %c4 = arith.constant 4 : index
  call @f(%c4) : (index) -> ()
  return
}
