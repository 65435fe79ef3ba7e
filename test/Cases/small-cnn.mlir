// Pooling needs four rows of the convolution at a time: 4160 bytes beside the inputs and the result.
// Passes: --idealloc-pipeline="out-params arena=global shrink=max"
// Prints: -941345792
// Bytes: 11264
// RUN: %check-case %s

func.func private @net(%in: tensor<1x34x34x1xf32>, %w: tensor<3x3x1x8xf32>) -> tensor<1x8x8x8xf32> {
  %z_k = arith.constant 0.0 : f32
  %z_e = tensor.empty() : tensor<1x32x32x8xf32>
  %z = linalg.fill ins(%z_k : f32) outs(%z_e : tensor<1x32x32x8xf32>) -> tensor<1x32x32x8xf32>
  %conv = linalg.conv_2d_nhwc_hwcf ins(%in, %w : tensor<1x34x34x1xf32>, tensor<3x3x1x8xf32>) outs(%z : tensor<1x32x32x8xf32>) -> tensor<1x32x32x8xf32>
  %zero = arith.constant 0.0 : f32
  %re = tensor.empty() : tensor<1x32x32x8xf32>
  %relu = linalg.generic {indexing_maps = [affine_map<(d0, d1, d2, d3) -> (d0, d1, d2, d3)>, affine_map<(d0, d1, d2, d3) -> (d0, d1, d2, d3)>], iterator_types = ["parallel", "parallel", "parallel", "parallel"]} ins(%conv : tensor<1x32x32x8xf32>) outs(%re : tensor<1x32x32x8xf32>) {
  ^bb0(%e: f32, %o: f32):
    %m = arith.maximumf %e, %zero : f32
    linalg.yield %m : f32
  } -> tensor<1x32x32x8xf32>
  %pz_k = arith.constant 0.0 : f32
  %pz_e = tensor.empty() : tensor<1x8x8x8xf32>
  %pz = linalg.fill ins(%pz_k : f32) outs(%pz_e : tensor<1x8x8x8xf32>) -> tensor<1x8x8x8xf32>
  %win = tensor.empty() : tensor<4x4xf32>
  %p = linalg.pooling_nhwc_max {strides = dense<4> : tensor<2xi64>, dilations = dense<1> : tensor<2xi64>} ins(%relu, %win : tensor<1x32x32x8xf32>, tensor<4x4xf32>) outs(%pz : tensor<1x8x8x8xf32>) -> tensor<1x8x8x8xf32>
  return %p : tensor<1x8x8x8xf32>
}
func.func @main() {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %mix = arith.constant 31 : i32
  %x0_e = tensor.empty() : tensor<1x34x34x1xf32>
  %x0 = linalg.generic {indexing_maps = [affine_map<(d0, d1, d2, d3) -> (d0, d1, d2, d3)>], iterator_types = ["parallel", "parallel", "parallel", "parallel"]} outs(%x0_e : tensor<1x34x34x1xf32>) {
  ^bb0(%o_: f32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %i2_ = linalg.index 2 : index
    %i3_ = linalg.index 3 : index
    %p_ = affine.apply affine_map<(d0, d1, d2, d3) -> ((d0 * 1 + d1 * 3 + d2 * 5 + d3 * 7 + 1) mod 97)>(%i0_, %i1_, %i2_, %i3_)
    %q_ = arith.index_cast %p_ : index to i32
    %v_ = arith.sitofp %q_ : i32 to f32
    linalg.yield %v_ : f32
  } -> tensor<1x34x34x1xf32>
  %x1_e = tensor.empty() : tensor<3x3x1x8xf32>
  %x1 = linalg.generic {indexing_maps = [affine_map<(d0, d1, d2, d3) -> (d0, d1, d2, d3)>], iterator_types = ["parallel", "parallel", "parallel", "parallel"]} outs(%x1_e : tensor<3x3x1x8xf32>) {
  ^bb0(%o_: f32):
    %i0_ = linalg.index 0 : index
    %i1_ = linalg.index 1 : index
    %i2_ = linalg.index 2 : index
    %i3_ = linalg.index 3 : index
    %p_ = affine.apply affine_map<(d0, d1, d2, d3) -> ((d0 * 1 + d1 * 3 + d2 * 5 + d3 * 7 + 2) mod 97)>(%i0_, %i1_, %i2_, %i3_)
    %q_ = arith.index_cast %p_ : index to i32
    %v_ = arith.sitofp %q_ : i32 to f32
    linalg.yield %v_ : f32
  } -> tensor<3x3x1x8xf32>
  %y = call @net(%x0, %x1) : (tensor<1x34x34x1xf32>, tensor<3x3x1x8xf32>) -> tensor<1x8x8x8xf32>
  %z87 = arith.constant 0 : i32
  %n87_0 = arith.constant 1 : index
  %n87_1 = arith.constant 8 : index
  %n87_2 = arith.constant 8 : index
  %n87_3 = arith.constant 8 : index
  %h87_0 = scf.for %j0_ = %c0 to %n87_0 step %c1 iter_args(%s0_ = %z87) -> i32 {
    %h87_1 = scf.for %j1_ = %c0 to %n87_1 step %c1 iter_args(%s1_ = %s0_) -> i32 {
      %h87_2 = scf.for %j2_ = %c0 to %n87_2 step %c1 iter_args(%s2_ = %s1_) -> i32 {
        %h87_3 = scf.for %j3_ = %c0 to %n87_3 step %c1 iter_args(%s3_ = %s2_) -> i32 {
          %e_ = tensor.extract %y[%j0_, %j1_, %j2_, %j3_] : tensor<1x8x8x8xf32>
          %w_ = arith.bitcast %e_ : f32 to i32
          %m_ = arith.muli %s3_, %mix : i32
          %r_ = arith.addi %m_, %w_ : i32
          scf.yield %r_ : i32
        }
        scf.yield %h87_3 : i32
      }
      scf.yield %h87_2 : i32
    }
    scf.yield %h87_1 : i32
  }
  vector.print %h87_0 : i32
  return
}
