find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT DEAL_II_WITH_TRILINOS OR NOT DEAL_II_WITH_TBB)
  message(FATAL_ERROR "ibim needs a deal.II with Trilinos and TBB, such as Debian's libdeal.ii-dev.")
endif()

# deal.II as a target, with Trilinos and TBB behind it. Its own macro would set the optimisation
# level too, and cannot pass anything on to those who link ibim.
if(NOT TARGET ${DEAL_II_TARGET_RELEASE})
  include(${DEAL_II_TARGET_CONFIG})
endif()
add_library(ibim_deal_ii INTERFACE)
target_include_directories(ibim_deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(ibim_deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS})
# These choose the gold linker, which takes a second for deal.II's libraries where GNU ld takes twenty.
separate_arguments(deal_ii_linker_flags NATIVE_COMMAND "${DEAL_II_LINKER_FLAGS}")
target_link_options(ibim_deal_ii INTERFACE ${deal_ii_linker_flags})
if(CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug")
  target_compile_definitions(ibim_deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS_DEBUG})
  target_link_libraries(ibim_deal_ii INTERFACE ${DEAL_II_TARGET_DEBUG})
else()
  target_link_libraries(ibim_deal_ii INTERFACE ${DEAL_II_TARGET_RELEASE})
endif()

find_package(hwy 1.0 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)

if(IBIM_BUILD_IO)
  # The modules are found one by one: VTK's own package file looks for Qt, Java and much else.
  find_path(VTK_INCLUDE_DIR vtkXMLImageDataReader.h PATH_SUFFIXES vtk-9.1 vtk REQUIRED)
  add_library(ibim_vtk INTERFACE)
  target_include_directories(ibim_vtk SYSTEM INTERFACE ${VTK_INCLUDE_DIR})
  foreach(module CommonCore CommonDataModel CommonExecutionModel CommonMath
      IOLegacy IOXML IOXMLParser metaio sys)
    find_library(VTK_${module} NAMES vtk${module}-9.1 vtk${module} REQUIRED)
    target_link_libraries(ibim_vtk INTERFACE ${VTK_${module}})
  endforeach()
  find_library(TEEM_LIBRARY teem REQUIRED)
  find_path(NIFTI_INCLUDE_DIR nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
  find_library(NIFTI_LIBRARY nifti2 REQUIRED)
  find_package(ZLIB REQUIRED)
  find_package(CLI11 2 REQUIRED)
  find_package(nlohmann_json 3 REQUIRED)
endif()

if(IBIM_BUILD_TESTS)
  find_package(GTest REQUIRED)
  find_package(benchmark REQUIRED)
endif()
