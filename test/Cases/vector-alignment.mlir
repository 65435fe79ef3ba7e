// A vector access counts on the 16 bytes of alignment that malloc gave.
// Passes: --idealloc-plan --convert-vector-to-scf --convert-vector-to-llvm=use-vector-alignment
// Prints: ( 1, 1, 1, 1 ) 1
// RUN: %check-case %s

func.func @main() {
  %c0 = arith.constant 0 : index
  %v = arith.constant dense<1.0> : vector<4xf32>
  %one = arith.constant 1.0 : f32
  %a = memref.alloc() : memref<5xf32>
  %b = memref.alloc() : memref<4xf32>
  memref.store %one, %a[%c0] : memref<5xf32>
  vector.store %v, %b[%c0] : memref<4xf32>, vector<4xf32>
  %w = vector.load %b[%c0] : memref<4xf32>, vector<4xf32>
  %p = memref.load %a[%c0] : memref<5xf32>
  vector.print %w : vector<4xf32>
  vector.print %p : f32
  return
}
