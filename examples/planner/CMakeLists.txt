# The planner alone needs LLVM Support and no MLIR.
cmake_minimum_required(VERSION 3.23)
project(PlannerOnly LANGUAGES CXX)

if(IDEALLOC_SOURCE)
  set(IDEALLOC_ENABLE_MLIR OFF)
  add_subdirectory("${IDEALLOC_SOURCE}" idealloc EXCLUDE_FROM_ALL)
else()
  find_package(Idealloc REQUIRED COMPONENTS Planner)
endif()

add_executable(planner-only Planner.cpp)
target_link_libraries(planner-only PRIVATE Idealloc::Planner)
