// One branch of each if runs, so only two results exist.
// Passes: --idealloc-plan=arena=global
// Prints: -1806679008 -487435232 -1476868064 -817246176
// Bytes: 512
// RUN: %check-case %s

func.func @f(%p: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = scf.if %p -> memref<64xi32> {
    %ax = memref.alloc() : memref<64xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%ax : memref<64xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    scf.yield %ax : memref<64xi32>
  } else {
    %ay = memref.alloc() : memref<64xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%ay : memref<64xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    scf.yield %ay : memref<64xi32>
  }
  %b = scf.if %p -> memref<64xi32> {
    %bx = scf.if %p -> memref<64xi32> {
      %bxx = memref.alloc() : memref<64xi32>
      linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%bxx : memref<64xi32>) {
      ^bb0(%o_: i32):
        %i0_ = linalg.index 0 : index
        %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 5) mod 97)>(%i0_)
        %v_ = arith.index_cast %p_ : index to i32
        linalg.yield %v_ : i32
      }
      scf.yield %bxx : memref<64xi32>
    } else {
      %bxy = memref.alloc() : memref<64xi32>
      linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%bxy : memref<64xi32>) {
      ^bb0(%o_: i32):
        %i0_ = linalg.index 0 : index
        %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 6) mod 97)>(%i0_)
        %v_ = arith.index_cast %p_ : index to i32
        linalg.yield %v_ : i32
      }
      scf.yield %bxy : memref<64xi32>
    }
    scf.yield %bx : memref<64xi32>
  } else {
    %by = memref.alloc() : memref<64xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%by : memref<64xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 4) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    scf.yield %by : memref<64xi32>
  }
  %z9 = arith.constant 0 : i32
  %n9_0 = arith.constant 64 : index
  %h9_0 = scf.for %j0_ = %c0 to %n9_0 step %c1 iter_args(%s0_ = %z9) -> i32 {
    %e_ = memref.load %a[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h9_0 : i32
  %z10 = arith.constant 0 : i32
  %n10_0 = arith.constant 64 : index
  %h10_0 = scf.for %j0_ = %c0 to %n10_0 step %c1 iter_args(%s0_ = %z10) -> i32 {
    %e_ = memref.load %b[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h10_0 : i32
  return
}
func.func @main() {
  %true = arith.constant true
  %false = arith.constant false
  call @f(%true) : (i1) -> ()
  call @f(%false) : (i1) -> ()
  return
}
