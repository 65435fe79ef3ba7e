add_idealloc_library(Analysis
  AliasGraph.cpp
  Callees.cpp
  Candidates.cpp
  Completion.cpp
  Frees.cpp
  Lifetimes.cpp
  Overwrites.cpp
  Sizes.cpp
  Timeline.cpp
  Uses.cpp)
target_link_libraries(IdeallocAnalysis PUBLIC IdeallocPlanner)
idealloc_link_mlir(IdeallocAnalysis PUBLIC
  MLIRAffineDialect
  MLIRArithDialect
  MLIRAsyncDialect
  MLIRBufferizationDialect
  MLIRGPUDialect
  MLIRLinalgDialect
  MLIRMemRefDialect
  MLIRValueBoundsOpInterface)
