// A run-time size folds, and the rebuilt arena loses manual_deallocation.
// Passes: --idealloc-plan --buffer-deallocation-pipeline
// Prints: 3
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %n32 = arith.constant 8 : i32
  %n = arith.index_cast %n32 : i32 to index
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %a = memref.alloc(%n) : memref<?xi32>
  %b = memref.alloc(%n) : memref<?xi32>
  linalg.fill ins(%one : i32) outs(%a : memref<?xi32>)
  linalg.fill ins(%two : i32) outs(%b : memref<?xi32>)
  %p = memref.load %a[%c0] : memref<?xi32>
  %q = memref.load %b[%c0] : memref<?xi32>
  %s = arith.addi %p, %q : i32
  func.call @printI32(%s) : (i32) -> ()
  return
}
func.func @printI32(%x: i32) {
  %y = arith.extsi %x : i32 to i64
  func.call @printI64(%y) : (i64) -> ()
  return
}
func.func private @printI64(i64)
