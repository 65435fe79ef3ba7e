// RUN: idealloc-opt %s --idealloc-pipeline="arena=global io-in-arena report=%t.json" | FileCheck %s
// RUN: FileCheck %s --check-prefix=REPORT < %t.json
// RUN: not idealloc-opt %s --idealloc-pipeline=io-in-arena 2>&1 | FileCheck %s --check-prefix=HEAP

// The result takes the bytes of the input, which is dead by then.
// CHECK: memref.global @idealloc_arena : memref<128xi8>
// CHECK: func @twice()
// CHECK-SAME: idealloc.io = [{index = 0 : i64, offset = [[AT:[0-9]+]] : i64, role = "input", size = 64 : i64, type = memref<4x4xf32>}
// CHECK-SAME: {index = 0 : i64, offset = [[AT]] : i64, role = "result"
// REPORT: "role": "input"
// REPORT: "role": "result"
// HEAP: io-in-arena needs an arena that the caller can reach
func.func @twice(%x: tensor<4x4xf32>) -> tensor<4x4xf32> {
  %e = tensor.empty() : tensor<4x4xf32>
  %a = linalg.transpose ins(%x : tensor<4x4xf32>) outs(%e : tensor<4x4xf32>) permutation = [1, 0]
  %zero = arith.constant dense<0.0> : tensor<4x4xf32>
  %b = linalg.matmul ins(%a, %a : tensor<4x4xf32>, tensor<4x4xf32>) outs(%zero : tensor<4x4xf32>) -> tensor<4x4xf32>
  return %b : tensor<4x4xf32>
}
