// A bound is trusted only if it holds on every path and in any width.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @product_may_wrap{{$}}
// CHECK-NEXT: skipped a
func.func @product_may_wrap(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %m = arith.minsi %i, %c8 : index
  %n = arith.muli %m, %c8 : index
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @difference_may_wrap{{$}}
// CHECK-NEXT: skipped a
func.func @difference_may_wrap(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %m = arith.minsi %i, %c8 : index
  %n = arith.subi %m, %c1 : index
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @product_of_unsigned{{$}}
// CHECK-NEXT: arena 64,
func.func @product_of_unsigned(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %m = arith.minui %i, %c8 : index
  %n = arith.muli %m, %c8 : index
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @wraps_in_32_bits{{$}}
// CHECK-NEXT: skipped a
func.func @wraps_in_32_bits(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %big = arith.constant 2147483647 : index
  %m = arith.minui %i, %c8 : index
  %sum = arith.addi %m, %big : index
  %n = arith.divsi %sum, %big : index
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @narrow_integer{{$}}
// CHECK-NEXT: arena 255,
func.func @narrow_integer(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %n = arith.index_castui %w : i8 to index
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @both_branches{{$}}
// CHECK-NEXT: arena 8,
func.func @both_branches(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %n = scf.if %c -> index {
    scf.yield %c8 : index
  } else {
    scf.yield %c1 : index
  }
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @loop_may_not_run{{$}}
// CHECK-NEXT: arena 8,
func.func @loop_may_not_run(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  %n = scf.for %j = %c0 to %i step %c1 iter_args(%k = %c8) -> index {
    scf.yield %c1 : index
  }
  %a = memref.alloc(%n) : memref<?xi8> loc("a")
  return
}

// -----

// CHECK-LABEL: @last_tile{{$}}
// CHECK-NEXT: arena 15,
func.func @last_tile(%i: index, %w: i8, %c: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c8 = arith.constant 8 : index
  scf.for %j = %c0 to %i step %c8 {
    %m = affine.min affine_map<(d)[s] -> (8, s - d)>(%j)[%i]
    %n = affine.apply affine_map<(d) -> (2 * d - 1)>(%m)
    %a = memref.alloc(%n) : memref<?xi8> loc("a")
  }
  return
}
