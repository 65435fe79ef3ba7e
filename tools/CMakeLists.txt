add_subdirectory(idealloc)
if(IDEALLOC_ENABLE_MLIR)
  add_subdirectory(idealloc-opt)
endif()
