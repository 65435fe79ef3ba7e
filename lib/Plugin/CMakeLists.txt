add_library(IdeallocPlugin MODULE Plugin.cpp)
target_compile_definitions(IdeallocPlugin PRIVATE
  IDEALLOC_VERSION="${PROJECT_VERSION}")
set_target_properties(IdeallocPlugin PROPERTIES PREFIX "" SUFFIX ".so")
idealloc_configure_target(IdeallocPlugin)

if(IDEALLOC_SHARED_MLIR)
  target_link_libraries(IdeallocPlugin PRIVATE IdeallocTransforms)
else()
  # A static mlir-opt exports MLIR to its plugins, so take our archives alone.
  add_dependencies(IdeallocPlugin IdeallocTransforms)
  target_include_directories(IdeallocPlugin SYSTEM PRIVATE
    $<TARGET_PROPERTY:IdeallocTransforms,INTERFACE_INCLUDE_DIRECTORIES>)
  foreach(name Transforms Analysis Report Planner)
    target_link_libraries(IdeallocPlugin PRIVATE $<TARGET_FILE:Idealloc${name}>)
  endforeach()
endif()
