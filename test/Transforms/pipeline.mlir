// RUN: idealloc-opt %s --idealloc-pipeline | FileCheck %s
// RUN: idealloc-opt %s --idealloc-pipeline="arena=argument out-params in-place=false" \
// RUN:   | FileCheck %s --check-prefix=STATIC --implicit-check-not=memref.alloc

// CHECK-LABEL: func @chain
// CHECK: memref.alloc() {{.*}} : memref<256xi8>
// CHECK: %[[RESULT:.*]] = memref.alloc() {{.*}} : memref<64xf32>
// CHECK: memref.dealloc
// CHECK-NEXT: return %[[RESULT]]
// STATIC: func @chain(%{{.*}}: memref<64xf32>, %{{.*}}: memref<64xf32>, %{{.*}}: memref<512xi8>)
func.func @chain(%t: tensor<64xf32>) -> tensor<64xf32> {
  %e0 = tensor.empty() : tensor<64xf32>
  %t0 = linalg.exp ins(%t : tensor<64xf32>) outs(%e0 : tensor<64xf32>) -> tensor<64xf32>
  %e1 = tensor.empty() : tensor<64xf32>
  %t1 = linalg.exp ins(%t0 : tensor<64xf32>) outs(%e1 : tensor<64xf32>) -> tensor<64xf32>
  %e2 = tensor.empty() : tensor<64xf32>
  %t2 = linalg.exp ins(%t1 : tensor<64xf32>) outs(%e2 : tensor<64xf32>) -> tensor<64xf32>
  return %t2 : tensor<64xf32>
}
