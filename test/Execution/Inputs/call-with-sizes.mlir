// Goes at the end of the planned module of caller-sizes.mlir, and closes it.
func.func @main() attributes {idealloc.skip} {
  %n = arith.constant 5 : index
  %size = call @sum_arena_size(%n) : (index) -> index
  %arena = memref.alloc(%size) : memref<?xi8>
  %sum = call @sum(%n, %arena) : (index, memref<?xi8>) -> i32
  memref.dealloc %arena : memref<?xi8>
  vector.print %size : index
  vector.print %sum : i32
  return
}
}
