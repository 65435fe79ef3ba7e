// What the pipeline takes, and what it says of the rest.
// RUN: idealloc-opt %s --idealloc-pipeline="out-params arena=global strict" \
// RUN:   --split-input-file --verify-diagnostics | FileCheck %s --implicit-check-not=memref.alloc

// CHECK-LABEL: func @softmax
// CHECK-NOT: linalg.softmax
func.func @softmax(%t: tensor<4x8xf32>) -> tensor<4x8xf32> {
  %e = tensor.empty() : tensor<4x8xf32>
  %r = linalg.softmax dimension(1) ins(%t : tensor<4x8xf32>) outs(%e : tensor<4x8xf32>) -> tensor<4x8xf32>
  return %r : tensor<4x8xf32>
}

// -----

// CHECK-LABEL: func @quantized(%{{.*}}: memref<2x4xi8>, %{{.*}}: memref<2x4xi8>)
!q = !quant.uniform<i8:f32, 0.5:-3>
func.func @quantized(%t: tensor<2x4x!q>) -> tensor<2x4x!q> {
  %r = tosa.clamp %t {min_val = -3 : i8, max_val = 127 : i8} : (tensor<2x4x!q>) -> tensor<2x4x!q>
  return %r : tensor<2x4x!q>
}

// -----

// CHECK-LABEL: func @bufferized_and_freed
func.func @bufferized_and_freed(%m: memref<4xf32>) {
  %a = memref.alloc() : memref<4xf32>
  linalg.exp ins(%m : memref<4xf32>) outs(%a : memref<4xf32>)
  linalg.exp ins(%a : memref<4xf32>) outs(%m : memref<4xf32>)
  memref.dealloc %a : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: func @writable
// CHECK-SAME: (%[[STATE:[a-z0-9]+]]:
// CHECK: memref.store %{{.*}}, %[[STATE]]
func.func @writable(%t: tensor<4xf32> {bufferization.writable = true}, %x: f32, %i: index, %j: index) -> f32 {
  %r = tensor.insert %x into %t[%i] : tensor<4xf32>
  %y = tensor.extract %r[%j] : tensor<4xf32>
  return %y : f32
}

// -----

func.func @shapes(%t: tensor<4xf32>) -> tensor<1xindex> {
  // expected-error @+1 {{cannot bufferize 'shape.shape_of'; run convert-shape-to-std first}}
  %s = shape.shape_of %t : tensor<4xf32> -> tensor<1xindex>
  return %s : tensor<1xindex>
}
