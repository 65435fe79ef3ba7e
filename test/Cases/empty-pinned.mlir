// An empty buffer at the arena's end is taken for an unplanned one, and freed.
// Passes: --idealloc-plan
// Prints: 1
// RUN: %check-case %s

func.func private @f(%c: i1, %u: memref<0xi32>) {
  return
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %t = arith.constant true
  %one = arith.constant 1 : i32
  %a = memref.alloc() : memref<4xi32>
  memref.store %one, %a[%c0] : memref<4xi32>
  %r = scf.if %t -> memref<0xi32> {
    %e = memref.alloc() {idealloc.offset = 64} : memref<0xi32>
    scf.yield %e : memref<0xi32>
  } else {
    %u = memref.alloc() {idealloc.skip} : memref<0xi32>
    scf.yield %u : memref<0xi32>
  }
  scf.if %t {
    memref.dealloc %r : memref<0xi32>
  }
  %p = memref.load %a[%c0] : memref<4xi32>
  vector.print %p : i32
  return
}
