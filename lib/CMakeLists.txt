nimby_layer(lib support geometry model io)
nimby_embed(nimby_lib embedded_datasets datasets/*.json)
nimby_uses_cgal(geometry/triangulation_exact.cpp geometry/triangulation_plain.cpp)
set_property(SOURCE support/version.cpp PROPERTY COMPILE_DEFINITIONS NIMBY_VERSION="${PROJECT_VERSION}"
             NIMBY_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
# At -O2, GCC leaves the scans over whole files unvectorised.
set_property(SOURCE io/encoding.cpp io/file.cpp PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
target_include_directories(nimby_lib SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(nimby_lib
  PUBLIC fmt::fmt ${GMPXX_LIBRARY} ${GMP_LIBRARY}
  PRIVATE ${MPFR_LIBRARY} TBB::tbb
          "$<BUILD_INTERFACE:Boost::headers;FastFloat::fast_float;nlohmann_json::nlohmann_json>")
