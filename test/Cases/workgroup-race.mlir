// Thread 0 may store to %b while thread 63 still loads from %a.
// Passes: --idealloc-plan
// Right: %a and %b share no bytes, as no barrier lies between them.
// RUN: %check-case %s 2>&1 | FileCheck %s
// CHECK: size = 512

module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @k(%x: f32, %y: f32, %out: memref<64xf32>) kernel {
      %tid = gpu.thread_id x
      %last = arith.constant 63 : index
      %other = arith.subi %last, %tid : index
      %a = memref.alloc() : memref<64xf32, #gpu.address_space<workgroup>>
      memref.store %x, %a[%tid] : memref<64xf32, #gpu.address_space<workgroup>>
      gpu.barrier
      %la = memref.load %a[%other] : memref<64xf32, #gpu.address_space<workgroup>>
      %b = memref.alloc() : memref<64xf32, #gpu.address_space<workgroup>>
      memref.store %y, %b[%tid] : memref<64xf32, #gpu.address_space<workgroup>>
      gpu.barrier
      %lb = memref.load %b[%other] : memref<64xf32, #gpu.address_space<workgroup>>
      %s = arith.addf %la, %lb : f32
      memref.store %s, %out[%tid] : memref<64xf32>
      gpu.return
    }
  }
}
