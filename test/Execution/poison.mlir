// A callee that keeps its argument and does not say so gives a wrong lifetime.
// RUN: idealloc-opt %s --idealloc-plan=poison | FileCheck %s

// CHECK: call @keep(%[[A:.*]])
// CHECK: %[[BYTES:.*]] = memref.view {{.*}} to memref<?xi8>
// CHECK: %[[ONES:.*]] = arith.constant -1 : i8
// CHECK: scf.for
// CHECK-NEXT: memref.store %[[ONES]], %[[BYTES]]
// CHECK: call @use_what_was_kept
func.func private @keep(memref<4xf32>)
func.func private @use_what_was_kept()
func.func @f() {
  %a = memref.alloc() : memref<4xf32>
  call @keep(%a) : (memref<4xf32>) -> ()
  call @use_what_was_kept() : () -> ()
  return
}
