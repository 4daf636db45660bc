nimby_layer(apps cli commands reports studies)
nimby_embed(nimby_apps embedded_papers papers/published.toml papers/*.dialogue)
nimby_embed(nimby_apps embedded_web apps/reports/web/*.html apps/reports/web/*.css apps/reports/web/*.js)
nimby_load_at_run_time(studies/cluster.cpp MPI "${MPI_LIBRARY}" "${MPI_INCLUDE_DIR}")
target_link_libraries(nimby_apps PUBLIC nimby::algorithms PRIVATE "$<BUILD_INTERFACE:CLI11::CLI11;tomlplusplus::tomlplusplus>")
# These parsers run once on a few lines, and optimising them would take long to compile.
set_property(SOURCE cli/parser.cpp studies/toml.cpp PROPERTY COMPILE_OPTIONS -O0)

add_executable(nimby main.cpp)
nimby_compile_settings(nimby)
target_link_libraries(nimby PRIVATE nimby::apps)

if(NIMBY_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
