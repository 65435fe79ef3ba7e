// RUN: idealloc-opt %s --idealloc-pipeline | FileCheck %s --implicit-check-not=memref.global

// Constants are named in program order, whichever function is bufferized first.
// Each new global goes to the top of the module, and equal constants share one.
// CHECK: memref.global {{.*}} @__constant_4xi32_4 : {{.*}} dense<5>
// CHECK: memref.global {{.*}} @__constant_4xi32_3 : {{.*}} dense<4>
// CHECK: memref.global {{.*}} @__constant_4xi32_2 : {{.*}} dense<3>
// CHECK: memref.global {{.*}} @__constant_4xi32_1 : {{.*}} dense<2>
// CHECK: memref.global {{.*}} @__constant_4xi32_0 : {{.*}} dense<1>
// CHECK: memref.global {{.*}} @__constant_4xi32 : {{.*}} dense<0>

func.func @a(%i: index) -> i32 {
  %t = arith.constant dense<0> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}

func.func @b(%i: index) -> i32 {
  %t = arith.constant dense<1> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}

func.func @c(%i: index) -> i32 {
  %t = arith.constant dense<2> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}

func.func @d(%i: index) -> i32 {
  %t = arith.constant dense<3> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}

func.func @e(%i: index) -> i32 {
  %t = arith.constant dense<4> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}

func.func @f(%i: index) -> i32 {
  %t = arith.constant dense<5> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}

func.func @again(%i: index) -> i32 {
  %t = arith.constant dense<0> : tensor<4xi32>
  %x = tensor.extract %t[%i] : tensor<4xi32>
  return %x : i32
}
