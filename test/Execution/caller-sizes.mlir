// The generated function gives the size of an arena that depends on arguments.
// RUN: idealloc-opt %s --idealloc-plan="arena=argument strict" | sed '$d' | sed '$d' > %t.mlir
// RUN: FileCheck %s < %t.mlir
// RUN: cat %t.mlir %S/Inputs/call-with-sizes.mlir > %t.whole.mlir
// RUN: %same-results %t.whole.mlir | FileCheck %s --check-prefix=OUT

// CHECK: func @sum_arena_size(%{{.*}}: index) -> index
// CHECK: func @sum(%{{.*}}: index, %{{.*}}: memref<?xi8>) -> i32
// CHECK-SAME: size_function = "sum_arena_size"
// CHECK-NOT: memref.alloc
// OUT: 124
// OUT-NEXT: 7
func.func @sum(%n: index) -> i32 {
  %c0 = arith.constant 0 : index
  %one = arith.constant 1 : i32
  %two = arith.constant 2 : i32
  %four = arith.constant 4 : i32
  %square = arith.muli %n, %n : index
  %a = memref.alloc() : memref<1xi32>
  %b = memref.alloc(%n) : memref<?xi32>
  %c = memref.alloc(%square) : memref<?xi32>
  linalg.fill ins(%one : i32) outs(%a : memref<1xi32>)
  linalg.fill ins(%two : i32) outs(%b : memref<?xi32>)
  linalg.fill ins(%four : i32) outs(%c : memref<?xi32>)
  %x = memref.load %a[%c0] : memref<1xi32>
  %y = memref.load %b[%c0] : memref<?xi32>
  %z = memref.load %c[%c0] : memref<?xi32>
  %xy = arith.addi %x, %y : i32
  %all = arith.addi %xy, %z : i32
  return %all : i32
}
