# deal.II as the target ibim::deal_ii, with Trilinos and TBB behind it, both for building ibim and
# for those who find it installed. deal.II's own macro would set the optimisation level too, and
# cannot pass anything on to those who link ibim.
find_package(deal.II 9.4 REQUIRED HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT DEAL_II_WITH_TRILINOS OR NOT DEAL_II_WITH_TBB OR NOT DEAL_II_WITH_MPI)
  message(FATAL_ERROR
    "ibim needs a deal.II with MPI, Trilinos and TBB, such as Debian's libdeal.ii-dev.")
endif()

if(NOT TARGET ibim::deal_ii)
  add_library(ibim::deal_ii INTERFACE IMPORTED GLOBAL)
  target_include_directories(ibim::deal_ii INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(ibim::deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS})
  # These choose the gold linker, which takes a second for deal.II's libraries where GNU ld takes twenty.
  separate_arguments(ibim_linker_flags NATIVE_COMMAND "${DEAL_II_LINKER_FLAGS}")
  target_link_options(ibim::deal_ii INTERFACE ${ibim_linker_flags})
  # The same choice as deal_ii_setup_target() makes, since a program must not load both libraries.
  if(CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug")
    target_compile_definitions(ibim::deal_ii INTERFACE ${DEAL_II_USER_DEFINITIONS_DEBUG})
    target_link_libraries(ibim::deal_ii INTERFACE ${DEAL_II_LIBRARIES_DEBUG})
  else()
    target_link_libraries(ibim::deal_ii INTERFACE ${DEAL_II_LIBRARIES_RELEASE})
  endif()
endif()
