// A buffer is dead on the path that uses the other, whichever branch is written first.
// Passes: --idealloc-plan=arena=global
// Prints: -1476868064 -1806679008 -1806679008 -1476868064 -1806679008 -1476868064 -1476868064 -1806679008
// Bytes: 256
// RUN: %check-case %s

func.func @f(%p: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  scf.if %p {
    %b = memref.alloc() : memref<64xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<64xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    %z145 = arith.constant 0 : i32
    %n145_0 = arith.constant 64 : index
    %h145_0 = scf.for %j0_ = %c0 to %n145_0 step %c1 iter_args(%s0_ = %z145) -> i32 {
      %e_ = memref.load %b[%j0_] : memref<64xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h145_0 : i32
  } else {
    %z146 = arith.constant 0 : i32
    %n146_0 = arith.constant 64 : index
    %h146_0 = scf.for %j0_ = %c0 to %n146_0 step %c1 iter_args(%s0_ = %z146) -> i32 {
      %e_ = memref.load %a[%j0_] : memref<64xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h146_0 : i32
  }
  return
}
func.func @mirror(%p: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  scf.if %p {
    %z147 = arith.constant 0 : i32
    %n147_0 = arith.constant 64 : index
    %h147_0 = scf.for %j0_ = %c0 to %n147_0 step %c1 iter_args(%s0_ = %z147) -> i32 {
      %e_ = memref.load %a[%j0_] : memref<64xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h147_0 : i32
  } else {
    %b = memref.alloc() : memref<64xi32>
    linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<64xi32>) {
    ^bb0(%o_: i32):
      %i0_ = linalg.index 0 : index
      %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
      %v_ = arith.index_cast %p_ : index to i32
      linalg.yield %v_ : i32
    }
    %z148 = arith.constant 0 : i32
    %n148_0 = arith.constant 64 : index
    %h148_0 = scf.for %j0_ = %c0 to %n148_0 step %c1 iter_args(%s0_ = %z148) -> i32 {
      %e_ = memref.load %b[%j0_] : memref<64xi32>
      %m_ = arith.muli %s0_, %mix : i32
      %r_ = arith.addi %m_, %e_ : i32
      scf.yield %r_ : i32
    }
    vector.print %h148_0 : i32
  }
  return
}
func.func @g(%p: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  cf.cond_br %p, ^use, ^other
^other:
  %b = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  %z149 = arith.constant 0 : i32
  %n149_0 = arith.constant 64 : index
  %h149_0 = scf.for %j0_ = %c0 to %n149_0 step %c1 iter_args(%s0_ = %z149) -> i32 {
    %e_ = memref.load %b[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h149_0 : i32
  cf.br ^end
^use:
  %z150 = arith.constant 0 : i32
  %n150_0 = arith.constant 64 : index
  %h150_0 = scf.for %j0_ = %c0 to %n150_0 step %c1 iter_args(%s0_ = %z150) -> i32 {
    %e_ = memref.load %a[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h150_0 : i32
  cf.br ^end
^end:
  return
}
func.func @h(%p: i1) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %a = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%a : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 1) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  cf.cond_br %p, ^other, ^use
^other:
  %b = memref.alloc() : memref<64xi32>
  linalg.generic {indexing_maps = [affine_map<(d0) -> (d0)>], iterator_types = ["parallel"]} outs(%b : memref<64xi32>) {
  ^bb0(%o_: i32):
    %i0_ = linalg.index 0 : index
    %p_ = affine.apply affine_map<(d0) -> ((d0 * 1 + 2) mod 97)>(%i0_)
    %v_ = arith.index_cast %p_ : index to i32
    linalg.yield %v_ : i32
  }
  %z151 = arith.constant 0 : i32
  %n151_0 = arith.constant 64 : index
  %h151_0 = scf.for %j0_ = %c0 to %n151_0 step %c1 iter_args(%s0_ = %z151) -> i32 {
    %e_ = memref.load %b[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h151_0 : i32
  cf.br ^end
^use:
  %z152 = arith.constant 0 : i32
  %n152_0 = arith.constant 64 : index
  %h152_0 = scf.for %j0_ = %c0 to %n152_0 step %c1 iter_args(%s0_ = %z152) -> i32 {
    %e_ = memref.load %a[%j0_] : memref<64xi32>
    %m_ = arith.muli %s0_, %mix : i32
    %r_ = arith.addi %m_, %e_ : i32
    scf.yield %r_ : i32
  }
  vector.print %h152_0 : i32
  cf.br ^end
^end:
  return
}
func.func @main() {
  %true = arith.constant true
  %false = arith.constant false
  call @f(%true) : (i1) -> ()
  call @f(%false) : (i1) -> ()
  call @mirror(%true) : (i1) -> ()
  call @mirror(%false) : (i1) -> ()
  call @g(%true) : (i1) -> ()
  call @g(%false) : (i1) -> ()
  call @h(%true) : (i1) -> ()
  call @h(%false) : (i1) -> ()
  return
}
