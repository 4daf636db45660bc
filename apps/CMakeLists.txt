nimby_layer(apps cli commands)
target_link_libraries(nimby_apps PUBLIC nimby::algorithms PRIVATE "$<BUILD_INTERFACE:CLI11::CLI11>")
# The parser of the command line runs once, and optimising it would take longer to compile than any other file.
set_property(SOURCE cli/parser.cpp PROPERTY COMPILE_OPTIONS -O0)

add_executable(nimby main.cpp)
nimby_compile_settings(nimby)
target_link_libraries(nimby PRIVATE nimby::apps)

if(NIMBY_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
