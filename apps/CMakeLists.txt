nimby_layer(apps reports studies cli commands)
nimby_embed(nimby_apps embedded_papers papers/*/published.toml papers/*/*.dialogue papers/*/*.json)
nimby_embed(nimby_apps embedded_web apps/reports/web/*.html apps/reports/web/*.css apps/reports/web/*.js)
nimby_load_at_run_time(studies/cluster.cpp MPI "${MPI_LIBRARY}" "${MPI_INCLUDE_DIR}")
target_link_libraries(nimby_apps PUBLIC nimby::algorithms PRIVATE "$<BUILD_INTERFACE:CLI11::CLI11>")
nimby_optimise_lightly(cli/*.cpp commands/*.cpp reports/*.cpp studies/*.cpp)

add_library(nimby::nimby ALIAS nimby_apps)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/nimby.hpp ${CMAKE_CURRENT_BINARY_DIR}/include/nimby/nimby.hpp SYMBOLIC)

add_executable(nimby main.cpp)
nimby_compile_settings(nimby)
target_link_libraries(nimby PRIVATE nimby::apps)

# Loading the C++ runtime takes longer than solving a small problem.
include(CheckLinkerFlag)
check_linker_flag(CXX -static-libstdc++ has_static_runtime)
if(has_static_runtime AND CMAKE_BUILD_TYPE STREQUAL Release)
  target_sources(nimby PRIVATE fmt_runtime.cpp)
  target_link_options(nimby PRIVATE -static-libstdc++ -static-libgcc LINKER:--as-needed)
endif()

if(NIMBY_PYTHON)
  add_subdirectory(python)
endif()
if(NIMBY_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
