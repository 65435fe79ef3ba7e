func.func @first(%x: f32, %i: index, %c: i1) -> memref<4xf32> {
  %a = memref.alloc() : memref<4xf32>
  %b = memref.alloc() : memref<4xf32>
  %result = memref.alloc() : memref<4xf32>
  memref.store %x, %a[%i] : memref<4xf32>
  memref.store %x, %b[%i] : memref<4xf32>
  memref.store %x, %a[%i] : memref<4xf32>
  return %result : memref<4xf32>
}

func.func @second(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32, 1> loc("</script><b>\22x,y\22\FF")
  return
}
