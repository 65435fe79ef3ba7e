add_executable(idealloc-opt idealloc-opt.cpp)
target_link_libraries(idealloc-opt PRIVATE IdeallocTransforms)
target_compile_definitions(idealloc-opt PRIVATE
  IDEALLOC_VERSION="${PROJECT_VERSION}")
idealloc_link_mlir(idealloc-opt PRIVATE
  MLIROptLib
  MLIRRegisterAllDialects
  MLIRRegisterAllExtensions
  MLIRRegisterAllPasses)
idealloc_configure_target(idealloc-opt)
