# Each example checks its own result, so each is a test too.
file(GLOB examples CONFIGURE_DEPENDS *.cc)
foreach(example ${examples})
  get_filename_component(name ${example} NAME_WE)
  add_executable(${name} ${example})
  target_link_libraries(${name} PRIVATE ibim::ibim)
  add_test(NAME Example.${name} COMMAND ${name})
endforeach()
