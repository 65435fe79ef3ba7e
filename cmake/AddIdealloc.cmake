# Settings that every target of the project shares.

# mlir-opt links the shared libraries where they exist. Linking the archives
# instead would give a plugin a second MLIR.
set(IDEALLOC_LLVM_SUPPORT LLVMSupport)
if(LLVM_LINK_LLVM_DYLIB)
  set(IDEALLOC_LLVM_SUPPORT
    "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:IDEALLOC_STATIC_LLVM>>>:LLVM>")
endif()
set(IDEALLOC_SHARED_MLIR OFF)
if(LLVM_LINK_LLVM_DYLIB AND TARGET MLIR)
  set(IDEALLOC_SHARED_MLIR ON)
endif()

# Loading all of libLLVM takes longer than planning most files, so an executable
# with no MLIR in it takes the archives. It names their files, since their
# targets bring in compression and solver libraries that need not be installed.
function(idealloc_link_llvm_statically target)
  if(LLVM_LINK_LLVM_DYLIB)
    find_package(Threads REQUIRED)
    set_target_properties(${target} PROPERTIES IDEALLOC_STATIC_LLVM ON)
    target_link_libraries(${target} PRIVATE IdeallocPlanner
      $<TARGET_FILE:LLVMSupport> $<TARGET_FILE:LLVMDemangle>
      Threads::Threads ${CMAKE_DL_LIBS})
  endif()
endfunction()

# Links the named MLIR libraries, or the shared library that holds them all.
function(idealloc_link_mlir target visibility)
  if(IDEALLOC_SHARED_MLIR)
    target_link_libraries(${target} ${visibility} MLIR LLVM)
  else()
    target_link_libraries(${target} ${visibility} ${ARGN})
  endif()
  target_include_directories(${target} SYSTEM ${visibility}
    "$<BUILD_INTERFACE:${MLIR_INCLUDE_DIRS}>")
endfunction()

function(idealloc_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wno-unused-parameter -fno-exceptions -ffp-contract=off
    $<$<NOT:$<BOOL:${LLVM_ENABLE_RTTI}>>:-fno-rtti>
    $<$<BOOL:${IDEALLOC_WERROR}>:-Werror>)
  # Clang reports a deprecated call inside libstdc++ 12's std::stable_sort.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
  endif()
  if(IDEALLOC_SANITIZERS)
    target_compile_options(${target} PRIVATE
      -fsanitize=${IDEALLOC_SANITIZERS} -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=${IDEALLOC_SANITIZERS})
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  endif()
  if(IDEALLOC_BUILD_FUZZER)
    target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 17
    CXX_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    INSTALL_RPATH_USE_LINK_PATH ON
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin"
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib"
    ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
endfunction()

# Adds the static library Idealloc<name>, which users link as Idealloc::<name>.
function(add_idealloc_library name)
  set(target Idealloc${name})
  add_library(${target} STATIC ${ARGN})
  add_library(Idealloc::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(${target} PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/lib")
  target_include_directories(${target} SYSTEM PUBLIC
    "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>"
    "$<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS}>")
  idealloc_configure_target(${target})
endfunction()
