// RUN: idealloc-opt %s --idealloc-plan="arena=global strict" --split-input-file --verify-diagnostics

func.func @returned() -> memref<4xf32> {
  // expected-error @+1 {{an allocation stays, which 'strict' forbids: it is returned; use idealloc-pipeline with out-params}}
  %a = memref.alloc() : memref<4xf32>
  return %a : memref<4xf32>
}

// -----

func.func @dynamic(%n: index) {
  // expected-error @+1 {{or use arena=alloc, or arena=argument}}
  %a = memref.alloc(%n) : memref<?xf32>
  // Nobody asked for this one to be planned.
  %b = memref.alloca() : memref<4xf32>
  return
}

// -----

func.func @many_threads(%n: index) {
  // expected-error @+1 {{each run of this parallel body allocates an arena}}
  scf.forall (%i) in (%n) {
    %a = memref.alloc() : memref<4xf32>
    %b = memref.alloc() : memref<4xf32>
  }
  return
}
