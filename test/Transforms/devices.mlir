// RUN: idealloc-opt %s --idealloc-plan --remarks-filter=idealloc 2>%t | FileCheck %s
// RUN: FileCheck %s --check-prefix=REMARK < %t

// CHECK-LABEL: func @on_device
// CHECK: %[[ARENA:.*]] = gpu.alloc () {{.*}} : memref<272xi8>
// CHECK-COUNT-2: memref.view %[[ARENA]]
// CHECK: gpu.memcpy
// CHECK-NEXT: gpu.dealloc %[[ARENA]]
// CHECK-NEXT: return
func.func @on_device() {
  %a = gpu.alloc() : memref<4xf32>
  %b = gpu.alloc() : memref<4xf32>
  gpu.memcpy %a, %b : memref<4xf32>, memref<4xf32>
  gpu.dealloc %a : memref<4xf32>
  gpu.dealloc %b : memref<4xf32>
  return
}

// REMARK: not planned: it is allocated asynchronously
// REMARK: not planned: it is on the stack; set the option 'allocas'
func.func @passed_over() {
  %a, %token = gpu.alloc async () : memref<4xf32>
  %b = memref.alloca() : memref<4xf32>
  return
}
