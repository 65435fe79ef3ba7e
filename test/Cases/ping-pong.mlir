// Ping and pong are filled and drained at once, so they belong in different banks.
// Passes: --idealloc-plan="arena=global bank-size=1KiB capacity=2KiB"
// Prints: -2136489952 -1806679008
// Bytes: 1280
// Right: the offsets are 0 and 1024.
// RUN: %check-case %s 2>&1 | FileCheck %s
// CHECK: arith.constant 1024 : index

func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() {idealloc.apart = "stream"} : memref<64xi32>
  %b = memref.alloc() {idealloc.apart = "stream"} : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 0) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  %z96 = arith.constant 0 : i32
  %n96_0 = arith.constant 64 : index
  %h96_0 = scf.for %j0_ = %c0 to %n96_0 step %c1 iter_args(%s0_ = %z96) -> i32 {
    %e_ = memref.load %a[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h96_0 : i32
  %z97 = arith.constant 0 : i32
  %n97_0 = arith.constant 64 : index
  %h97_0 = scf.for %j0_ = %c0 to %n97_0 step %c1 iter_args(%s0_ = %z97) -> i32 {
    %e_ = memref.load %b[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h97_0 : i32
  return
}
