include(GoogleTest)

set(folders base geometry quadrature summation potentials laplace)
if(IBIM_BUILD_IO)
  list(APPEND folders io cli)
endif()
list(TRANSFORM folders APPEND /*.cc)
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS ${folders})

add_executable(ibim_tests ${test_sources})
set_target_properties(ibim_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 12)
target_link_libraries(ibim_tests PRIVATE GTest::gtest_main)
gtest_discover_tests(ibim_tests DISCOVERY_TIMEOUT 60)

# These run on several ranks at once. The variables let Open MPI do so as root, and on few cores.
find_program(MPIEXEC mpiexec REQUIRED)
file(GLOB parallel_sources CONFIGURE_DEPENDS parallel/*.cc)
if(NOT IBIM_BUILD_IO)
  list(FILTER parallel_sources EXCLUDE REGEX "/command.cc$")
endif()
add_executable(ibim_parallel_tests ${parallel_sources})
set(launched)
foreach(n_ranks 2 3)
  add_test(NAME Ranks.${n_ranks} COMMAND ${MPIEXEC} -n ${n_ranks} $<TARGET_FILE:ibim_parallel_tests>)
  list(APPEND launched Ranks.${n_ranks})
endforeach()
foreach(n_ranks 4 5)
  add_test(NAME Ranks.${n_ranks} COMMAND ${MPIEXEC} -n ${n_ranks} $<TARGET_FILE:ibim_parallel_tests>
    --gtest_filter=LikeSerial.*)
  list(APPEND launched Ranks.${n_ranks})
endforeach()
if(IBIM_BUILD_IO)
  add_test(NAME Ranks.TheCommandPrintsOnce COMMAND ${MPIEXEC} -n 2 $<TARGET_FILE:ibim_command> --version)
  set_tests_properties(Ranks.TheCommandPrintsOnce PROPERTIES PASS_REGULAR_EXPRESSION "^ibim [0-9.]+\n$")
  list(APPEND launched Ranks.TheCommandPrintsOnce)
endif()
if(IBIM_BUILD_PYTHON)
  add_test(NAME Python COMMAND ${Python_EXECUTABLE} -B -m pytest -q WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(Python PROPERTIES ENVIRONMENT_MODIFICATION
    "PYTHONPATH=set:${PROJECT_BINARY_DIR}/python;IBIM_COMMAND=set:$<TARGET_FILE:ibim_command>")
  list(APPEND launched Python)
endif()
set_tests_properties(${launched} PROPERTIES TIMEOUT 300 PROCESSORS 2 ENVIRONMENT
  "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1")

foreach(target ibim_tests ibim_parallel_tests)
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD_CODE_BEFORE_INCLUDE "#include \"expectations.h\"")
  target_include_directories(${target} PRIVATE . ../source ../examples)
  target_link_libraries(${target} PRIVATE ibim GTest::gmock)
  if(IBIM_BUILD_IO)
    # The tests write files with VTK's own writers, and read ibim's with its readers.
    ibim_find_vtk(vtk_writers CommonExecutionModel CommonMath IOLegacy IOXML)
    target_include_directories(${target} SYSTEM PRIVATE ${VTK_INCLUDE_DIR})
    target_link_libraries(${target} PRIVATE ibim_cli ${vtk_libraries} ${vtk_writers}
      ZLIB::ZLIB PNG::PNG TIFF::TIFF nlohmann_json::nlohmann_json)
  endif()
  # The library does the tests' work. Their own code compiles three times faster unoptimised.
  target_compile_options(${target} PRIVATE -O0)
endforeach()

file(GLOB benchmark_sources CONFIGURE_DEPENDS benchmarks/*.cc)
if(NOT IBIM_BUILD_IO)
  list(FILTER benchmark_sources EXCLUDE REGEX "/files.cc$")
endif()
add_executable(ibim_benchmarks ${benchmark_sources})
target_include_directories(ibim_benchmarks PRIVATE . ../source ../examples)
target_link_libraries(ibim_benchmarks PRIVATE ibim benchmark::benchmark $<TARGET_NAME_IF_EXISTS:ibim_io>)

# A program of its own, since what it tests is the state of a whole process.
add_executable(ibim_host_tests host/host.cc)
target_include_directories(ibim_host_tests PRIVATE . ../source)
target_link_libraries(ibim_host_tests PRIVATE ibim GTest::gmock)
target_compile_options(ibim_host_tests PRIVATE -O0)
add_test(NAME Host.WithoutMpi COMMAND ibim_host_tests)
add_test(NAME Host.WithMpi COMMAND ibim_host_tests --mpi)


# What has been released, in a program that sees only the public headers and the command's entry.
file(GLOB release_sources CONFIGURE_DEPENDS release/*.cc)
if(NOT IBIM_BUILD_IO)
  list(FILTER release_sources EXCLUDE REGEX "/(io|command).cc$")
endif()
add_executable(ibim_release_tests ${release_sources})
target_include_directories(ibim_release_tests PRIVATE .)
target_link_libraries(ibim_release_tests PRIVATE ibim GTest::gmock GTest::gtest_main)
if(IBIM_BUILD_IO)
  target_compile_definitions(ibim_release_tests PRIVATE IBIM_WITH_IO)
  target_link_libraries(ibim_release_tests PRIVATE ibim_cli nlohmann_json::nlohmann_json)
endif()
target_compile_options(ibim_release_tests PRIVATE -O0)
add_test(NAME Release COMMAND ibim_release_tests)
set_tests_properties(Release PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1)

# libFuzzer needs the parsers compiled for it, which only Clang can do. See .ci/sanitize.
if(IBIM_BUILD_IO)
  set(parsers base/formulas/expression base/formulas/formula_parser base/interrupts base/machine
    parallel/communicator geometry/domain
    geometry/unstructured/cell_mesh io/content io/files io/number_* io/to_number io/words
    io/images/* io/meshes/* io/molecules/parse_pqr io/tables/* io/volumes/* io/vtk/*)
  list(TRANSFORM parsers REPLACE ".+" "../source/\\0.cc")
  file(GLOB parser_sources CONFIGURE_DEPENDS ${parsers})
  add_executable(ibim_fuzzer EXCLUDE_FROM_ALL fuzz/parsers.cc ${parser_sources})
  set_target_properties(ibim_fuzzer PROPERTIES UNITY_BUILD OFF)
  target_include_directories(ibim_fuzzer PRIVATE . ../include ../source)
  target_include_directories(ibim_fuzzer SYSTEM PRIVATE ${VTK_INCLUDE_DIR} ${NIFTI_INCLUDE_DIR})
  target_link_libraries(ibim_fuzzer PRIVATE ibim::deal_ii
    ${vtk_libraries} ${TEEM_LIBRARY} ${NIFTI_LIBRARY} ZLIB::ZLIB PNG::PNG TIFF::TIFF)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    target_compile_options(ibim_fuzzer PRIVATE -fsanitize=fuzzer)
    target_link_options(ibim_fuzzer PRIVATE -fsanitize=fuzzer)
  endif()
endif()
