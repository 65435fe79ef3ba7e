# shellcheck shell=bash
# Shared by run.sh, test.sh and .ci/run: installs packages, and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
packages=(g++ make cmake ninja-build python3 libmlir-22-dev mlir-22-tools
  llvm-22-dev llvm-22-tools)

# Installs what is missing of the packages above and the named ones. With
# MLIR_DIR set, the user has an LLVM of their own and nothing is installed.
install_packages() {
  [[ -z ${MLIR_DIR:-} ]] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Install MLIR 22 and CMake, and set MLIR_DIR." >&2
    return 1
  fi
  local missing=() as_root=() package
  for package in "${packages[@]}" "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing with apt-get: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# usage: configure DIRECTORY [CMAKE FLAGS...]
configure() {
  local directory=$1 flags=()
  shift
  if [[ ! -f $directory/CMakeCache.txt ]] && command -v ninja >/dev/null; then
    flags+=(-G Ninja)
  fi
  [[ -z ${MLIR_DIR:-} ]] || flags+=(-DMLIR_DIR="$MLIR_DIR")
  cmake -S "$root" -B "$directory" --log-level=WARNING "${flags[@]}" "$@"
}

# usage: build DIRECTORY [TARGETS...]
build() {
  local directory=$1
  shift
  cmake --build "$directory" --parallel "$(nproc)" --target "${@:-all}"
}
