#!/usr/bin/env bash
# usage: tools/test.sh [CMAKE FLAGS...]
# Installs what is missing, builds, and runs every test.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages libgtest-dev git chromium clang-22 gcc-arm-none-eabi \
  libnewlib-arm-none-eabi qemu-system-arm
configure "$root/build" -DIDEALLOC_BUILD_TESTS=ON "$@"
build "$root/build" all
build "$root/build" check-idealloc
