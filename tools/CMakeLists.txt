add_subdirectory(idealloc)
if(IDEALLOC_ENABLE_MLIR)
  add_subdirectory(idealloc-opt)
  # For run.sh, which needs the mlir-runner that goes with this build.
  file(WRITE "${PROJECT_BINARY_DIR}/llvm-tools-dir.txt" "${LLVM_TOOLS_BINARY_DIR}")
endif()
