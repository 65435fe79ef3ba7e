// RUN: idealloc-opt %s --idealloc-plan="tiers=1,default capacity=1:64" | FileCheck %s
// RUN: not idealloc-opt %s --idealloc-plan="tiers=1,default" 2>&1 | FileCheck %s --check-prefix=SIZE
// RUN: not idealloc-opt %s --idealloc-plan="tiers=sram,default" 2>&1 | FileCheck %s --check-prefix=NAME
// SIZE: memory space 1 is not the last of the tiers, so it needs a capacity
// NAME: 'sram' is not a number

func.func private @use(memref<16xi32>, memref<16xi32>)

// The buffer that a loop goes over a thousand times gets the fast memory.
// CHECK-LABEL: func @trips
// CHECK: %[[FAST:.*]] = memref.memory_space_cast %{{.*}} : memref<16xi32, 1> to memref<16xi32>
// CHECK: memref.store %{{.*}}, %[[FAST]]
func.func @trips(%value: i32) {
  %c0 = arith.constant 0 : index
  %cold = memref.alloc() : memref<16xi32>
  %hot = memref.alloc() : memref<16xi32>
  linalg.fill ins(%value : i32) outs(%cold : memref<16xi32>)
  affine.for %i = 0 to 1000 {
    memref.store %value, %hot[%c0] : memref<16xi32>
  }
  call @use(%cold, %hot) : (memref<16xi32>, memref<16xi32>) -> ()
  return
}

// CHECK-LABEL: func @fixed
// CHECK-NOT: memory_space_cast
// CHECK: return
func.func @fixed() {
  %a = memref.alloc() {idealloc.keep_space} : memref<16xi32>
  call @use(%a, %a) : (memref<16xi32>, memref<16xi32>) -> ()
  return
}

// A buffer that the user put in the fast memory leaves it to the second life.
// CHECK-LABEL: func @lives
// CHECK-DAG: %[[SLOW:.*]] = memref.view {{.*}} to memref<16xi32>{{$}}
// CHECK-DAG: %[[FAST:.*]] = memref.memory_space_cast
// CHECK: linalg.fill {{.*}} outs(%[[SLOW]] :
// CHECK: linalg.fill {{.*}} outs(%[[FAST]] :
func.func @lives(%value: i32, %out: memref<16xi32>) {
  %own = memref.alloc() : memref<16xi32, 1>
  %a = memref.alloc() : memref<16xi32>
  memref.copy %out, %own : memref<16xi32> to memref<16xi32, 1>
  linalg.fill ins(%value : i32) outs(%a : memref<16xi32>)
  memref.copy %a, %out : memref<16xi32> to memref<16xi32>
  memref.copy %own, %out : memref<16xi32, 1> to memref<16xi32>
  linalg.fill ins(%value : i32) outs(%a : memref<16xi32>)
  memref.copy %a, %out : memref<16xi32> to memref<16xi32>
  return
}
