# `cmake --install`, and `cpack` for a Debian package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ibim)
install(TARGETS ibim EXPORT ibim_targets)
if(IBIM_BUILD_IO)
  install(TARGETS ibim_io EXPORT ibim_targets)
  install(TARGETS ibim_command)
  install(DIRECTORY include/ibim DESTINATION include)
else()
  install(DIRECTORY include/ibim DESTINATION include PATTERN io EXCLUDE)
endif()
install(EXPORT ibim_targets NAMESPACE ibim:: FILE ibim-targets.cmake DESTINATION ${package_folder})
install(FILES README.md TYPE DOC)
install(DIRECTORY doc examples TYPE DOC)

configure_file(cmake/ibim-config.cmake.in ibim-config.cmake @ONLY)
write_basic_package_version_file(ibim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/deal_ii.cmake ${PROJECT_BINARY_DIR}/ibim-config.cmake
  ${PROJECT_BINARY_DIR}/ibim-config-version.cmake DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ibim project")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Integrals and Laplace problems on shapes that have no mesh")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_STRIP_FILES ON)
  # The libraries are static, so a program that links them needs these too. They bring along the
  # shared libraries of the command.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libdeal.ii-dev (>= 9.4), libopenblas-dev, libhwy-dev")
  if(IBIM_BUILD_IO)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
      ", libvtk9-dev, libteem-dev, libnifti2-dev, zlib1g-dev, libpng-dev, libtiff-dev")
  endif()
  include(CPack)
endif()
