// The result has become an argument by the time that the capacity is missed.
// RUN: not idealloc-opt %s --idealloc-plan="arena=global capacity=1" --mlir-print-ir-after-failure 2>&1 | FileCheck %s

// CHECK: IR Dump After
// CHECK: func.func private @make() -> memref<4xf32>
// CHECK: call @make() : () -> memref<4xf32>
func.func private @make() -> memref<4xf32> {
  %a = memref.alloc() : memref<4xf32>
  return %a : memref<4xf32>
}
func.func @user() {
  %a = call @make() : () -> memref<4xf32>
  return
}
