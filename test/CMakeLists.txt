if(IDEALLOC_BUILD_FUZZER)
  add_executable(idealloc-csv-fuzzer Fuzz/CsvFuzzer.cpp)
  target_link_libraries(idealloc-csv-fuzzer PRIVATE IdeallocReport)
  target_link_options(idealloc-csv-fuzzer PRIVATE -fsanitize=fuzzer)
  idealloc_link_llvm_statically(idealloc-csv-fuzzer)
  idealloc_configure_target(idealloc-csv-fuzzer)
endif()
if(NOT IDEALLOC_BUILD_TESTS)
  return()
endif()

add_subdirectory(Unit)
set(depends idealloc IdeallocTests)

if(IDEALLOC_ENABLE_MLIR)
  add_library(IdeallocCheckedHeap SHARED Support/CheckedHeap.cpp)
  idealloc_configure_target(IdeallocCheckedHeap)

  add_executable(idealloc-faulty-opt Support/FaultyOpt.cpp)
  target_link_libraries(idealloc-faulty-opt PRIVATE IdeallocTransforms)
  idealloc_link_mlir(idealloc-faulty-opt PRIVATE
    MLIROptLib MLIRRegisterAllDialects)
  idealloc_configure_target(idealloc-faulty-opt)

  list(APPEND depends IdeallocCAPI IdeallocCheckedHeap IdeallocPlugin
    idealloc-faulty-opt idealloc-opt)
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)
# Debian has lit beside the tools, and no llvm-lit.
find_program(LLVM_EXTERNAL_LIT NAMES llvm-lit lit NAMES_PER_DIR REQUIRED
  HINTS "${LLVM_TOOLS_BINARY_DIR}")
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)

add_custom_target(check-idealloc
  COMMAND "${Python3_EXECUTABLE}" "${LLVM_EXTERNAL_LIT}" -sv
    --xunit-xml-output "${CMAKE_CURRENT_BINARY_DIR}/results.xml"
    "${CMAKE_CURRENT_BINARY_DIR}"
  DEPENDS ${depends}
  USES_TERMINAL)
