// Stock MLIR cannot lower a strided alloc, so this runs only once it is planned.
// RUN: idealloc-opt %s --idealloc-plan -o %t.mlir
// RUN: %same-results %t.mlir | FileCheck %s

// CHECK: 1
// CHECK-NEXT: 2
// CHECK-NEXT: leaked 0
!strided = memref<2x3xi32, strided<[10, 2], offset: 5>>
func.func @main() {
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %a = memref.alloc() : !strided
  %b = memref.alloc() : memref<i32>
  %none = memref.alloc() : memref<0xi32>
  linalg.fill ins(%one : i32) outs(%a : !strided)
  linalg.fill ins(%two : i32) outs(%b : memref<i32>)
  linalg.fill ins(%two : i32) outs(%none : memref<0xi32>)
  %last = affine.load %a[1, 2] : !strided
  %only = affine.load %b[] : memref<i32>
  vector.print %last : i32
  vector.print %only : i32
  return
}
