// Threads share bytes only across a barrier that is certain.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @between{{$}}
// CHECK-NEXT: arena 16,
!shared = memref<4xf32, #gpu.address_space<workgroup>>
module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @between(%x: f32, %i: index, %c: i1) kernel {
      %a = memref.alloc() : !shared loc("a")
      memref.store %x, %a[%i] : !shared
      gpu.barrier
      %b = memref.alloc() : !shared loc("b")
      memref.store %x, %b[%i] : !shared
      gpu.return
    }
  }
}

// -----

// CHECK-LABEL: @in_a_branch{{$}}
// CHECK-NEXT: arena 32,
!shared = memref<4xf32, #gpu.address_space<workgroup>>
module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @in_a_branch(%x: f32, %i: index, %c: i1) kernel {
      %a = memref.alloc() : !shared loc("a")
      memref.store %x, %a[%i] : !shared
      scf.if %c {
        gpu.barrier
      }
      %b = memref.alloc() : !shared loc("b")
      memref.store %x, %b[%i] : !shared
      gpu.return
    }
  }
}

// -----

// CHECK-LABEL: @called_again{{$}}
// CHECK-NEXT: arena 32,
!shared = memref<4xf32, #gpu.address_space<workgroup>>
module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @called_again(%x: f32, %i: index, %c: i1) {
      %a = memref.alloc() : !shared loc("a")
      memref.store %x, %a[%i] : !shared
      gpu.barrier
      %b = memref.alloc() : !shared loc("b")
      memref.store %x, %b[%i] : !shared
      gpu.return
    }
  }
}

// -----

// CHECK-LABEL: @two_in_a_loop{{$}}
// CHECK-NEXT: arena 16,
!shared = memref<4xf32, #gpu.address_space<workgroup>>
module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @two_in_a_loop(%x: f32, %i: index, %c: i1) kernel {
      scf.for %j = %i to %i step %i {
        %a = memref.alloc() : !shared loc("a")
        memref.store %x, %a[%i] : !shared
        gpu.barrier
        %b = memref.alloc() : !shared loc("b")
        memref.store %x, %b[%i] : !shared
        gpu.barrier
      }
      gpu.return
    }
  }
}

// -----

// CHECK-LABEL: @one_in_a_loop{{$}}
// CHECK-NEXT: arena 32,
!shared = memref<4xf32, #gpu.address_space<workgroup>>
module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @one_in_a_loop(%x: f32, %i: index, %c: i1) kernel {
      scf.for %j = %i to %i step %i {
        %a = memref.alloc() : !shared loc("a")
        memref.store %x, %a[%i] : !shared
        gpu.barrier
        %b = memref.alloc() : !shared loc("b")
        memref.store %x, %b[%i] : !shared
      }
      gpu.return
    }
  }
}

// -----

// CHECK-LABEL: @none_in_a_loop{{$}}
// CHECK-NEXT: skipped a: threads share it
!shared = memref<4xf32, #gpu.address_space<workgroup>>
module attributes {gpu.container_module} {
  gpu.module @m {
    gpu.func @none_in_a_loop(%x: f32, %i: index, %c: i1) kernel {
      scf.for %j = %i to %i step %i {
        %a = memref.alloc() : !shared loc("a")
        memref.store %x, %a[%i] : !shared
      }
      gpu.return
    }
  }
}
