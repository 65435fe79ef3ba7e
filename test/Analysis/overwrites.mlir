// Split ranges and reuse in place.
// RUN: %show-plan %s | FileCheck %s
// RUN: %show-plan %s split-ranges=false in-place=false \
// RUN:   | FileCheck %s --check-prefix=OFF

// OFF-LABEL: @split{{$}}
// OFF-NEXT: arena 32, lives 2, conflicts [a-b]
// OFF-LABEL: @in_place{{$}}
// OFF-NEXT: arena 32, lives 2, conflicts [a-b]

// CHECK-LABEL: @split{{$}}
// CHECK-NEXT: arena 16, lives 3, conflicts []
func.func @split(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @partial_write{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @partial_write(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  %half = memref.subview %a[0] [2] [1] : memref<4xf32> to memref<2xf32, strided<[1]>>
  linalg.fill ins(%x : f32) outs(%half : memref<2xf32, strided<[1]>>)
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @loop_may_not_run{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @loop_may_not_run(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  scf.for %j = %i to %i step %i {
    linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  }
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @overwritten_in_one_branch{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @overwritten_in_one_branch(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  scf.if %c {
    linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  }
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @read_before_the_overwrite_in_a_loop{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @read_before_the_overwrite_in_a_loop(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  affine.for %j = 0 to 4 {
    memref.store %x, %a[%i] : memref<4xf32>
    linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
    linalg.fill ins(%x : f32) outs(%b : memref<4xf32>)
  }
  return
}

// -----

// CHECK-LABEL: @hoisted_scratch{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @hoisted_scratch(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  affine.for %j = 0 to 4 {
    linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
    memref.store %x, %a[%i] : memref<4xf32>
    linalg.fill ins(%x : f32) outs(%b : memref<4xf32>)
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @view_made_earlier{{$}}
// CHECK-NEXT: arena 16, lives 3, conflicts []
func.func @view_made_earlier(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  %v = memref.cast %a : memref<4xf32> to memref<?xf32>
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %v[%i] : memref<?xf32>
  return
}

// -----

// CHECK-LABEL: @overwrite_reads_itself{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @overwrite_reads_itself(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.fill ins(%x : f32) outs(%a : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  linalg.exp ins(%a : memref<4xf32>) outs(%a : memref<4xf32>)
  return
}

// -----

// CHECK-LABEL: @diagonal{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @diagonal(%x: f32, %i: index, %c: i1) {
  %b = memref.alloc() : memref<4xf32> loc("b")
  %a = memref.alloc() : memref<2x2xf32> loc("a")
  linalg.fill ins(%x : f32) outs(%a : memref<2x2xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  linalg.generic {indexing_maps = [affine_map<(d) -> ()>, affine_map<(d) -> (d, d)>],
                  iterator_types = ["parallel"]}
      ins(%x : f32) outs(%a : memref<2x2xf32>) {
^bb0(%in: f32, %out: f32):
    linalg.yield %in : f32
  }
  return
}

// -----

// CHECK-LABEL: @in_place{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @in_place(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  linalg.exp ins(%a : memref<4xf32>) outs(%b : memref<4xf32>)
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @input_lives_on{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @input_lives_on(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  linalg.exp ins(%a : memref<4xf32>) outs(%b : memref<4xf32>)
  memref.store %x, %a[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @input_read_by_the_next_trip{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @input_read_by_the_next_trip(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %a[%i] : memref<4xf32>
  affine.for %j = 0 to 4 {
    linalg.exp ins(%a : memref<4xf32>) outs(%b : memref<4xf32>)
  }
  return
}

// -----

// CHECK-LABEL: @transpose{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @transpose(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<2x2xf32> loc("a")
  %b = memref.alloc() : memref<2x2xf32> loc("b")
  linalg.transpose ins(%a : memref<2x2xf32>) outs(%b : memref<2x2xf32>) permutation = [1, 0]
  return
}

// -----

// CHECK-LABEL: @reversed{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @reversed(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.generic {indexing_maps = [affine_map<(d) -> (3 - d)>, affine_map<(d) -> (d)>],
                  iterator_types = ["parallel"]}
      ins(%a : memref<4xf32>) outs(%b : memref<4xf32>) {
^bb0(%in: f32, %out: f32):
    linalg.yield %in : f32
  }
  return
}

// -----

// CHECK-LABEL: @wider_output{{$}}
// CHECK-NEXT: arena 48, lives 2, conflicts [a-b]
func.func @wider_output(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf64> loc("b")
  linalg.generic {indexing_maps = [affine_map<(d) -> (d)>, affine_map<(d) -> (d)>],
                  iterator_types = ["parallel"]}
      ins(%a : memref<4xf32>) outs(%b : memref<4xf64>) {
^bb0(%in: f32, %out: f64):
    %wide = arith.extf %in : f32 to f64
    linalg.yield %wide : f64
  }
  return
}

// -----

// CHECK-LABEL: @input_also_gathered{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @input_also_gathered(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  linalg.generic {indexing_maps = [affine_map<(d) -> (d)>, affine_map<(d) -> (d)>],
                  iterator_types = ["parallel"]}
      ins(%a : memref<4xf32>) outs(%b : memref<4xf32>) {
^bb0(%in: f32, %out: f32):
    %any = memref.load %a[%i] : memref<4xf32>
    linalg.yield %any : f32
  }
  return
}
