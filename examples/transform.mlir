// Runs the pass from a transform script: idealloc-opt --transform-interpreter.
module attributes {transform.with_named_sequence} {
  func.func @chain(%in: memref<256xf32>, %out: memref<256xf32>) {
    %a = memref.alloc() : memref<256xf32>
    linalg.exp ins(%in : memref<256xf32>) outs(%a : memref<256xf32>)
    linalg.sqrt ins(%a : memref<256xf32>) outs(%out : memref<256xf32>)
    return
  }

  transform.named_sequence @__transform_main(%root: !transform.any_op) {
    %functions = transform.structured.match ops{["func.func"]} in %root
        : (!transform.any_op) -> !transform.any_op
    %planned = transform.apply_registered_pass "idealloc-plan"
        with options = {"alignment" = 64} to %functions
        : (!transform.any_op) -> !transform.any_op
    transform.yield
  }
}
