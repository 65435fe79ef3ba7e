// RUN: idealloc-opt %{source}/examples/transform.mlir --transform-interpreter | FileCheck %s
// CHECK: func @chain{{.*}}idealloc.arenas = [{alignment = 64

// RUN: idealloc-opt --version | FileCheck %s --check-prefix=VERSION
// VERSION: {{^idealloc [0-9.]+$}}
