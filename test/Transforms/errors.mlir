// RUN: idealloc-opt %s --split-input-file --verify-diagnostics \
// RUN:   --idealloc-plan="capacity=1KiB,1:20,workgroup:8"

// expected-error @+1 {{the arena of 'over_capacity' is over the capacity of memory space 1: at least 24 bytes are needed but 20 are available; no plan can exist}}
func.func @over_capacity(%x: f32, %i: index) {
  // expected-note @+1 {{16 of the 24 bytes live at the peak are this buffer}}
  %a = memref.alloc() : memref<4xf32, 1>
  // expected-note @+1 {{8 of the 24 bytes live at the peak are this buffer}}
  %b = memref.alloc() : memref<2xf32, 1>
  %fits = memref.alloc() : memref<256xf32>
  memref.store %x, %a[%i] : memref<4xf32, 1>
  memref.store %x, %b[%i] : memref<2xf32, 1>
  memref.store %x, %a[%i] : memref<4xf32, 1>
  return
}

// -----

// expected-error @+1 {{capacity of memory space #gpu.address_space<workgroup>: at least 16 bytes are needed but 8}}
func.func @attribute_space() {
  // expected-note @+1 {{16 of the 16 bytes}}
  %a = memref.alloc() : memref<4xf32, #gpu.address_space<workgroup>>
  return
}

// -----

func.func @clashing_pins() {
  // expected-note @+1 {{the other buffer is here}}
  %a = memref.alloc() {idealloc.offset = 0} : memref<4xf32>
  // expected-error @+1 {{this buffer is pinned and overlaps, at time 2, another buffer}}
  %b = memref.alloc() {idealloc.offset = 8} : memref<4xf32>
  memref.copy %a, %b : memref<4xf32> to memref<4xf32>
  return
}

// -----

func.func @misaligned_pin() {
  // expected-error @+1 {{is pinned and has the offset 2, which is not aligned to 4}}
  %a = memref.alloc() {idealloc.offset = 2} : memref<4xf32>
  return
}

// -----

func.func @malformed_pin() {
  // expected-error @+1 {{'idealloc.offset' must be an integer from 0 to 2^61, but is "low"}}
  %a = memref.alloc() {idealloc.offset = "low"} : memref<4xf32>
  return
}

// -----

// expected-warning @+1 {{the capacity is met, but does not count 1 allocation that stays, with 16 bytes}}
module {
  func.func @pinned_but_returned() -> memref<4xf32> {
    // expected-warning @+1 {{this buffer is pinned but not planned: it is returned}}
    %a = memref.alloc() {idealloc.offset = 0} : memref<4xf32>
    return %a : memref<4xf32>
  }
}

// -----

// expected-warning @+1 {{nothing to plan: this IR is still on tensors; run idealloc-pipeline}}
module {
  func.func @tensors(%t: tensor<4xf32>) -> tensor<4xf32> {
    %r = math.exp %t : tensor<4xf32>
    return %r : tensor<4xf32>
  }
}

// -----

// expected-warning @+1 {{the options name the memory space '1', which has no arena}}
module {
  func.func @likely_typo() {
    %a = memref.alloc() : memref<4xf32, 2>
    return
  }
}
