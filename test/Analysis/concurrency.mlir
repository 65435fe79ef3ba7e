// Parallel bodies and work in the background.
// RUN: %show-plan %s | FileCheck %s

// CHECK-LABEL: @scf_parallel{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
// CHECK-NEXT: skipped own: it is the only buffer inside 'scf.parallel', whose body may run in parallel
func.func @scf_parallel(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  scf.parallel (%j) = (%i) to (%i) step (%i) {
    %own = memref.alloc() : memref<4xf32> loc("own")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %own[%i] : memref<4xf32>
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @scf_forall{{$}}
// CHECK-NEXT: arena 96, lives 3, conflicts [a-b a-threads b-threads]
// CHECK-NEXT: arena 16, lives 1
func.func @scf_forall(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  scf.forall (%j) in (4) {
    %own = memref.alloc() : memref<4xf32> loc("own")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %own[%i] : memref<4xf32>
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @affine_parallel{{$}}
// CHECK-NEXT: arena 96, lives 3, conflicts [a-b a-threads b-threads]
// CHECK-NEXT: arena 16, lives 1
func.func @affine_parallel(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  affine.parallel (%j) = (0) to (4) {
    %own = memref.alloc() : memref<4xf32> loc("own")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %own[%i] : memref<4xf32>
    memref.store %x, %b[%i] : memref<4xf32>
  }
  return
}

// -----

// CHECK-LABEL: @omp_parallel{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
// CHECK-NEXT: skipped own: it is the only buffer inside 'omp.parallel', whose body may run in parallel
func.func @omp_parallel(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  omp.parallel {
    %own = memref.alloc() : memref<4xf32> loc("own")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %own[%i] : memref<4xf32>
    memref.store %x, %b[%i] : memref<4xf32>
    omp.terminator
  }
  return
}

// -----

// CHECK-LABEL: @gpu_launch{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
// CHECK-NEXT: skipped own: it is inside 'gpu.launch', whose body may run in parallel
func.func @gpu_launch(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %b = memref.alloc() : memref<4xf32> loc("b")
  gpu.launch blocks(%bx, %by, %bz) in (%gx = %i, %gy = %i, %gz = %i)
      threads(%tx, %ty, %tz) in (%sx = %i, %sy = %i, %sz = %i) {
    %own = memref.alloc() : memref<4xf32> loc("own")
    memref.store %x, %a[%i] : memref<4xf32>
    memref.store %x, %own[%i] : memref<4xf32>
    memref.store %x, %b[%i] : memref<4xf32>
    gpu.terminator
  }
  return
}

// -----

// CHECK-LABEL: @omp_task_with_no_barrier{{$}}
// CHECK-NEXT: skipped a: it is used inside 'omp.task'
func.func @omp_task_with_no_barrier(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  omp.task {
    memref.store %x, %a[%i] : memref<4xf32>
    omp.terminator
  }
  return
}

// -----

// CHECK-LABEL: @until_the_await{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @until_the_await(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t = async.execute {
    memref.store %x, %a[%i] : memref<4xf32>
    async.yield
  }
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  async.await %t : !async.token
  return
}

// -----

// CHECK-LABEL: @not_after_the_await{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @not_after_the_await(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t = async.execute {
    memref.store %x, %a[%i] : memref<4xf32>
    async.yield
  }
  async.await %t : !async.token
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @awaited_through_a_dependent{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @awaited_through_a_dependent(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t = async.execute {
    memref.store %x, %a[%i] : memref<4xf32>
    async.yield
  }
  %u = async.execute [%t] {
    async.yield
  }
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  async.await %u : !async.token
  return
}

// -----

// CHECK-LABEL: @never_awaited{{$}}
// CHECK-NEXT: skipped a: it is used asynchronously by 'async.execute', and no wait is certain to follow
func.func @never_awaited(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t = async.execute {
    memref.store %x, %a[%i] : memref<4xf32>
    async.yield
  }
  return
}

// -----

// CHECK-LABEL: @awaited_in_one_branch{{$}}
// CHECK-NEXT: skipped a: it is used asynchronously by 'async.execute', and no wait is certain to follow
func.func @awaited_in_one_branch(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t = async.execute {
    memref.store %x, %a[%i] : memref<4xf32>
    async.yield
  }
  scf.if %c {
    async.await %t : !async.token
  }
  return
}

// -----

// CHECK-LABEL: @group_awaited_after_a_loop{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
// CHECK-NEXT: skipped own: it is carried into the next trip
func.func @group_awaited_after_a_loop(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %g = async.create_group %i : !async.group
  affine.for %j = 0 to 4 {
    %own = memref.alloc() : memref<4xf32> loc("own")
    %t = async.execute {
      memref.store %x, %a[%i] : memref<4xf32>
      memref.store %x, %own[%i] : memref<4xf32>
      async.yield
    }
    %rank = async.add_to_group %t, %g : !async.token
  }
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  async.await_all %g
  return
}

// -----

// CHECK-LABEL: @dma{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @dma(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %far = memref.alloca() : memref<4xf32, 1>
  %tag = memref.alloca() : memref<1xi32>
  memref.dma_start %far[%i], %a[%i], %i, %tag[%i] : memref<4xf32, 1>, memref<4xf32>, memref<1xi32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.dma_wait %tag[%i], %i : memref<1xi32>
  return
}

// -----

// CHECK-LABEL: @dma_ends{{$}}
// CHECK-NEXT: arena 16, lives 2, conflicts []
func.func @dma_ends(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %far = memref.alloca() : memref<4xf32, 1>
  %tag = memref.alloca() : memref<1xi32>
  memref.dma_start %far[%i], %a[%i], %i, %tag[%i] : memref<4xf32, 1>, memref<4xf32>, memref<1xi32>
  memref.dma_wait %tag[%i], %i : memref<1xi32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  return
}

// -----

// CHECK-LABEL: @dma_with_no_wait{{$}}
// CHECK-NEXT: skipped a: it is used asynchronously by 'memref.dma_start', and no wait is certain to follow
func.func @dma_with_no_wait(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %far = memref.alloca() : memref<4xf32, 1>
  %tag = memref.alloca() : memref<1xi32>
  memref.dma_start %far[%i], %a[%i], %i, %tag[%i] : memref<4xf32, 1>, memref<4xf32>, memref<1xi32>
  return
}

// -----

// CHECK-LABEL: @dmas_that_share_a_tag{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @dmas_that_share_a_tag(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %far = memref.alloca() : memref<4xf32, 1>
  %tag = memref.alloca() : memref<1xi32>
  memref.dma_start %far[%i], %far[%i], %i, %tag[%i] : memref<4xf32, 1>, memref<4xf32, 1>, memref<1xi32>
  memref.dma_start %far[%i], %a[%i], %i, %tag[%i] : memref<4xf32, 1>, memref<4xf32>, memref<1xi32>
  memref.dma_wait %tag[%i], %i : memref<1xi32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  memref.dma_wait %tag[%i], %i : memref<1xi32>
  return
}

// -----

// CHECK-LABEL: @affine_dma{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @affine_dma(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %far = memref.alloca() : memref<4xf32, 1>
  %tag = memref.alloca() : memref<1xi32>
  affine.dma_start %far[0], %a[0], %tag[0], %i : memref<4xf32, 1>, memref<4xf32>, memref<1xi32>
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  affine.dma_wait %tag[0], %i : memref<1xi32>
  return
}

// -----

// CHECK-LABEL: @gpu_async{{$}}
// CHECK-NEXT: arena 32, lives 2, conflicts [a-b]
func.func @gpu_async(%x: f32, %i: index, %c: i1) {
  %a = memref.alloc() : memref<4xf32> loc("a")
  %t0 = gpu.wait async
  %t1 = gpu.memset async [%t0] %a, %x : memref<4xf32>, f32
  %t2 = gpu.wait async [%t1]
  %b = memref.alloc() : memref<4xf32> loc("b")
  memref.store %x, %b[%i] : memref<4xf32>
  gpu.wait [%t2]
  return
}
