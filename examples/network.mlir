// A small network on tensors: four dense layers with ReLU, on a batch of 32.
// It computes its own weights, which keeps the file short.

#id = affine_map<(i, j) -> (i, j)>

func.func @forward(%x0: tensor<32x64xf32>) -> tensor<32x10xf32> {
  %zero = arith.constant 0.0 : f32
  %scale = arith.constant 0.015625 : f32

  %w1 = tensor.generate {
  ^bb0(%i: index, %j: index):
    %n = affine.apply affine_map<(i, j) -> ((i * 3 + j * 5 + i floordiv 7) mod 11 - 4)>(%i, %j)
    %int = arith.index_cast %n : index to i32
    %float = arith.sitofp %int : i32 to f32
    %weight = arith.mulf %float, %scale : f32
    tensor.yield %weight : f32
  } : tensor<64x256xf32>
  %sum1 = tensor.empty() : tensor<32x256xf32>
  %bias1 = linalg.fill ins(%scale : f32) outs(%sum1 : tensor<32x256xf32>) -> tensor<32x256xf32>
  %y1 = linalg.matmul ins(%x0, %w1 : tensor<32x64xf32>, tensor<64x256xf32>)
                      outs(%bias1 : tensor<32x256xf32>) -> tensor<32x256xf32>
  %out1 = tensor.empty() : tensor<32x256xf32>
  %x1 = linalg.generic {indexing_maps = [#id, #id], iterator_types = ["parallel", "parallel"]}
      ins(%y1 : tensor<32x256xf32>) outs(%out1 : tensor<32x256xf32>) {
  ^bb0(%in: f32, %unused: f32):
    %relu = arith.maximumf %in, %zero : f32
    linalg.yield %relu : f32
  } -> tensor<32x256xf32>

  %w2 = tensor.generate {
  ^bb0(%i: index, %j: index):
    %n = affine.apply affine_map<(i, j) -> ((i * 5 + j * 5 + i floordiv 7) mod 11 - 4)>(%i, %j)
    %int = arith.index_cast %n : index to i32
    %float = arith.sitofp %int : i32 to f32
    %weight = arith.mulf %float, %scale : f32
    tensor.yield %weight : f32
  } : tensor<256x256xf32>
  %sum2 = tensor.empty() : tensor<32x256xf32>
  %bias2 = linalg.fill ins(%scale : f32) outs(%sum2 : tensor<32x256xf32>) -> tensor<32x256xf32>
  %y2 = linalg.matmul ins(%x1, %w2 : tensor<32x256xf32>, tensor<256x256xf32>)
                      outs(%bias2 : tensor<32x256xf32>) -> tensor<32x256xf32>
  %out2 = tensor.empty() : tensor<32x256xf32>
  %x2 = linalg.generic {indexing_maps = [#id, #id], iterator_types = ["parallel", "parallel"]}
      ins(%y2 : tensor<32x256xf32>) outs(%out2 : tensor<32x256xf32>) {
  ^bb0(%in: f32, %unused: f32):
    %relu = arith.maximumf %in, %zero : f32
    linalg.yield %relu : f32
  } -> tensor<32x256xf32>

  %w3 = tensor.generate {
  ^bb0(%i: index, %j: index):
    %n = affine.apply affine_map<(i, j) -> ((i * 7 + j * 5 + i floordiv 7) mod 11 - 4)>(%i, %j)
    %int = arith.index_cast %n : index to i32
    %float = arith.sitofp %int : i32 to f32
    %weight = arith.mulf %float, %scale : f32
    tensor.yield %weight : f32
  } : tensor<256x128xf32>
  %sum3 = tensor.empty() : tensor<32x128xf32>
  %bias3 = linalg.fill ins(%scale : f32) outs(%sum3 : tensor<32x128xf32>) -> tensor<32x128xf32>
  %y3 = linalg.matmul ins(%x2, %w3 : tensor<32x256xf32>, tensor<256x128xf32>)
                      outs(%bias3 : tensor<32x128xf32>) -> tensor<32x128xf32>
  %out3 = tensor.empty() : tensor<32x128xf32>
  %x3 = linalg.generic {indexing_maps = [#id, #id], iterator_types = ["parallel", "parallel"]}
      ins(%y3 : tensor<32x128xf32>) outs(%out3 : tensor<32x128xf32>) {
  ^bb0(%in: f32, %unused: f32):
    %relu = arith.maximumf %in, %zero : f32
    linalg.yield %relu : f32
  } -> tensor<32x128xf32>

  %w4 = tensor.generate {
  ^bb0(%i: index, %j: index):
    %n = affine.apply affine_map<(i, j) -> ((i * 9 + j * 5 + i floordiv 7) mod 11 - 4)>(%i, %j)
    %int = arith.index_cast %n : index to i32
    %float = arith.sitofp %int : i32 to f32
    %weight = arith.mulf %float, %scale : f32
    tensor.yield %weight : f32
  } : tensor<128x10xf32>
  %sum4 = tensor.empty() : tensor<32x10xf32>
  %bias4 = linalg.fill ins(%scale : f32) outs(%sum4 : tensor<32x10xf32>) -> tensor<32x10xf32>
  %y4 = linalg.matmul ins(%x3, %w4 : tensor<32x128xf32>, tensor<128x10xf32>)
                      outs(%bias4 : tensor<32x10xf32>) -> tensor<32x10xf32>
  return %y4 : tensor<32x10xf32>
}
