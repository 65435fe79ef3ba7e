// RUN: mlir-opt %s --load-pass-plugin=%plugin \
// RUN:   --pass-pipeline="builtin.module(idealloc-plan)" | FileCheck %s
// RUN: mlir-opt %s --load-pass-plugin=%plugin --idealloc-plan | FileCheck %s
// RUN: env LD_PRELOAD=%plugin mlir-opt %s --cse --idealloc-plan --canonicalize \
// RUN:   | FileCheck %s
// RUN: idealloc-opt %s --idealloc-plan | FileCheck %s

// RUN: mlir-opt %s --load-pass-plugin=%plugin \
// RUN:   --pass-pipeline="builtin.module(func.func(idealloc-plan))" | FileCheck %s
// RUN: mlir-opt %s --load-pass-plugin=%plugin \
// RUN:   --idealloc-plan="algorithm=no-reuse arena=alloca" \
// RUN:   | FileCheck %s --check-prefix=OPTIONS
// RUN: not mlir-opt %s --load-pass-plugin=%plugin --idealloc-plan --cse
// RUN: mlir-opt %S/../Transforms/pipeline.mlir --load-pass-plugin=%plugin \
// RUN:   --idealloc-pipeline | FileCheck %S/../Transforms/pipeline.mlir

// CHECK: memref.alloc() {{.*}} : memref<16xi8>
// CHECK: memref.view
// OPTIONS: memref.alloca() {{.*}} : memref<32xi8>
func.func private @use(memref<4xf32>)
func.func @main() {
  %a = memref.alloc() : memref<4xf32>
  %b = memref.alloc() : memref<4xf32>
  call @use(%a) : (memref<4xf32>) -> ()
  call @use(%b) : (memref<4xf32>) -> ()
  return
}
