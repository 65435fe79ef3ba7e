// Buffers of awkward types, all live together, keep their last elements.
// RUN: %same-results %s "" algorithm=boxing arena=global | FileCheck %s

// CHECK: leaked 0
func.func @main() {
  %c0 = arith.constant 0 : index
  %m0 = memref.alloc() : memref<3xi8>
  %v0 = arith.constant 7 : i8
  affine.for %i = 0 to 3 {
    affine.store %v0, %m0[%i] : memref<3xi8>
  }
  %m1 = memref.alloc() : memref<2xf64>
  %v1 = arith.constant 1.5 : f64
  affine.for %i = 0 to 2 {
    affine.store %v1, %m1[%i] : memref<2xf64>
  }
  %m2 = memref.alloc() : memref<3xi1>
  %v2 = arith.constant true
  affine.for %i = 0 to 3 {
    affine.store %v2, %m2[%i] : memref<3xi1>
  }
  %m3 = memref.alloc() : memref<3xi4>
  %v3 = arith.constant 5 : i4
  affine.for %i = 0 to 3 {
    affine.store %v3, %m3[%i] : memref<3xi4>
  }
  %m4 = memref.alloc() : memref<3xi24>
  %v4 = arith.constant 70000 : i24
  affine.for %i = 0 to 3 {
    affine.store %v4, %m4[%i] : memref<3xi24>
  }
  %m5 = memref.alloc() : memref<3xf80>
  %v5 = arith.constant 2.5 : f80
  affine.for %i = 0 to 3 {
    affine.store %v5, %m5[%i] : memref<3xf80>
  }
  %m6 = memref.alloc() : memref<3xindex>
  %v6 = arith.constant 9 : index
  affine.for %i = 0 to 3 {
    affine.store %v6, %m6[%i] : memref<3xindex>
  }
  %m7 = memref.alloc() : memref<3xvector<3xf32>>
  %v7 = arith.constant dense<4.5> : vector<3xf32>
  affine.for %i = 0 to 3 {
    affine.store %v7, %m7[%i] : memref<3xvector<3xf32>>
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m0[%i] : memref<3xi8>
    vector.print %x : i8
  }
  affine.for %i = 0 to 2 {
    %x = affine.load %m1[%i] : memref<2xf64>
    vector.print %x : f64
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m2[%i] : memref<3xi1>
    vector.print %x : i1
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m3[%i] : memref<3xi4>
    vector.print %x : i4
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m4[%i] : memref<3xi24>
    vector.print %x : i24
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m5[%i] : memref<3xf80>
    %y = arith.truncf %x : f80 to f64
    vector.print %y : f64
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m6[%i] : memref<3xindex>
    vector.print %x : index
  }
  affine.for %i = 0 to 3 {
    %x = affine.load %m7[%i] : memref<3xvector<3xf32>>
    vector.print %x : vector<3xf32>
  }
  return
}
