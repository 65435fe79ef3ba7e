// An async.func has no allocation scope.
// Passes: --idealloc-plan=arena=alloca
// RUN: %check-case %s

async.func @f(%v: i32) -> !async.token {
  %c0 = arith.constant 0 : index
  %a = memref.alloc() : memref<4xi32>
  memref.store %v, %a[%c0] : memref<4xi32>
  %p = memref.load %a[%c0] : memref<4xi32>
  vector.print %p : i32
  memref.dealloc %a : memref<4xi32>
  return
}
