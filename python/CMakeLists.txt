# The package `ibim`, laid out under python/ of the build tree so that it can be imported there.
file(GLOB binding_sources CONFIGURE_DEPENDS ../source/python/*.cc)
Python_add_library(ibim_python MODULE WITH_SOABI ${binding_sources})
set_target_properties(ibim_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY $<1:${CMAKE_CURRENT_BINARY_DIR}/ibim>
  CXX_VISIBILITY_PRESET hidden INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(ibim_python PRIVATE ../source)
target_compile_definitions(ibim_python PRIVATE IBIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(ibim_python PRIVATE ibim_io pybind11::headers)
# The library does the work. The bindings compile in half the time with less optimisation.
target_compile_options(ibim_python PRIVATE -O1)
# Its symbols stay inside the module, and are called as directly as in a program.
target_link_options(ibim_python PRIVATE LINKER:--exclude-libs,ALL)
install(TARGETS ibim_python DESTINATION ibim COMPONENT python EXCLUDE_FROM_ALL)

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/ibim)
file(GLOB package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ibim/*.py* ibim/py.typed)
foreach(file ${package_files})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
endforeach()
