func.func @program(%x: i4, %i: index) {
  %state = memref.alloc() {idealloc.offset = 0} : memref<8xi4>
  "npu.repeat"() ({
    memref.store %x, %state[%i] : memref<8xi4>
    %scratch = memref.alloc() : memref<2xi4>
    memref.store %x, %scratch[%i] : memref<2xi4>
    "npu.end"() : () -> ()
  }) : () -> ()
  return
}
