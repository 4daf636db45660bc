find_package(Boost 1.74 REQUIRED COMPONENTS unit_test_framework)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
file(GLOB_RECURSE suites CONFIGURE_DEPENDS *_test.cpp)
add_executable(nimby-tests ${support} ${suites})
nimby_compile_settings(nimby-tests)
nimby_expose_folder(nimby-tests)
target_link_libraries(nimby-tests PRIVATE nimby::apps Boost::unit_test_framework)
target_precompile_headers(nimby-tests PRIVATE support/testing.hpp)
# The suites only call the library, and compile in a third of the time without optimisation.
target_compile_options(nimby-tests PRIVATE -O0)
set_property(SOURCE support/oracle.cpp PROPERTY COMPILE_OPTIONS -O2)
set_property(SOURCE support/oracle.cpp support/main.cpp PROPERTY SKIP_PRECOMPILE_HEADERS ON)

# Each file NAME_test.cpp holds the suite NAME_test.
foreach(file IN LISTS suites)
  cmake_path(GET file STEM suite)
  add_test(NAME ${suite} COMMAND nimby-tests --run_test=${suite})
endforeach()
