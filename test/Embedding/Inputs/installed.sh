# shellcheck shell=bash
"$CPACK" --config "$BUILD/CPackConfig.cmake" -B archive >&2
mkdir prefix
tar -xf archive/*.tar.gz -C prefix --strip-components=1
run_examples -DCMAKE_PREFIX_PATH="$PWD/prefix"

plugin=$(find "$PWD/prefix" -name IdeallocPlugin.so)
mlir-opt --load-pass-plugin="$plugin" --idealloc-pipeline network.mlir
prefix/bin/idealloc-opt --idealloc-pipeline network.mlir
prefix/bin/idealloc --version

# Nothing that is installed may lead back to the build tree or the checkout.
if { llvm-readelf -d "$plugin" prefix/bin/* && find prefix -name '*.cmake' -exec cat {} +; } |
  grep -F -e "$BUILD" -e "$SOURCE/" >&2; then
  exit 1
fi
