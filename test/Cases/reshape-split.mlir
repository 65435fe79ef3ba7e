// A copied memref.reshape reads the wrong life of its shape.
// Passes: --idealloc-plan
// Prints: 2 6 3 4 1
// RUN: %check-case %s

memref.global "private" constant @s26 : memref<2xindex> = dense<[2, 6]>
memref.global "private" constant @s34 : memref<2xindex> = dense<[3, 4]>
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %one = arith.constant 1 : index
  %two = arith.constant 2 : index
  %data = memref.alloc() : memref<12xindex>
  %shape = memref.alloc() : memref<2xindex>
  %g0 = memref.get_global @s26 : memref<2xindex>
  %g1 = memref.get_global @s34 : memref<2xindex>
  memref.copy %g0, %shape : memref<2xindex> to memref<2xindex>
  linalg.fill ins(%one : index) outs(%data : memref<12xindex>)
  %r0 = memref.reshape %data(%shape) : (memref<12xindex>, memref<2xindex>) -> memref<?x?xindex>
  func.call @show(%r0) : (memref<?x?xindex>) -> ()
  %other = memref.alloc() : memref<14xindex>
  linalg.fill ins(%one : index) outs(%other : memref<14xindex>)
  linalg.fill ins(%two : index) outs(%data : memref<12xindex>)
  memref.copy %g1, %shape : memref<2xindex> to memref<2xindex>
  %r1 = memref.reshape %data(%shape) : (memref<12xindex>, memref<2xindex>) -> memref<?x?xindex>
  func.call @show(%r1) : (memref<?x?xindex>) -> ()
  %v = memref.load %other[%c0] : memref<14xindex>
  vector.print %v : index
  return
}
func.func @show(%m: memref<?x?xindex>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %r = memref.dim %m, %c0 : memref<?x?xindex>
  %c = memref.dim %m, %c1 : memref<?x?xindex>
  vector.print %r : index
  vector.print %c : index
  return
}
