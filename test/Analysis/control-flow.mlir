// Loops and branches, structured or not.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @scf_for{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @scf_for(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  scf.for %j = %i to %i step %i {
    memref.store %x, %a[%i] : memref<4xf32>
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @affine_for{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @affine_for(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  affine.for %j = 0 to 4 {
    memref.store %x, %a[%i] : memref<4xf32>
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @scf_while{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @scf_while(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  scf.while : () -> () {
    memref.store %x, %a[%i] : memref<4xf32>
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
    scf.condition(%c)
  } do {
    scf.yield
  }
  return
}

// -----

// CHECK-LABEL: @nested_loops{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @nested_loops(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  affine.for %j = 0 to 4 {
    affine.for %k = 0 to 4 {
      memref.store %x, %a[%i] : memref<4xf32>
    }
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @back_edge{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @back_edge(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  cf.br ^head
^head:
  memref.store %x, %a[%i] : memref<4xf32>
  cf.br ^tail
^tail:
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  cf.cond_br %c, ^head, ^exit
^exit:
  return
}

// -----

// CHECK-LABEL: @irreducible{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @irreducible(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  cf.cond_br %c, ^left, ^right
^left:
  memref.store %x, %a[%i] : memref<4xf32>
  cf.br ^right
^right:
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  cf.cond_br %c, ^left, ^exit
^exit:
  return
}

// -----

// CHECK-LABEL: @code_after_a_cf_loop{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @code_after_a_cf_loop(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  cf.br ^head
^head:
  cf.cond_br %c, ^body, ^exit
^body:
  memref.store %x, %a[%i] : memref<4xf32>
  cf.br ^head
^exit:
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @blocks_out_of_order{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @blocks_out_of_order(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  cf.br ^first
^last:
  memref.store %x, %a[%i] : memref<4xf32>
  return
^first:
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  cf.br ^last
^unreachable:
  return
}

// -----

// CHECK-LABEL: @phases_in_one_loop{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @phases_in_one_loop(%x: f32, %i: index, %c: i1) {
  affine.for %j = 0 to 4 {
    %a = memref.alloc() : memref<4xf32> loc("a")
    %b = memref.alloc() : memref<4xf32> loc("b")
    affine.for %k = 0 to 4 {
      memref.store %x, %a[%i] : memref<4xf32>
    }
    affine.for %k = 0 to 4 {
      memref.store %x, %b[%i] : memref<4xf32>
    }
  }
  return
}

// -----

// CHECK-LABEL: @yielded_to_the_next_trip{{$}}
// CHECK-NEXT: arena 32, lives 3
func.func @yielded_to_the_next_trip(%x: f32, %i: index, %c: i1) {
  %first = memref.alloc() : memref<4xf32> loc("first")
  %r = affine.for %j = 0 to 4 iter_args(%old = %first) -> memref<4xf32> {
    %a = memref.alloc() : memref<4xf32> loc("a")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %old[%i] : memref<4xf32>
    affine.yield %a : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @carried_over_a_back_edge{{$}}
// CHECK-NEXT: arena 32, lives 3
func.func @carried_over_a_back_edge(%x: f32, %i: index, %c: i1) {
  %first = memref.alloc() : memref<4xf32> loc("first")
  cf.br ^head(%first : memref<4xf32>)
^head(%old: memref<4xf32>):
  %a = memref.alloc() : memref<4xf32> loc("a")
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %old[%i] : memref<4xf32>
  cf.cond_br %c, ^head(%a : memref<4xf32>), ^exit
^exit:
  return
}

// -----

// CHECK-LABEL: @swapped{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @swapped(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  %r:2 = affine.for %j = 0 to 4 iter_args(%p = %a, %q = %b) -> (memref<4xf32>, memref<4xf32>) {
    memref.store %x, %p[%i] : memref<4xf32>
    affine.yield %q, %p : memref<4xf32>, memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @yielded_from_two_branches{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @yielded_from_two_branches(%x: f32, %i: index, %c: i1) {
  %other = memref.alloca() : memref<4xf32>
  %from_a = scf.if %c -> memref<4xf32> {
    %a = memref.alloc() : memref<4xf32> loc("a")
    memref.store %x, %a[%i] : memref<4xf32>
    scf.yield %a : memref<4xf32>
  } else {
    scf.yield %other : memref<4xf32>
  }
  %from_b = scf.if %c -> memref<4xf32> {
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
    scf.yield %b : memref<4xf32>
  } else {
    scf.yield %other : memref<4xf32>
  }
  memref.store %x, %from_a[%i] : memref<4xf32>
  memref.store %x, %from_b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @exclusive_branches{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @exclusive_branches(%x: f32, %i: index, %c: i1) {
  scf.if %c {
    %a = memref.alloc() : memref<4xf32> loc("a")
    memref.store %x, %a[%i] : memref<4xf32>
  } else {
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @marked_sequential{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @marked_sequential(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  "downstream.repeat"() ({
    memref.store %x, %a[%i] : memref<4xf32>
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %b[%i] : memref<4xf32>
    "downstream.end"() : () -> ()
  }) {idealloc.sequential} : () -> ()
  return
}
