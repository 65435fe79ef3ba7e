// A small quantized network in TOSA. Its weights are random.

func.func @forward(%image: tensor<1x32x32x1xi8>) -> tensor<1x1x1x10xi8> {
  %zero8 = "tosa.const"() <{values = dense<0> : tensor<1xi8>}> : () -> tensor<1xi8>
  %zero32 = "tosa.const"() <{values = dense<0> : tensor<1xi32>}> : () -> tensor<1xi32>
  %low = "tosa.const"() <{values = dense<-128> : tensor<1xi8>}> : () -> tensor<1xi8>
  %multiplier = "tosa.const"() <{values = dense<1288490189> : tensor<1xi32>}> : () -> tensor<1xi32>

  // A padded 3x3 convolution. With a zero point of -128, rescaling is also a ReLU.
  %w1 = "tosa.const"() <{values = dense<"0xEEC20142A8AE25B4F931AA1DD2A5B20B07ADD9B32908AB2CBBD53D3C31AB2F3101A8D4A72ABEE607C026BA2EEA2B4ACAB6302E3FCCFBB42852AC2CAB3AD01B4A240962EC133110F8"> : tensor<8x3x3x1xi8>}> : () -> tensor<8x3x3x1xi8>
  %b1 = "tosa.const"() <{values = dense<[-287, -392, 726, -532, 531, 697, -401, -733]> : tensor<8xi32>}> : () -> tensor<8xi32>
  %shift1 = "tosa.const"() <{values = dense<37> : tensor<1xi8>}> : () -> tensor<1xi8>
  %sum1 = tosa.conv2d %image, %w1, %b1, %zero8, %zero8
      {acc_type = i32, dilation = array<i64: 1, 1>, pad = array<i64: 1, 1, 1, 1>, stride = array<i64: 1, 1>}
      : (tensor<1x32x32x1xi8>, tensor<8x3x3x1xi8>, tensor<8xi32>, tensor<1xi8>, tensor<1xi8>) -> tensor<1x32x32x8xi32>
  %x1 = tosa.rescale %sum1, %multiplier, %shift1, %zero32, %low
      {input_unsigned = false, output_unsigned = false, per_channel = false, rounding_mode = SINGLE_ROUND, scale32 = true}
      : (tensor<1x32x32x8xi32>, tensor<1xi32>, tensor<1xi8>, tensor<1xi32>, tensor<1xi8>) -> tensor<1x32x32x8xi8>

  // A padded depthwise convolution.
  %w2 = "tosa.const"() <{values = dense<"0x2FE8221AF3560EE537AEBA1F07C65DF3C21907A647AF5F2A2EECF34DF5341B3010ADB3E1154E46ACAB574FEB412F4A0EE453FE47F4A112F6C738B91AABD360E5BD59DB01001BB0C6"> : tensor<3x3x8x1xi8>}> : () -> tensor<3x3x8x1xi8>
  %b2 = "tosa.const"() <{values = dense<[19, -78, 225, -331, -620, 777, -19, 869]> : tensor<8xi32>}> : () -> tensor<8xi32>
  %shift2 = "tosa.const"() <{values = dense<37> : tensor<1xi8>}> : () -> tensor<1xi8>
  %sum2 = tosa.depthwise_conv2d %x1, %w2, %b2, %low, %zero8
      {acc_type = i32, dilation = array<i64: 1, 1>, pad = array<i64: 1, 1, 1, 1>, stride = array<i64: 1, 1>}
      : (tensor<1x32x32x8xi8>, tensor<3x3x8x1xi8>, tensor<8xi32>, tensor<1xi8>, tensor<1xi8>) -> tensor<1x32x32x8xi32>
  %x2 = tosa.rescale %sum2, %multiplier, %shift2, %zero32, %low
      {input_unsigned = false, output_unsigned = false, per_channel = false, rounding_mode = SINGLE_ROUND, scale32 = true}
      : (tensor<1x32x32x8xi32>, tensor<1xi32>, tensor<1xi8>, tensor<1xi32>, tensor<1xi8>) -> tensor<1x32x32x8xi8>

  // A stride of 2, with uneven padding.
  %w3 = "tosa.const"() <{values = dense<"0x28E35006F74AFDD7C2B1C9C2D744D79F1832CADFE49DC10724FA382CEDBC4C1F3A434959A910634A2B00010200B6173E02ABCCADD10CC5B8F335A9B69C2DC225B5F939A2AED139FCC23EDCF436F915BBB918131617EBB1C0B65BF359DF164DC520A1D023F8C14C27A25E23E840B34EDE20F9C6F761D52426631CF03ED5385ECDD90259D6CF201AF757A3A3E314DECD4D36F40E55F5F9B0D4B6D614CEF2D0173B389C1643F440B145BAFF64525CCF16C90B3EF1B2540112025AB155C4C7BCA3C2331343C138341544F5C32828BDA19F5542B6225BBF0BCDD2A3DCD2E61CD95F32EFDE2707BDAB59F611453120071CBD24C2221EA00C62CA379D62C2C8C0153A55BA2AABEF4A20232A176462B72BAADBCCE2A661B51D0F2BA35EAC0DEF381D371FCF4DE20F1E24161DDB4E21DE2BCF0EBF06BB000DECAE47D909AED247E964BB62C3534045F9C0DCBF13D45BB40118C546D5C5500A1F03F207CEF7EDB354F9A0F229110C50A0FEF0203BE71FACB8D6B6B1DFE1A663CAE15DBD0849DE03C2251F2E1A4FEFB2E3AA4CCA08AEE0A03EB2DEB137D4ADDFBB109EF22906E03BBDA72251D9B8C5DFA8CACFEB3CEA235ED0E60E1C48C9E1F4A0DCA59FA0571D29CC1F15DA0EB744420A441A27001DEA4CD3D6F3CE50563EBF03F4A9BD9FAE3C59DD0AC5AAB146FD1D47E435DA4DE7A711CBC4E00E9CDFF9F028EEDAA4EBD3F7CA9CF1FDB115E31C43CFDB1D629DB3DFB2C00232A600A1E8E93DD7B131235CC344536434FF5FEF541AC2E4553A40C1A7531F3C09574F1DBF225C1D2DA04B31524A4D40D6B1"> : tensor<8x3x3x8xi8>}> : () -> tensor<8x3x3x8xi8>
  %b3 = "tosa.const"() <{values = dense<[-837, -815, -628, 404, -162, -686, -129, 811]> : tensor<8xi32>}> : () -> tensor<8xi32>
  %shift3 = "tosa.const"() <{values = dense<39> : tensor<1xi8>}> : () -> tensor<1xi8>
  %sum3 = tosa.conv2d %x2, %w3, %b3, %low, %zero8
      {acc_type = i32, dilation = array<i64: 1, 1>, pad = array<i64: 0, 1, 0, 1>, stride = array<i64: 2, 2>}
      : (tensor<1x32x32x8xi8>, tensor<8x3x3x8xi8>, tensor<8xi32>, tensor<1xi8>, tensor<1xi8>) -> tensor<1x16x16x8xi32>
  %x3 = tosa.rescale %sum3, %multiplier, %shift3, %zero32, %low
      {input_unsigned = false, output_unsigned = false, per_channel = false, rounding_mode = SINGLE_ROUND, scale32 = true}
      : (tensor<1x16x16x8xi32>, tensor<1xi32>, tensor<1xi8>, tensor<1xi32>, tensor<1xi8>) -> tensor<1x16x16x8xi8>

  %mean = tosa.avg_pool2d %x3, %low, %low
      {acc_type = i32, kernel = array<i64: 16, 16>, pad = array<i64: 0, 0, 0, 0>, stride = array<i64: 16, 16>}
      : (tensor<1x16x16x8xi8>, tensor<1xi8>, tensor<1xi8>) -> tensor<1x1x1x8xi8>

  // Ten scores.
  %w4 = "tosa.const"() <{values = dense<"0x0F2AA83CA03C244ADA19DF9C10AD5B1C25B34422AC5A5815DCAFDFD8565DD0D75942111AFDAF164BE560A7393D40CEAF35C1F0DD425A4DE93B2DBE9F17AB18E048B54DD34819E65120E512131360BA28"> : tensor<10x1x1x8xi8>}> : () -> tensor<10x1x1x8xi8>
  %b4 = "tosa.const"() <{values = dense<[-492, -262, -725, 68, -865, -307, 39, -744, 779, 137]> : tensor<10xi32>}> : () -> tensor<10xi32>
  %shift4 = "tosa.const"() <{values = dense<37> : tensor<1xi8>}> : () -> tensor<1xi8>
  %sum4 = tosa.conv2d %mean, %w4, %b4, %low, %zero8
      {acc_type = i32, dilation = array<i64: 1, 1>, pad = array<i64: 0, 0, 0, 0>, stride = array<i64: 1, 1>}
      : (tensor<1x1x1x8xi8>, tensor<10x1x1x8xi8>, tensor<10xi32>, tensor<1xi8>, tensor<1xi8>) -> tensor<1x1x1x10xi32>
  %x4 = tosa.rescale %sum4, %multiplier, %shift4, %zero32, %zero8
      {input_unsigned = false, output_unsigned = false, per_channel = false, rounding_mode = SINGLE_ROUND, scale32 = true}
      : (tensor<1x1x1x10xi32>, tensor<1xi32>, tensor<1xi8>, tensor<1xi32>, tensor<1xi8>) -> tensor<1x1x1x10xi8>
  return %x4 : tensor<1x1x1x10xi8>
}
