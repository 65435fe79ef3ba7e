// The arena is never freed through a view, and nothing leaks.
// RUN: %same-results %s "" arena=alloca arena=global | FileCheck %s

// CHECK: leaked 0
func.func @show(%m: memref<4xf32>) {
  %c0 = arith.constant 0 : index
  %x = memref.load %m[%c0] : memref<4xf32>
  vector.print %x : f32
  return
}

func.func @either(%c: i1, %x: f32) {
  %planned = memref.alloc() : memref<4xf32>
  %unplanned = memref.alloc() {idealloc.skip} : memref<4xf32>
  linalg.fill ins(%x : f32) outs(%planned : memref<4xf32>)
  linalg.fill ins(%x : f32) outs(%unplanned : memref<4xf32>)
  %first = arith.select %c, %planned, %unplanned : memref<4xf32>
  %second = arith.select %c, %unplanned, %planned : memref<4xf32>
  func.call @show(%first) : (memref<4xf32>) -> ()
  scf.if %c {
    memref.dealloc %first : memref<4xf32>
    memref.dealloc %second : memref<4xf32>
  } else {
    memref.dealloc %second : memref<4xf32>
    memref.dealloc %first : memref<4xf32>
  }
  return
}

func.func @reallocated(%c: i1, %x: f32) {
  %a = memref.alloc() : memref<4xf32>
  %b = memref.alloc() : memref<4xf32>
  linalg.fill ins(%x : f32) outs(%b : memref<4xf32>)
  %grown = memref.realloc %a : memref<4xf32> to memref<8xf32>
  func.call @show(%b) : (memref<4xf32>) -> ()
  memref.dealloc %grown : memref<8xf32>
  cf.cond_br %c, ^early, ^late
^early:
  memref.dealloc %b : memref<4xf32>
  return
^late:
  func.call @show(%b) : (memref<4xf32>) -> ()
  memref.dealloc %b : memref<4xf32>
  return
}

func.func @owned(%c: i1, %x: f32) {
  %planned = memref.alloc() : memref<4xf32>
  %unplanned = memref.alloc() {idealloc.skip} : memref<4xf32>
  linalg.fill ins(%x : f32) outs(%planned : memref<4xf32>)
  %true = arith.constant true
  %either = arith.select %c, %planned, %unplanned : memref<4xf32>
  func.call @show(%planned) : (memref<4xf32>) -> ()
  bufferization.dealloc (%either, %planned, %unplanned : memref<4xf32>, memref<4xf32>, memref<4xf32>) if (%true, %true, %true)
  return
}

func.func @main() {
  %x = arith.constant 1.5 : f32
  %true = arith.constant true
  %false = arith.constant false
  call @either(%true, %x) : (i1, f32) -> ()
  call @either(%false, %x) : (i1, f32) -> ()
  call @reallocated(%true, %x) : (i1, f32) -> ()
  call @reallocated(%false, %x) : (i1, f32) -> ()
  call @owned(%true, %x) : (i1, f32) -> ()
  call @owned(%false, %x) : (i1, f32) -> ()
  return
}
