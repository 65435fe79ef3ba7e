// A buffer lives from its first access to its last, through every alias.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @allocs_and_deallocs_are_not_accesses{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @allocs_and_deallocs_are_not_accesses(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  memref.dealloc %a : memref<4xf32>
  memref.dealloc %b : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @views_are_not_accesses{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @views_are_not_accesses(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  %v = memref.cast %a : memref<4xf32> to memref<?xf32>
  %n = memref.dim %v, %i : memref<?xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @select{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @select(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %other = memref.alloca() : memref<4xf32>
  %alias = arith.select %c, %a, %other : memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @cast{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @cast(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %u = memref.cast %a : memref<4xf32> to memref<*xf32>
  %alias = memref.cast %u : memref<*xf32> to memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @base_buffer{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @base_buffer(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %base, %o, %n, %s = memref.extract_strided_metadata %a : memref<4xf32> -> memref<f32>, index, index, index
  %alias = memref.reinterpret_cast %base to offset: [0], sizes: [4], strides: [1] : memref<f32> to memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @region_result{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @region_result(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %alias = scf.execute_region -> memref<4xf32> {
    scf.yield %a : memref<4xf32>
  }
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @block_argument{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @block_argument(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  cf.br ^next(%a : memref<4xf32>)
^next(%alias: memref<4xf32>):
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

func.func private @identity(%m: memref<4xf32>) -> memref<4xf32> {
  return %m : memref<4xf32>
}

// CHECK-LABEL: @returned_by_callee{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @returned_by_callee(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %alias = func.call @identity(%a) : (memref<4xf32>) -> memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

func.func private @unknown(memref<4xf32>) -> memref<4xf32>

// CHECK-LABEL: @returned_by_declaration{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @returned_by_declaration(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %alias = func.call @unknown(%a) : (memref<4xf32>) -> memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

func.func private @swap(%c: i1, %p: memref<4xf32>, %q: memref<4xf32>) -> memref<4xf32> {
  %r = scf.if %c -> memref<4xf32> {
    %inner = func.call @swap(%c, %q, %p) : (i1, memref<4xf32>, memref<4xf32>) -> memref<4xf32>
    scf.yield %inner : memref<4xf32>
  } else {
    scf.yield %p : memref<4xf32>
  }
  return %r : memref<4xf32>
}

// CHECK-LABEL: @returned_by_recursion{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @returned_by_recursion(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %other = memref.alloca() : memref<4xf32>
  %alias = func.call @swap(%c, %other, %a) : (i1, memref<4xf32>, memref<4xf32>) -> memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %alias[%i] : memref<4xf32>
  return
}

// -----

func.func private @second(%p: memref<4xf32>, %q: memref<4xf32>) -> memref<4xf32> {
  return %q : memref<4xf32>
}

// CHECK-LABEL: @not_returned_by_callee{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @not_returned_by_callee(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %other = memref.alloca() : memref<4xf32>
  %r = func.call @second(%a, %other) : (memref<4xf32>, memref<4xf32>) -> memref<4xf32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %r[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @output_never_read{{$}}
// CHECK-NEXT: arena 20, lives 2, conflicts [a-b]
func.func @output_never_read(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<f32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  linalg.dot ins(%a, %a : memref<4xf32>, memref<4xf32>) outs(%b : memref<f32>)
  return
}

// -----

// CHECK-LABEL: @clone{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @clone(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  %b = bufferization.clone %a : memref<4xf32> to memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @address_compared_through_alias{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @address_compared_through_alias(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  %s = arith.select %c, %a, %b : memref<4xf32>
  %p = memref.extract_aligned_pointer_as_index %s : memref<4xf32> -> index
  %q = memref.extract_aligned_pointer_as_index %a : memref<4xf32> -> index
  %same = arith.cmpi eq, %p, %q : index
  return
}
