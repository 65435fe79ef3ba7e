// RUN: idealloc-opt %s --idealloc-shrink=level=max --split-input-file | FileCheck %s

// CHECK-LABEL: func @weights_stay_named
// CHECK-NOT: linalg.transpose
// CHECK: linalg.matmul {{.*}} memref<8x8xf32, strided<[1, 8]>>
func.func @weights_stay_named(%x: memref<1x8xf32>, %w: memref<8x8xf32>, %y: memref<1x8xf32>) -> memref<1x8xf32> {
  %t = memref.alloc() : memref<8x8xf32>
  %r = memref.alloc() : memref<1x8xf32>
  linalg.transpose ins(%w : memref<8x8xf32>) outs(%t : memref<8x8xf32>) permutation = [1, 0]
  memref.copy %y, %r : memref<1x8xf32> to memref<1x8xf32>
  linalg.matmul ins(%x, %t : memref<1x8xf32>, memref<8x8xf32>) outs(%r : memref<1x8xf32>)
  return %r : memref<1x8xf32>
}

// -----

// The output may be the weights.
// CHECK-LABEL: func @arguments_may_alias
// CHECK: linalg.transpose
func.func @arguments_may_alias(%x: memref<8x8xf32>, %w: memref<8x8xf32>, %y: memref<8x8xf32>) {
  %t = memref.alloc() : memref<8x8xf32>
  linalg.transpose ins(%w : memref<8x8xf32>) outs(%t : memref<8x8xf32>) permutation = [1, 0]
  linalg.matmul ins(%x, %t : memref<8x8xf32>, memref<8x8xf32>) outs(%y : memref<8x8xf32>)
  return
}

// -----

// An op that has only the tiling interface takes part, and is cut along its rows.
// CHECK-LABEL: func @softmax
// CHECK: scf.for
// CHECK: linalg.softmax dimension(1) ins(%{{.*}} : memref<1x64xf32>)
// CHECK: memref.dealloc
func.func @softmax(%x: memref<64x4xf32>, %k: memref<4x64xf32>) -> memref<64x4xf32> {
  %zero = arith.constant 0.0 : f32
  %s = memref.alloc() : memref<64x64xf32>
  %p = memref.alloc() : memref<64x64xf32>
  %r = memref.alloc() : memref<64x4xf32>
  linalg.fill ins(%zero : f32) outs(%s : memref<64x64xf32>)
  linalg.matmul ins(%x, %k : memref<64x4xf32>, memref<4x64xf32>) outs(%s : memref<64x64xf32>)
  linalg.softmax dimension(1) ins(%s : memref<64x64xf32>) outs(%p : memref<64x64xf32>)
  linalg.fill ins(%zero : f32) outs(%r : memref<64x4xf32>)
  linalg.matmul ins(%p, %x : memref<64x64xf32>, memref<64x4xf32>) outs(%r : memref<64x4xf32>)
  memref.dealloc %s : memref<64x64xf32>
  memref.dealloc %p : memref<64x64xf32>
  return %r : memref<64x4xf32>
}
