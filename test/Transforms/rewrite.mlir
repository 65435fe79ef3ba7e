// RUN: idealloc-opt %s --split-input-file --idealloc-plan | FileCheck %s
// RUN: idealloc-opt %s --split-input-file --idealloc-plan \
// RUN:   --mlir-print-debuginfo --mlir-print-local-scope \
// RUN:   | FileCheck %s --check-prefix=LOC

// CHECK-LABEL: func @views_of_one_arena
// CHECK-SAME: idealloc.arenas = [{alignment = 4 : i64, size = 16 : i64}]
// CHECK-NEXT: %[[ARENA:.*]] = memref.alloc() {alignment = 4 : i64, bufferization.manual_deallocation} : memref<16xi8>
// CHECK-COUNT-2: memref.view %[[ARENA]][%c0{{.*}}][] : memref<16xi8> to memref<4xf32>
// CHECK-NOT: memref.dealloc
// CHECK: memref.dealloc %[[ARENA]] {bufferization.manual_deallocation}
// CHECK-NEXT: return
// LOC: memref.view {{.*}} loc("weights")
func.func @views_of_one_arena(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("weights")
  %b = memref.alloc() : memref<4xf32>
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  memref.dealloc %a : memref<4xf32>
  memref.dealloc %b : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: func @several_returns
// CHECK: %[[ARENA:.*]] = memref.alloc()
// CHECK: ^bb1:
// CHECK-NEXT: memref.dealloc %[[ARENA]]
// CHECK: ^bb2:
// CHECK-NEXT: memref.dealloc %[[ARENA]]
func.func @several_returns(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32>
  memref.store %x, %a[%i] : memref<4xf32>
  cf.cond_br %c, ^left, ^right
^left:
  return
^right:
  return
}

// -----

// CHECK-LABEL: func @returned
// CHECK-NOT: idealloc.arenas
// CHECK: memref.alloc() : memref<4xf32>
func.func @returned() -> memref<?xf32> {
  %a = memref.alloc() : memref<4xf32>
  %view = memref.cast %a : memref<4xf32> to memref<?xf32>
  return %view : memref<?xf32>
}

// -----

// CHECK-LABEL: func @memory_spaces
// CHECK: memref.alloc() {{.*}} : memref<16xi8>
// CHECK: memref.alloc() {{.*}} : memref<8xi8, 1>
// CHECK: memref.alloc() {{.*}} : memref<4xi8, #gpu.address_space<workgroup>>
func.func @memory_spaces() {
  %a = memref.alloc() : memref<4xf32>
  %b = memref.alloc() : memref<2xf32, 1>
  %d = memref.alloc() : memref<f32, #gpu.address_space<workgroup>>
  return
}

// -----

// CHECK-LABEL: func @strided
// CHECK: %[[FLAT:.*]] = memref.view {{.*}} to memref<20xf32>
// CHECK: memref.reinterpret_cast %[[FLAT]] to offset: [5], sizes: [2, 3], strides: [10, 2]
func.func @strided() {
  %a = memref.alloc() : memref<2x3xf32, strided<[10, 2], offset: 5>>
  return
}

// -----

// CHECK-LABEL: func @pinned
// CHECK: memref.view %{{.*}}[%c128][] : memref<144xi8>
func.func @pinned() {
  %a = memref.alloc() {idealloc.offset = 128} : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: func @assumed_alignment
// CHECK-SAME: alignment = 256
func.func @assumed_alignment() {
  %a = memref.alloc() : memref<4xf32>
  %aligned = memref.assume_alignment %a, 256 : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: func @conditional_free_of_either
// CHECK: %[[ARENA:.*]] = memref.alloc()
// CHECK: %[[EITHER:.*]] = arith.select
// CHECK: %[[P:.*]] = memref.extract_aligned_pointer_as_index %[[EITHER]]
// CHECK: %[[BASE:.*]] = memref.extract_aligned_pointer_as_index %[[ARENA]]
// CHECK: %[[DISTANCE:.*]] = arith.subi %[[P]], %[[BASE]]
// CHECK: %[[OUTSIDE:.*]] = arith.cmpi uge, %[[DISTANCE]], %c16
// CHECK: scf.if %[[OUTSIDE]] {
// CHECK-NEXT: memref.dealloc %[[EITHER]]
func.func @conditional_free_of_either(%c: i1, %other: memref<4xf32>) {
  %a = memref.alloc() : memref<4xf32>
  %either = arith.select %c, %a, %other : memref<4xf32>
  scf.if %c {
    memref.dealloc %either : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: func @bufferization_dealloc
// CHECK-SAME: (%[[C:.*]]: i1,
// CHECK: bufferization.dealloc ({{.*}}) if (%false, %[[C]])
func.func @bufferization_dealloc(%c: i1, %other: memref<4xf32>) {
  %a = memref.alloc() : memref<4xf32>
  bufferization.dealloc (%a, %other : memref<4xf32>, memref<4xf32>) if (%c, %c)
  return
}

// -----

// Canonicalization could otherwise return the view and drop the arena's dealloc.
// CHECK-LABEL: func @returned_clone
// CHECK: %[[VIEW:.*]] = memref.view
// CHECK: %[[COPY:.*]] = memref.alloc() : memref<4xf32>
// CHECK: memref.copy %[[VIEW]], %[[COPY]]
// CHECK: return %[[COPY]]
func.func @returned_clone() -> memref<4xf32> {
  %a = memref.alloc() : memref<4xf32>
  %b = bufferization.clone %a : memref<4xf32> to memref<4xf32>
  return %b : memref<4xf32>
}

// -----

// CHECK-LABEL: func @scaled
// CHECK-SAME: (%[[N:.*]]: index, %{{.*}}: f32)
// CHECK-SAME: unit_size = 64
// CHECK: %[[BYTES:.*]] = arith.muli %[[N]], %c64
// CHECK: %[[ARENA:.*]] = memref.alloc(%[[BYTES]]) {{.*}} : memref<?xi8>
// CHECK: memref.view %[[ARENA]][%{{.*}}][%[[N]]]
// CHECK-COUNT-2: linalg.fill
// CHECK-NEXT: memref.dealloc %[[ARENA]]
// CHECK-NEXT: vector.print
func.func @scaled(%n: index, %x: f32) {
  %a = memref.alloc(%n) : memref<?x16xf32>
  %b = memref.alloc(%n) : memref<?x8xf32>
  linalg.fill ins(%x : f32) outs(%a : memref<?x16xf32>)
  linalg.fill ins(%x : f32) outs(%b : memref<?x8xf32>)
  memref.dealloc %a : memref<?x16xf32>
  memref.dealloc %b : memref<?x8xf32>
  vector.print %x : f32
  return
}

// -----

// CHECK-LABEL: func @bytes_viewed_as_doubles
// CHECK-SAME: idealloc.arenas = [{alignment = 8 : i64
func.func @bytes_viewed_as_doubles(%x: f64) {
  %c0 = arith.constant 0 : index
  %bytes = memref.alloc() : memref<32xi8>
  %doubles = memref.view %bytes[%c0][] : memref<32xi8> to memref<4xf64>
  linalg.fill ins(%x : f64) outs(%doubles : memref<4xf64>)
  return
}

// -----

// CHECK-LABEL: func @viewed_as_a_vector_by_a_callee
// CHECK-SAME: idealloc.arenas = [{alignment = 16 : i64
func.func @viewed_as_a_vector_by_a_callee(%x: vector<4xf32>) {
  %a = memref.alloc() : memref<4xf32>
  call @store(%x, %a) : (vector<4xf32>, memref<4xf32>) -> ()
  return
}

func.func private @store(%x: vector<4xf32>, %m: memref<4xf32>) {
  %whole = vector.type_cast %m : memref<4xf32> to memref<vector<4xf32>>
  memref.store %x, %whole[] : memref<vector<4xf32>>
  return
}
