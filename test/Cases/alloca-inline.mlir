// Inlined into a loop, the arena's alloca overflows the stack.
// Passes: --idealloc-plan=arena=alloca --inline
// Prints: 100000
// RUN: %check-case %s

func.func private @step(%v: i32, %k: index) -> i32 {
  %a = memref.alloc() : memref<256xi32>
  linalg.fill ins(%v : i32) outs(%a : memref<256xi32>)
  %p = memref.load %a[%k] : memref<256xi32>
  memref.dealloc %a : memref<256xi32>
  return %p : i32
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %n = arith.constant 100000 : index
  %z = arith.constant 0 : i32
  %one = arith.constant 1 : i32
  %s = scf.for %i = %c0 to %n step %c1 iter_args(%t = %z) -> i32 {
    %p = func.call @step(%one, %c1) : (i32, index) -> i32
    %u = arith.addi %t, %p : i32
    scf.yield %u : i32
  }
  vector.print %s : i32
  return
}
