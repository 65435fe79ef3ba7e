#!/usr/bin/env bash
# usage: outside.sh SCRIPT SOURCE BUILD CMAKE CPACK LLVM_DIR
# Runs SCRIPT in a temporary directory that holds a copy of the examples.
set -euo pipefail
export SOURCE=$2 BUILD=$3 CMAKE=$4 CPACK=$5
llvm_dir=$6
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$SOURCE/examples/." "$work"
cd "$work"

# Builds the two examples with the given CMake flags, and runs them.
run_examples() {
  for example in compiler planner; do
    "$CMAKE" -S $example -B $example/build -DLLVM_DIR="$llvm_dir" "$@" >&2
    "$CMAKE" --build $example/build --parallel 2 >&2
  done
  compiler/build/tiny-compiler compiler/program.mlir
  compiler/build/tiny-steps chain.mlir
  compiler/build/tiny-c-compiler
  planner/build/planner-only
}

# shellcheck source=/dev/null
source "$1"
