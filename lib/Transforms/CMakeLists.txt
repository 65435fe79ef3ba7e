add_idealloc_library(Transforms
  Pipeline/DeclareConstants.cpp
  Pipeline/Pipeline.cpp
  Plan/Arenas.cpp
  Plan/BuildReport.cpp
  Plan/CallOrder.cpp
  Plan/Diagnostics.cpp
  Plan/ModulePlan.cpp
  Plan/PerSpace.cpp
  Plan/PlanPass.cpp
  Plan/ReportFiles.cpp
  Plan/Rewrite.cpp)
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
