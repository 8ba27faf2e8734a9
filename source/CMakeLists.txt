file(GLOB core_sources CONFIGURE_DEPENDS
  base/*.cc geometry/*.cc quadrature/*.cc summation/*.cc potentials/*.cc laplace/*.cc)
add_library(ibim ${core_sources})
add_library(ibim::ibim ALIAS ibim)
target_compile_features(ibim PUBLIC cxx_std_17)
target_include_directories(ibim PUBLIC ../include PRIVATE .)
target_link_libraries(ibim PUBLIC ibim_deal_ii PRIVATE hwy::hwy PkgConfig::FFTW)
# The vector code keeps vectors in structs, which rules out those whose size is not fixed.
target_compile_definitions(ibim PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_compile_options(ibim PRIVATE -fno-math-errno -ffp-contract=fast)
