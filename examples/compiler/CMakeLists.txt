# A compiler outside idealloc's tree. By default it uses the installed package.
cmake_minimum_required(VERSION 3.23)
project(TinyCompiler LANGUAGES C CXX)

if(IDEALLOC_URL)
  include(FetchContent)
  FetchContent_Declare(Idealloc GIT_REPOSITORY "${IDEALLOC_URL}" GIT_TAG HEAD)
  FetchContent_MakeAvailable(Idealloc)
else()
  find_package(Idealloc REQUIRED)
endif()

add_executable(tiny-compiler Compiler.cpp)
target_link_libraries(tiny-compiler PRIVATE Idealloc::Transforms)

add_executable(tiny-steps Steps.cpp)
target_link_libraries(tiny-steps PRIVATE Idealloc::Transforms)

add_executable(tiny-c-compiler compiler.c)
target_link_libraries(tiny-c-compiler PRIVATE Idealloc::CAPI)
