add_idealloc_library(PlannerCAPI Planner.cpp)
target_link_libraries(IdeallocPlannerCAPI PUBLIC IdeallocPlanner)

if(IDEALLOC_ENABLE_MLIR)
  add_idealloc_library(CAPI Passes.cpp)
  target_link_libraries(IdeallocCAPI PUBLIC IdeallocPlannerCAPI IdeallocTransforms)
endif()
