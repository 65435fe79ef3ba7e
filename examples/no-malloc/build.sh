#!/usr/bin/env bash
# usage: build.sh [NETWORK.mlir [RAM BYTES [SHRINK]]]
# Builds an int8 network's @forward for the host, and for a Cortex-M4 by way of
# LLVM and of C. Runs all three, and fails unless they print the same.
# idealloc-opt, LLVM 22's tools, arm-none-eabi-gcc and QEMU must be on PATH.
set -euo pipefail
here=$(dirname "$0")
network=${1:-$here/network.mlir} ram=${2:-8192} shrink=${3:-max}

idealloc-opt "$network" -o planned.mlir \
  --idealloc-pipeline="arena=global io-in-arena strict shrink=$shrink"

# The host runs the network as it was written, with nothing shrunk.
mkdir -p host llvm c
idealloc-opt "$network" --idealloc-pipeline="arena=global io-in-arena" \
  --idealloc-to-llvm="bare-pointers header=host/network.h" |
  mlir-translate --mlir-to-llvmir |
  llc -O2 -filetype=obj -relocation-model=pic -o host/network.o
"${CC:-cc}" -Ihost "$here/main.c" "$here/host.c" host/network.o -o host/network
host/network | tee host/output.txt

idealloc-opt planned.mlir \
  --idealloc-to-llvm="index-bitwidth=32 bare-pointers header=llvm/network.h" |
  mlir-translate --mlir-to-llvmir |
  opt -O2 -mtriple=thumbv7em-none-eabi -mcpu=cortex-m4 |
  llc -O2 -mcpu=cortex-m4 -mattr=-fpregs -filetype=obj -o llvm/network.o

gcc=(arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -std=c11 -O2 -Wall -Werror)
idealloc-opt planned.mlir --idealloc-to-emitc="header=c/network.h" |
  mlir-translate --mlir-to-cpp -o c/network.c
"${gcc[@]}" -c c/network.c -o c/network.o

for way in llvm c; do
  "${gcc[@]}" -I"$way" "$here/main.c" "$here/board.c" "$way/network.o" \
    -nostartfiles -Wl,-z,noexecstack,--defsym=ramSize="$ram" \
    -T "$here/board.ld" -o "$way/network.elf"
  timeout 120 qemu-system-arm -M mps2-an386 -display none -serial none \
    -monitor none -chardev "file,id=console,path=$way/output.txt" \
    -semihosting-config enable=on,chardev=console -kernel "$way/network.elf"
  cmp host/output.txt "$way/output.txt"
  read -r text data bss _ < <(arm-none-eabi-size "$way/network.elf" | tail -1)
  echo "by way of $way: the same, in $((data + bss)) bytes of RAM" \
    "and $((text + data)) of flash"
done
