// Sizes follow the LLVM lowering.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @i1{{$}}
// CHECK-NEXT: arena 3,
func.func @i1(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xi1> loc("a")
  return
}

// -----

// CHECK-LABEL: @i4{{$}}
// CHECK-NEXT: arena 3,
func.func @i4(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xi4> loc("a")
  return
}

// -----

// CHECK-LABEL: @i24{{$}}
// CHECK-NEXT: arena 12,
func.func @i24(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xi24> loc("a")
  return
}

// -----

// CHECK-LABEL: @f80{{$}}
// CHECK-NEXT: arena 48,
func.func @f80(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xf80> loc("a")
  return
}

// -----

// CHECK-LABEL: @i200{{$}}
// CHECK-NEXT: arena 96,
func.func @i200(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xi200> loc("a")
  return
}

// -----

// CHECK-LABEL: @index{{$}}
// CHECK-NEXT: arena 24,
func.func @index(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xindex> loc("a")
  return
}

// -----

// CHECK-LABEL: @complex{{$}}
// CHECK-NEXT: arena 48,
func.func @complex(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xcomplex<f64>> loc("a")
  return
}

// -----

// CHECK-LABEL: @vector{{$}}
// CHECK-NEXT: arena 48,
func.func @vector(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xvector<3xf32>> loc("a")
  return
}

// -----

// CHECK-LABEL: @matrix{{$}}
// CHECK-NEXT: arena 144,
func.func @matrix(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xvector<3x3xf32>> loc("a")
  return
}

// -----

// CHECK-LABEL: @mask{{$}}
// CHECK-NEXT: arena 6,
func.func @mask(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xvector<9xi1>> loc("a")
  return
}

// -----

// CHECK-LABEL: @memref{{$}}
// CHECK-NEXT: arena 168,
func.func @memref(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xmemref<2x2xf32>> loc("a")
  return
}

// -----

// CHECK-LABEL: @pointer{{$}}
// CHECK-NEXT: arena 24,
func.func @pointer(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3x!ptr.ptr<#ptr.generic_space>> loc("a")
  return
}

// -----

// CHECK-LABEL: @empty{{$}}
// CHECK-NEXT: arena 0,
func.func @empty(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<0xf32> loc("a")
  return
}

// -----

// CHECK-LABEL: @rank_0{{$}}
// CHECK-NEXT: arena 8,
func.func @rank_0(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<f64> loc("a")
  return
}

// -----

// CHECK-LABEL: @scalable{{$}}
// CHECK-NEXT: skipped a: the size of its element type is not known
func.func @scalable(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<3xvector<[4]xf32>> loc("a")
  return
}

// -----

// CHECK-LABEL: @beyond_64_bits{{$}}
// CHECK-NEXT: skipped a: its size overflows
func.func @beyond_64_bits(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4294967296x4294967296x4xf32> loc("a")
  return
}

// -----

// CHECK-LABEL: @strided{{$}}
// CHECK-NEXT: arena 80,
func.func @strided(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<2x3xf32, strided<[10, 2], offset: 5>> loc("a")
  return
}

// -----

// CHECK-LABEL: @tiled{{$}}
// CHECK-NEXT: skipped a: its layout does not have static
func.func @tiled(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<8xf32, affine_map<(d) -> (d floordiv 2, d mod 2)>> loc("a")
  return
}

// -----

// CHECK-LABEL: @two_of_3_gib{{$}}
// CHECK-NEXT: arena 6442450944,
func.func @two_of_3_gib(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<805306368xf32> loc("a")
  %b = memref.alloc() : memref<805306368xf32> loc("b")
  memref.copy %a, %b : memref<805306368xf32> to memref<805306368xf32>
  return
}

// -----

// CHECK-LABEL: @bounded{{$}}
// CHECK-NEXT: arena 512,
func.func @bounded(%x: f32, %i: index, %c: i1) {
  %n = affine.min affine_map<(d) -> (d, 128)>(%i)
  %a = memref.alloc(%n) : memref<?xf32> loc("a")
  return
}

// -----

// CHECK-LABEL: @bounded_by_minsi{{$}}
// CHECK-NEXT: arena 64,
func.func @bounded_by_minsi(%x: f32, %i: index, %c: i1) {
  %c16 = arith.constant 16 : index
  %n = arith.minsi %i, %c16 : index
  %a = memref.alloc(%n) : memref<?xf32> loc("a")
  return
}

// -----

// CHECK-LABEL: @bounded_by_a_loop{{$}}
// CHECK-NEXT: arena 36,
func.func @bounded_by_a_loop(%x: f32, %i: index, %c: i1) {
  affine.for %n = 0 to 10 {
    %a = memref.alloc(%n) : memref<?xf32> loc("a")
  }
  return
}

// -----

// CHECK-LABEL: @bound_too_loose{{$}}
// CHECK-NEXT: skipped a: its size is dynamic with no close bound
func.func @bound_too_loose(%x: f32, %i: index, %c: i1) {
  %n = affine.min affine_map<(d) -> (d, 1000000000)>(%i)
  %a = memref.alloc(%n) : memref<?xf32> loc("a")
  return
}

// -----

// CHECK-LABEL: @multiples{{$}}
// CHECK-NEXT: scaled arena 16, lives 3, conflicts [a-b]
func.func @multiples(%x: f32, %i: index, %c: i1) {
  %c3 = arith.constant 3 : index
  %n = arith.muli %i, %c3 : index
  %a = memref.alloc(%i) : memref<?xf32> loc("a")
  %b = memref.alloc(%n) : memref<?xf32> loc("b")
  %d = memref.alloc(%i) : memref<?xf32> loc("d")
  memref.store %x, %a[%i] : memref<?xf32>
  memref.store %x, %b[%i] : memref<?xf32>
  memref.store %x, %a[%i] : memref<?xf32>
  memref.store %x, %d[%i] : memref<?xf32>
  return
}

// -----

// CHECK-LABEL: @same_dim_twice{{$}}
// CHECK-NEXT: scaled arena 4, lives 2
func.func @same_dim_twice(%x: f32, %i: index, %c: i1) {
  %c0 = arith.constant 0 : index
  %m = "what.input"() : () -> memref<?xf32>
  %n = memref.dim %m, %c0 : memref<?xf32>
  %k = memref.dim %m, %c0 : memref<?xf32>
  %a = memref.alloc(%n) : memref<?xf32> loc("a")
  %b = memref.alloc(%k) : memref<?xf32> loc("b")
  memref.store %x, %a[%i] : memref<?xf32>
  memref.store %x, %b[%i] : memref<?xf32>
  return
}

// -----

// CHECK-LABEL: @not_on_every_path{{$}}
// CHECK-NEXT: skipped a: its size is dynamic
// CHECK-NEXT: skipped b: its size is dynamic
func.func @not_on_every_path(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc(%i) : memref<?xf32> loc("a")
  scf.if %c {
    %b = memref.alloc(%i) : memref<?xf32> loc("b")
  }
  return
}

// -----

// A lowering may use 64 bits all the same.
// CHECK-LABEL: @narrow_index
// CHECK-NEXT: arena 24,
module attributes {dlti.dl_spec = #dlti.dl_spec<index = 32 : i32>} {
  func.func @narrow_index() {
    %a = memref.alloc() : memref<3xindex>
    return
  }
}
