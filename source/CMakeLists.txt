set(folders base parallel geometry quadrature kernels summation near_field potentials solver
  integrals laplace)
list(TRANSFORM folders APPEND /*.cc)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS ${folders})
add_library(ibim ${core_sources})
add_library(ibim::ibim ALIAS ibim)
ibim_group_by_folder(ibim)
target_compile_features(ibim PUBLIC cxx_std_17)
target_include_directories(ibim PRIVATE .
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(ibim PUBLIC ibim::deal_ii PRIVATE hwy::hwy)
set_source_files_properties(geometry/cloud/local_fit.cc geometry/faces/charts/motions.cc
  geometry/unstructured/cell_interpolation.cc
  PROPERTIES COMPILE_OPTIONS -isystem${EIGEN3_INCLUDE_DIR})
# The vector code keeps vectors in structs, which rules out those whose size is not fixed.
target_compile_definitions(ibim PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_compile_options(ibim PRIVATE -fno-math-errno -ffp-contract=fast)

if(IBIM_BUILD_IO)
  file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS io/*.cc)
  add_library(ibim_io ${io_sources})
  add_library(ibim::io ALIAS ibim_io)
  ibim_group_by_folder(ibim_io)
  target_include_directories(ibim_io PRIVATE .)
  target_include_directories(ibim_io SYSTEM PRIVATE ${VTK_INCLUDE_DIR} ${NIFTI_INCLUDE_DIR})
  set_target_properties(ibim_io PROPERTIES EXPORT_NAME io)
  target_link_libraries(ibim_io PUBLIC ibim
    PRIVATE ${vtk_libraries} ${TEEM_LIBRARY} ${NIFTI_LIBRARY} ZLIB::ZLIB PNG::PNG TIFF::TIFF)

  # The command is a library and a main(), so that the tests can run it in their own process.
  file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
  list(FILTER cli_sources EXCLUDE REGEX "/main.cc$")
  add_library(ibim_cli STATIC ${cli_sources})
  ibim_group_by_folder(ibim_cli)
  target_include_directories(ibim_cli PUBLIC .)
  target_compile_definitions(ibim_cli PRIVATE IBIM_VERSION="${PROJECT_VERSION}")
  target_link_libraries(ibim_cli PUBLIC ibim_io PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

  add_executable(ibim_command cli/main.cc)
  target_link_libraries(ibim_command PRIVATE ibim_cli)
  set_target_properties(ibim_command PROPERTIES
    OUTPUT_NAME ibim RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    INSTALL_RPATH_USE_LINK_PATH ON)
endif()
