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
nimby_file_options("support/oracle.cpp;support/exact_program.cpp;support/layer_case.cpp;support/criteria_case.cpp;support/cloud_case.cpp" -O2)
set_property(SOURCE support/main.cpp PROPERTY SKIP_PRECOMPILE_HEADERS ON)

# Each file NAME_test.cpp holds the suite NAME_test.
foreach(file IN LISTS suites)
  cmake_path(GET file STEM suite)
  add_test(NAME ${suite} COMMAND nimby-tests --run_test=${suite})
endforeach()
# The longest start first, so that no core waits for them at the end.
set_tests_properties(several_test dialogue_test branch_and_bound_test structures_test layers_test PROPERTIES COST 100)

# What needs a terminal, a browser, other processes or Python is tested from outside, with pytest.
if(NIMBY_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  # The program without its optional libraries. Only these sources know of them, and here they are compiled again as if
  # none had been found, and take the place of those in the libraries.
  get_property(optional_sources GLOBAL PROPERTY nimby_optional_sources)
  add_executable(nimby-bare ../apps/main.cpp ${optional_sources})
  nimby_compile_settings(nimby-bare)
  target_compile_options(nimby-bare PRIVATE -O0)
  target_link_libraries(nimby-bare PRIVATE nimby::apps)
  set_target_properties(nimby-bare PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

  file(GLOB scripts CONFIGURE_DEPENDS end_to_end/test_*.py)
  foreach(file IN LISTS scripts)
    cmake_path(GET file STEM name)
    add_test(NAME ${name} COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${file})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT NIMBY_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 900)
  endforeach()
endif()

# The examples are built against the installed package by a test. This shows them to the compiler's warnings and to
# clang-tidy.
file(GLOB examples ${PROJECT_SOURCE_DIR}/examples/*/*.cpp)
add_library(nimby-examples OBJECT EXCLUDE_FROM_ALL ${examples} fuzz/readers.cpp released/program.cpp)
nimby_compile_settings(nimby-examples)
target_link_libraries(nimby-examples PRIVATE nimby::nimby)
