add_idealloc_library(Transforms
  Arenas.cpp
  BuildReport.cpp
  CallOrder.cpp
  DeclareConstants.cpp
  Diagnostics.cpp
  ModulePlan.cpp
  PerSpace.cpp
  Pipeline.cpp
  PlanPass.cpp
  ReportFiles.cpp
  Rewrite.cpp)
add_dependencies(IdeallocTransforms IdeallocPassesIncGen)
target_link_libraries(IdeallocTransforms PUBLIC IdeallocAnalysis IdeallocReport)
idealloc_link_mlir(IdeallocTransforms PUBLIC
  MLIRAnalysis
  MLIRBufferizationPipelines
  MLIRBufferizationTransforms
  MLIRFuncDialect
  MLIRLinalgTransforms
  MLIRPass
  MLIRSCFDialect
  MLIRTransforms)
