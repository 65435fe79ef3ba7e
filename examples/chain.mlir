func.func @chain(%in: memref<256xf32>, %out: memref<256xf32>) {
  %a = memref.alloc() : memref<256xf32>
  %b = memref.alloc() : memref<256xf32>
  linalg.exp ins(%in : memref<256xf32>) outs(%a : memref<256xf32>)
  linalg.sqrt ins(%a : memref<256xf32>) outs(%b : memref<256xf32>)
  linalg.log ins(%b : memref<256xf32>) outs(%out : memref<256xf32>)
  return
}
