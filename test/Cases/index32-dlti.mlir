// The data layout says 32 bits, and this lowering uses 64.
// Passes: --idealloc-plan
// Prints: 3 3 3 3
// Lower: --convert-linalg-to-loops --convert-scf-to-cf --convert-to-llvm --reconcile-unrealized-casts
// RUN: %check-case %s

module attributes {dlti.dl_spec = #dlti.dl_spec<index = 32 : i64>} {
func.func @main() {
  %c3 = arith.constant 3 : index
  %one = arith.constant 1 : index
  %two = arith.constant 2 : index
  %a = memref.alloc() : memref<4xindex>
  %b = memref.alloc() : memref<4xindex>
  linalg.fill ins(%one : index) outs(%a : memref<4xindex>)
  linalg.fill ins(%two : index) outs(%b : memref<4xindex>)
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  scf.for %i = %c0 to %c4 step %c1 {
    %p = memref.load %a[%i] : memref<4xindex>
    %q = memref.load %b[%i] : memref<4xindex>
    %s = arith.addi %p, %q : index
    %v = arith.index_cast %s : index to i64
    func.call @printI64(%v) : (i64) -> ()
    func.call @printNewline() : () -> ()
  }
  return
}
func.func private @printI64(i64)
func.func private @printNewline()
}
