nimby_layer(lib support geometry model text tables maps stored load)
nimby_embed(nimby_lib embedded_datasets datasets/*.json)
nimby_optimise_lightly(geometry/buffer.cpp load/*.cpp stored/*.cpp)
nimby_uses_cgal(geometry/triangulation_exact.cpp geometry/triangulation_plain.cpp)
set_property(SOURCE support/version.cpp PROPERTY COMPILE_DEFINITIONS NIMBY_VERSION="${PROJECT_VERSION}"
             NIMBY_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
# Boost 1.74 casts an enumeration in a way that Clang 16 and later reject.
nimby_file_options(geometry/buffer.cpp $<$<CXX_COMPILER_ID:Clang>:-Wno-enum-constexpr-conversion>)
# At -O2, GCC leaves the scans over whole files unvectorised.
nimby_file_options("support/encoding.cpp;support/file.cpp" $<$<CONFIG:Release>:-O3>)
# This parser runs once on a few lines, and optimising it would take long to compile.
nimby_file_options(text/toml.cpp -O0)
nimby_load_at_run_time("maps/gdal.cpp;maps/gdal_filter.cpp;maps/gdal_library.cpp;maps/gdal_raster.cpp;maps/gdal_zip.cpp;maps/geopackage.cpp"
                       GDAL "${GDAL_LIBRARY}" "${GDAL_INCLUDE_DIR}")
nimby_load_at_run_time(maps/projection.cpp PROJ "${PROJ_LIBRARY}" "${PROJ_INCLUDE_DIR}")
nimby_load_at_run_time(support/gzip.cpp ZLIB "${ZLIB_LIBRARY}" "${ZLIB_INCLUDE_DIR}")
target_include_directories(nimby_lib SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR} ${TOML_INCLUDE_DIR})
target_link_libraries(nimby_lib
  PUBLIC fmt::fmt ${GMPXX_LIBRARY} ${GMP_LIBRARY}
  PRIVATE ${MPFR_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS}
          "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen;FastFloat::fast_float;nlohmann_json::nlohmann_json>")
