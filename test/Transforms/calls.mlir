// RUN: idealloc-opt %s --split-input-file --verify-diagnostics \
// RUN:   --idealloc-plan=arena=argument | FileCheck %s
// RUN: idealloc-opt %s --split-input-file --verify-diagnostics \
// RUN:   --idealloc-plan=arena=global | FileCheck %s --check-prefix=GLOBAL

// GLOBAL-DAG: memref.global "private" @idealloc_arena{{.*}} : memref<32xi8> = uninitialized
// GLOBAL-DAG: memref.global "private" @idealloc_arena{{.*}} : memref<4xi8, 1> = uninitialized
// GLOBAL-NOT: memref.alloc

// CHECK-LABEL: func private @callee
// CHECK-SAME: memref<4xi8, 1>, %{{.*}}: memref<16xi8>)
func.func private @callee(%x: f32, %i: index) {
  %near = memref.alloc() : memref<f32, 1>
  %a = memref.alloc() : memref<4xf32>
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// CHECK-LABEL: func @caller
// CHECK-SAME: %[[FAR:[a-z0-9]*]]: memref<32xi8>, %[[NEAR:.*]]: memref<4xi8, 1>)
// CHECK-SAME: [{alignment = 4 : i64, argument = 2 : i64, size = 32 : i64},
// CHECK: %[[A:.*]] = memref.view %[[NEAR]]
// CHECK: %[[B:.*]] = memref.view %[[FAR]]{{.*}} to memref<16xi8>
// CHECK: call @callee(%{{.*}}, %{{.*}}, %[[A]], %[[B]])
// GLOBAL-LABEL: func @caller
// GLOBAL: memref.view %{{.*}}[%c16]
func.func @caller(%x: f32, %i: index) {
  %a = memref.alloc() : memref<4xf32>
  memref.store %x, %a[%i] : memref<4xf32>
  call @callee(%x, %i) : (f32, index) -> ()
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: func @recursive()
// CHECK: memref.alloc()
// expected-warning @+1 {{this function is recursive, so it cannot share the module's arena and allocates one of its own}}
func.func @recursive() {
  %a = memref.alloc() : memref<4xf32>
  call @recursive() : () -> ()
  return
}

// -----

// CHECK-LABEL: func private @worker()
// expected-warning @+1 {{is called from a region that may run in parallel}}
func.func private @worker() {
  %a = memref.alloc() : memref<4xf32>
  return
}

func.func @parallel() {
  scf.forall (%j) in (4) {
    func.call @worker() : () -> ()
  }
  return
}

// -----

// CHECK-LABEL: func private @target()
// expected-warning @+1 {{may be called indirectly}}
func.func private @target() {
  %a = memref.alloc() : memref<4xf32>
  return
}

func.func @indirect() {
  %f = func.constant @target : () -> ()
  func.call_indirect %f() : () -> ()
  return
}
