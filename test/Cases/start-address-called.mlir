// A public function is also called inside the module.
// Passes: --idealloc-plan="arena=argument start-address=4"
// Right: @inner honours start-address, or a warning says that it does not.
// RUN: %check-case %s 2>&1 | FileCheck %s
// CHECK: warning: start-address is ignored for this function, as it is also called

func.func @inner() {
  %c0 = arith.constant 0 : index
  %a = memref.alloc() {alignment = 64} : memref<4xi32>
  %z = arith.constant 0 : i32
  memref.store %z, %a[%c0] : memref<4xi32>
  return
}
func.func @outer() {
  call @inner() : () -> ()
  return
}
