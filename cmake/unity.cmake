# Most of the time of a compiler or a lint goes on the headers of deal.II and GoogleTest, so the
# sources of a target under one top folder are read as one. Names that are local to them must differ.
# -DCMAKE_UNITY_BUILD=OFF compiles each on its own, which is quicker after a small change.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # This warning is for headers, and GCC takes an included source for one.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
endif()

function(ibim_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    # Highway reads a file once for each instruction set.
    file(STRINGS ${source} is_vectorised REGEX "HWY_TARGET_INCLUDE")
    if(NOT is_vectorised)
      cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE path)
      string(REGEX MATCH "^[a-z_]+" group ${path})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
