// RUN: idealloc-opt %s --idealloc-to-emitc --split-input-file --verify-diagnostics

func.func @print(%x: f32) {
  // expected-error @+1 {{cannot convert 'vector.print' to C}}
  vector.print %x : f32
  return
}

// -----

func.func @any_size(%n: index, %x: f32) -> f32 {
  // expected-error @+1 {{cannot convert 'memref.alloc' to C}}
  %m = memref.alloc(%n) : memref<?xf32>
  %y = memref.load %m[%n] : memref<?xf32>
  return %y : f32
}

// -----

// expected-error @+1 {{this IR is still on tensors; run idealloc-pipeline first}}
module {
  func.func private @f(tensor<4xf32>)
}
