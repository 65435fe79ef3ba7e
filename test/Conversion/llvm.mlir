// RUN: idealloc-opt %s --idealloc-plan=arena=global --idealloc-to-llvm \
// RUN:   | FileCheck %s --implicit-check-not=memrefCopy --implicit-check-not=malloc
// RUN: idealloc-opt %s --idealloc-plan="arena=global opaque-views" \
// RUN:   --idealloc-to-llvm="index-bitwidth=32 bare-pointers header=%t.h" \
// RUN:   | FileCheck %s --check-prefix=NARROW
// RUN: FileCheck %s --check-prefix=HEADER < %t.h
// RUN: not idealloc-opt %s --idealloc-to-llvm=header=%t.none 2>&1 | FileCheck %s --check-prefix=BARE
// RUN: not test -e %t.none

// CHECK: llvm.inline_asm
// CHECK: llvm.call @erff
// NARROW: llvm.func @pad(%{{.*}}: !llvm.ptr, %{{.*}}: i32) -> f32
// NARROW-COUNT-1: llvm.inline_asm
// NARROW-NOT: llvm.inline_asm
// HEADER: #define PAD_ARENA_SIZE 64
// HEADER: #define PAD_INPUT0_SHAPE {2, 2}
// HEADER: float pad(float *input0, int32_t arg1);
// BARE: set bare-pointers
func.func @pad(%in: memref<2x2xf32>, %i: index) -> f32 {
  %a = memref.alloc() : memref<4x4xf32>
  %middle = memref.subview %a[1, 1] [2, 2] [1, 1] : memref<4x4xf32> to memref<2x2xf32, strided<[4, 1], offset: 5>>
  memref.copy %in, %middle : memref<2x2xf32> to memref<2x2xf32, strided<[4, 1], offset: 5>>
  %v = vector.load %a[%i, %i] : memref<4x4xf32>, vector<2xf32>
  %x = vector.reduction <add>, %v : vector<2xf32> into f32
  %y = math.erf %x : f32
  return %y : f32
}
