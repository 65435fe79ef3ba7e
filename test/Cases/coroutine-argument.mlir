// A coroutine uses its arguments after it has returned.
// Passes: --async-to-async-runtime --idealloc-plan
// Prints: 1 2
// RUN: %check-case %s

func.func private @usleep(i32) -> i32
func.func @main() {
  %c0 = arith.constant 0 : index
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %a = memref.alloc() : memref<4xi32>
  linalg.fill ins(%one : i32) outs(%a : memref<4xi32>)
  %t = async.execute {
    %us = arith.constant 100000 : i32
    %r = func.call @usleep(%us) : (i32) -> i32
    %p = memref.load %a[%c0] : memref<4xi32>
    vector.print %p : i32
    async.yield
  }
  %b = memref.alloc() : memref<4xi32>
  linalg.fill ins(%two : i32) outs(%b : memref<4xi32>)
  async.await %t : !async.token
  %q = memref.load %b[%c0] : memref<4xi32>
  vector.print %q : i32
  memref.dealloc %a : memref<4xi32>
  memref.dealloc %b : memref<4xi32>
  return
}
