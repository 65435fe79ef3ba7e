# Finds LLVM 22 or newer, and MLIR if `with_mlir` is true. The build and the
# installed package share this.
# Debian keeps both off CMake's search path.
macro(idealloc_find_llvm with_mlir)
  set(idealloc_hints)
  if(DEFINED ENV{MLIR_DIR} AND NOT MLIR_DIR)
    set(MLIR_DIR "$ENV{MLIR_DIR}" CACHE PATH "MLIR's CMake directory" FORCE)
  endif()
  if(MLIR_DIR)
    list(APPEND idealloc_hints "${MLIR_DIR}/../llvm")
  endif()
  find_program(IDEALLOC_LLVM_CONFIG llvm-config-22)
  mark_as_advanced(IDEALLOC_LLVM_CONFIG)
  if(IDEALLOC_LLVM_CONFIG)
    execute_process(COMMAND "${IDEALLOC_LLVM_CONFIG}" --prefix
      OUTPUT_VARIABLE idealloc_llvm_prefix OUTPUT_STRIP_TRAILING_WHITESPACE)
    list(APPEND idealloc_hints "${idealloc_llvm_prefix}")
  endif()

  # LLVM's package runs checks with the C compiler.
  if(NOT CMAKE_C_COMPILER_LOADED)
    enable_language(C)
  endif()
  # LLVM's package matches only its own minor version. So ask for the one that
  # is tested, unless the user has named an LLVM or a parent project has one.
  set(idealloc_version 22.1)
  if(MLIR_DIR OR LLVM_DIR)
    set(idealloc_version)
  endif()
  find_package(LLVM ${idealloc_version} CONFIG ${ARGN} HINTS ${idealloc_hints})
  if(LLVM_FOUND AND LLVM_VERSION_MAJOR LESS 22)
    message(FATAL_ERROR "idealloc needs LLVM 22 or newer, but ${LLVM_DIR} has "
      "${LLVM_PACKAGE_VERSION}; set MLIR_DIR or LLVM_DIR")
  elseif(LLVM_FOUND AND NOT LLVM_PACKAGE_VERSION MATCHES "^22\\.1")
    message(NOTICE "idealloc is tested with LLVM 22.1; "
      "${LLVM_PACKAGE_VERSION} is untested")
  endif()
  if(${with_mlir} AND LLVM_FOUND)
    find_package(MLIR CONFIG ${ARGN} HINTS "${LLVM_LIBRARY_DIR}/cmake/mlir")
  endif()
endmacro()
