// A coroutine's arena must not be freed at its first suspension.
// Passes: --async-to-async-runtime --idealloc-plan
// Prints: 1
// RUN: %check-case %s

func.func private @usleep(i32) -> i32
func.func @main() {
  %c0 = arith.constant 0 : index
  %t = async.execute {
    %one = arith.constant 1 : i32
    %a = memref.alloc() : memref<4xi32>
    linalg.fill ins(%one : i32) outs(%a : memref<4xi32>)
    %us = arith.constant 200000 : i32
    %r = func.call @usleep(%us) : (i32) -> i32
    %p = memref.load %a[%c0] : memref<4xi32>
    vector.print %p : i32
    memref.dealloc %a : memref<4xi32>
    async.yield
  }
  %us = arith.constant 50000 : i32
  %r = func.call @usleep(%us) : (i32) -> i32
  %two = arith.constant 2 : i32
  %b = memref.alloc() {idealloc.skip} : memref<5xi32>
  linalg.fill ins(%two : i32) outs(%b : memref<5xi32>)
  async.await %t : !async.token
  memref.dealloc %b : memref<5xi32>
  return
}
