// Each buffer is aligned at run time. Taking an address would keep a buffer out of
// the plan, so a declaration does it, which is defined only afterwards.
// RUN: idealloc-opt %s --idealloc-plan -o %t.mlir
// RUN: FileCheck %s --check-prefix=PLAN < %t.mlir
// RUN: sed "s/call @opaque/call @remainder/" %t.mlir > %t.linked.mlir
// RUN: %same-results %t.linked.mlir | FileCheck %s

// PLAN: idealloc.arenas = [{alignment = 1024 : i64
// CHECK-COUNT-4: {{^0$}}
// CHECK-NEXT: leaked 0
func.func private @opaque(memref<3xi8>, index)

func.func @remainder(%m: memref<3xi8>, %alignment: index) {
  %address = memref.extract_aligned_pointer_as_index %m : memref<3xi8> -> index
  %rest = arith.remui %address, %alignment : index
  vector.print %rest : index
  return
}

func.func @main() {
  %zero = arith.constant 0 : i8
  %c1 = arith.constant 1 : index
  %m1 = memref.alloc() {alignment = 1} : memref<3xi8>
  linalg.fill ins(%zero : i8) outs(%m1 : memref<3xi8>)
  %c16 = arith.constant 16 : index
  %m16 = memref.alloc() {alignment = 16} : memref<3xi8>
  linalg.fill ins(%zero : i8) outs(%m16 : memref<3xi8>)
  %c128 = arith.constant 128 : index
  %m128 = memref.alloc() {alignment = 128} : memref<3xi8>
  linalg.fill ins(%zero : i8) outs(%m128 : memref<3xi8>)
  %c1024 = arith.constant 1024 : index
  %m1024 = memref.alloc() {alignment = 1024} : memref<3xi8>
  linalg.fill ins(%zero : i8) outs(%m1024 : memref<3xi8>)
  call @opaque(%m1, %c1) : (memref<3xi8>, index) -> ()
  call @opaque(%m16, %c16) : (memref<3xi8>, index) -> ()
  call @opaque(%m128, %c128) : (memref<3xi8>, index) -> ()
  call @opaque(%m1024, %c1024) : (memref<3xi8>, index) -> ()
  return
}
