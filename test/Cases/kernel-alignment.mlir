// A kernel assumes an alignment of its argument.
// Passes: --idealloc-plan
// Right: %b is aligned to 16.
// RUN: %check-case %s 2>&1 | FileCheck %s
// CHECK: alignment = 16 : i64, size = 36
// CHECK: memref.view %{{.*}}[%c0][] {{.*}} to memref<4xf32>

module attributes {gpu.container_module} {
  gpu.module @kernels {
    gpu.func @k(%x: memref<4xf32>) kernel {
      %c0 = arith.constant 0 : index
      %v = arith.constant dense<1.0> : vector<4xf32>
      %y = memref.assume_alignment %x, 16 : memref<4xf32>
      vector.store %v, %y[%c0] {alignment = 16} : memref<4xf32>, vector<4xf32>
      gpu.return
    }
  }
  func.func @f() -> f32 {
    %c0 = arith.constant 0 : index
    %c1 = arith.constant 1 : index
    %one = arith.constant 1.0 : f32
    %a = memref.alloc() : memref<5xf32>
    %b = memref.alloc() : memref<4xf32>
    memref.store %one, %a[%c0] : memref<5xf32>
    gpu.launch_func @kernels::@k blocks in (%c1, %c1, %c1) threads in (%c1, %c1, %c1) args(%b : memref<4xf32>)
    %p = memref.load %a[%c0] : memref<5xf32>
    return %p : f32
  }
}
