include(GoogleTest)

set(folders base geometry quadrature summation potentials laplace)
if(IBIM_BUILD_IO)
  list(APPEND folders io cli)
endif()
list(TRANSFORM folders APPEND /*.cc)
file(GLOB test_sources CONFIGURE_DEPENDS ${folders})

add_executable(ibim_tests ${test_sources})
target_include_directories(ibim_tests PRIVATE . ../source ../examples)
target_link_libraries(ibim_tests PRIVATE ibim GTest::gmock GTest::gtest_main)
if(IBIM_BUILD_IO)
  target_link_libraries(ibim_tests PRIVATE ibim_cli ibim_vtk nlohmann_json::nlohmann_json)
endif()
# The library does the tests' work. Their own code compiles three times faster unoptimised.
target_compile_options(ibim_tests PRIVATE -O0)
gtest_discover_tests(ibim_tests DISCOVERY_TIMEOUT 60 PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1)

file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cc)
add_executable(ibim_benchmarks ${benchmark_sources})
target_include_directories(ibim_benchmarks PRIVATE . ../source)
target_link_libraries(ibim_benchmarks PRIVATE ibim benchmark::benchmark)
