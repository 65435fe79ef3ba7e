#!/usr/bin/env bash
# Compiles ../network.mlir and main.c into ./network, which never calls malloc.
# idealloc-opt and LLVM 22's tools must be on PATH.
set -euo pipefail
here=$(dirname "$0")

idealloc-opt "$here/../network.mlir" -o planned.mlir \
  --idealloc-pipeline="out-params arena=argument report=plan.json"
mlir-opt planned.mlir --convert-linalg-to-loops --expand-strided-metadata \
  --lower-affine --convert-scf-to-cf --finalize-memref-to-llvm \
  --convert-func-to-llvm=use-bare-ptr-memref-call-conv --convert-to-llvm \
  --reconcile-unrealized-casts |
  mlir-translate --mlir-to-llvmir |
  llc -O2 -filetype=obj -relocation-model=pic -o network.o

arena() {
  python3 -c "import json; print(json.load(open('plan.json'))['arenas'][0]['$1'])"
}
"${CC:-cc}" "$here/main.c" network.o -o network \
  -DARENA_SIZE="$(arena size)" -DARENA_ALIGNMENT="$(arena alignment)"
