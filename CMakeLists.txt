cmake_minimum_required(VERSION 3.25)
project(ibim VERSION 0.2.0 LANGUAGES C CXX)

option(IBIM_BUILD_IO "Build the readers and writers and the command, which need VTK" ON)
option(IBIM_BUILD_TESTS "Build the tests, the examples, the benchmarks and the fits" ${PROJECT_IS_TOP_LEVEL})
option(IBIM_BUILD_PYTHON "Build the Python package, which needs pybind11" OFF)
option(IBIM_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(cmake/dependencies.cmake)
include(cmake/unity.cmake)

add_compile_options(-Wall -Wextra $<$<BOOL:${IBIM_WARNINGS_AS_ERRORS}>:-Werror>)
# Inside a project that sets no build type, ibim would be several times slower.
add_compile_options($<$<CONFIG:>:-O3>)

add_subdirectory(source)
if(IBIM_BUILD_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/install.cmake)
if(IBIM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(fits)
endif()
