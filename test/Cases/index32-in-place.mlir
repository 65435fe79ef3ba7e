// index is not as wide as i64 in every lowering, so this cannot run in place.
// Passes: --idealloc-plan=arena=global
// Prints: 1 2 3 4
// Lower: --convert-linalg-to-loops --convert-scf-to-cf --finalize-memref-to-llvm=index-bitwidth=32 --convert-arith-to-llvm=index-bitwidth=32 --convert-cf-to-llvm=index-bitwidth=32 --convert-func-to-llvm=index-bitwidth=32 --reconcile-unrealized-casts
// RUN: %check-case %s

#id = affine_map<(i) -> (i)>
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c4 = arith.constant 4 : index
  %a = memref.alloc() : memref<4xindex>
  %b = memref.alloc() : memref<4xi64>
  scf.for %i = %c0 to %c4 step %c1 {
    %j = arith.addi %i, %c1 : index
    memref.store %j, %a[%i] : memref<4xindex>
  }
  linalg.generic {indexing_maps = [#id, #id], iterator_types = ["parallel"]}
      ins(%a : memref<4xindex>) outs(%b : memref<4xi64>) {
  ^bb0(%x: index, %o: i64):
    %y = arith.index_cast %x : index to i64
    linalg.yield %y : i64
  }
  scf.for %i = %c0 to %c4 step %c1 {
    %v = memref.load %b[%i] : memref<4xi64>
    func.call @printI64(%v) : (i64) -> ()
    func.call @printNewline() : () -> ()
  }
  return
}
func.func private @printI64(i64)
func.func private @printNewline()
