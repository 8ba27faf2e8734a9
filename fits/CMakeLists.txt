# The measurements behind the main tuned numbers. Run build/fits/ibim_fits to list them.
file(GLOB fit_sources CONFIGURE_DEPENDS *.cc)
add_executable(ibim_fits ${fit_sources})
set_target_properties(ibim_fits PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(ibim_fits PRIVATE . ../source ../tests)
target_link_libraries(ibim_fits PRIVATE ibim)
# The library does most of the work, so more optimisation here would only slow the build.
target_compile_options(ibim_fits PRIVATE -O1)
