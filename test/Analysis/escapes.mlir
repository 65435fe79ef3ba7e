// What is not understood stays as it is, with a reason.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @stored{{$}}
// CHECK-NEXT: skipped a: it is stored in memory
func.func @stored(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %slot = memref.alloca() : memref<memref<4xf32>>
  memref.store %a, %slot[] : memref<memref<4xf32>>
  return
}

// -----

// CHECK-LABEL: @pointer{{$}}
// CHECK-NEXT: skipped a: its address is taken
func.func @pointer(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %p = memref.extract_aligned_pointer_as_index %a : memref<4xf32> -> index
  %n = arith.index_cast %p : index to i64
  return
}

// -----

// CHECK-LABEL: @tensor{{$}}
// CHECK-NEXT: skipped a: it is used by 'bufferization.to_tensor'
func.func @tensor(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t = bufferization.to_tensor %a : memref<4xf32> to tensor<4xf32>
  return
}

// -----

// CHECK-LABEL: @reallocated{{$}}
// CHECK-NEXT: skipped a: it is reallocated
func.func @reallocated(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %r = memref.realloc %a : memref<4xf32> to memref<8xf32>
  return
}

// -----

// CHECK-LABEL: @unknown_op{{$}}
// CHECK-NEXT: arena 16, lives 1
// CHECK-NEXT: skipped a: it is used by 'what.ever'
func.func @unknown_op(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  "what.ever"(%a) : (memref<4xf32>) -> ()
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @unknown_region{{$}}
// CHECK-NEXT: skipped a: it is used inside 'what.ever'
// CHECK-NEXT: skipped b: it is inside 'what.ever', which is not known to be sequential
func.func @unknown_region(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  "what.ever"() ({
    %b = memref.alloc() : memref<4xf32> loc("b")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %b[%i] : memref<4xf32>
    "what.end"() : () -> ()
  }) : () -> ()
  return
}

// -----

// CHECK-LABEL: @unknown_terminator{{$}}
// CHECK-NEXT: skipped a: it is used by 'what.jump'
func.func @unknown_terminator(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  "what.jump"(%a)[^next] : (memref<4xf32>) -> ()
^next(%m: memref<4xf32>):
  memref.store %x, %m[%i] : memref<4xf32>
  return
}

// -----

func.func private @callee(memref<4xf32>)

// CHECK-LABEL: @declaration{{$}}
// CHECK-NEXT: arena 16, lives 1
func.func @declaration(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  func.call @callee(%a) : (memref<4xf32>) -> ()
  return
}

// -----

func.func private @callee(memref<4xf32> {idealloc.escapes})

// CHECK-LABEL: @marked_argument{{$}}
// CHECK-NEXT: skipped a: it is passed to a function that may keep or free it
func.func @marked_argument(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  func.call @callee(%a) : (memref<4xf32>) -> ()
  return
}

// -----

func.func private @callee(memref<4xf32>) attributes {idealloc.escapes}

// CHECK-LABEL: @marked_function{{$}}
// CHECK-NEXT: skipped a: it is passed to a function that may keep or free it
func.func @marked_function(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  func.call @callee(%a) : (memref<4xf32>) -> ()
  return
}

// -----

func.func private @callee(%m: memref<4xf32>) {
  memref.dealloc %m : memref<4xf32>
  return
}

// CHECK-LABEL: @freed_by_callee{{$}}
// CHECK-NEXT: skipped a: it is passed to a function that may keep or free it
func.func @freed_by_callee(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  func.call @callee(%a) : (memref<4xf32>) -> ()
  return
}

// -----

func.func private @callee(%m: memref<4xf32>) {
  func.call @keep(%m) : (memref<4xf32>) -> ()
  return
}
func.func private @keep(%m: memref<4xf32>) {
  "what.ever"(%m) : (memref<4xf32>) -> ()
  return
}

// CHECK-LABEL: @kept_two_calls_down{{$}}
// CHECK-NEXT: skipped a: it is passed to a function that may keep or free it
func.func @kept_two_calls_down(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  func.call @callee(%a) : (memref<4xf32>) -> ()
  return
}

// -----

// CHECK-LABEL: @indirect_call{{$}}
// CHECK-NEXT: skipped a: it is passed to a function whose body cannot be seen
func.func @indirect_call(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %f = "what.function"() : () -> ((memref<4xf32>) -> ())
  func.call_indirect %f(%a) : (memref<4xf32>) -> ()
  return
}

// -----

// CHECK-LABEL: @marked_skip{{$}}
// CHECK-NEXT: skipped a: it is marked 'idealloc.skip'
func.func @marked_skip(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() {idealloc.skip} : memref<4xf32> loc("a")
  return
}

// -----

// CHECK-LABEL: @shared_dealloc{{$}}
// CHECK-NEXT: skipped a: it shares a dealloc
// CHECK-NEXT: skipped b: it shares a dealloc
// CHECK-NEXT: skipped kept: it is marked
func.func @shared_dealloc(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  %kept = memref.alloc() {idealloc.skip} : memref<4xf32> loc("kept")
  %s = arith.select %c, %a, %kept : memref<4xf32>
  %t = arith.select %c, %a, %b : memref<4xf32>
  memref.dealloc %s : memref<4xf32>
  memref.dealloc %t : memref<4xf32>
  return
}
