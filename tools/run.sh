#!/usr/bin/env bash
# usage: tools/run.sh [FILE.mlir]
# Installs what is missing, builds, and plans FILE or a bundled network.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

if (($# > 1)) || [[ ${1:-} == -* ]]; then
  echo "usage: tools/run.sh [FILE.mlir]" >&2
  exit 2
elif (($# == 1)) && [[ ! -f $1 ]]; then
  echo "tools/run.sh: cannot read '$1'" >&2
  exit 2
fi

# shellcheck disable=SC2119 # It needs no more than the usual packages.
install_packages
configure "$root/build"
build "$root/build"
PATH=$root/build/bin:$(cat "$root/build/llvm-tools-dir.txt"):$PATH \
  python3 "$root/tools/demo.py" "$@" -o "$root/build/planned.mlir"
