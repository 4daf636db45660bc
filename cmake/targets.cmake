# The settings of every target of ours. Contraction into fused multiply-adds is off, so that all processors
# compute the same bits. Without errno, the compiler takes several square roots at once.
function(nimby_compile_settings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wno-overlength-strings -Wshadow -Wno-missing-field-initializers
                         -ffp-contract=off -fno-math-errno -fno-semantic-interposition)
  # A project that fetches nimby may have no build type, and would get it unoptimised.
  target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
  # GCC 12 sees overlaps in every std::string concatenation (its bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  target_include_directories(${target} SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
  target_compile_definitions(${target} PRIVATE CGAL_USE_GMPXX CGAL_DISABLE_ROUNDING_MATH_CHECK
                             $<$<BOOL:${NIMBY_CHECK_INVARIANTS}>:NIMBY_CHECK_INVARIANTS>)
endfunction()

# Makes the present folder visible to a target and its users as <nimby/FOLDER/...>. Each layer has an include
# path of its own, so an include that points the wrong way does not compile.
function(nimby_expose_folder target)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${root}/nimby)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/nimby/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# The library nimby::NAME, from every source file under the listed folders. A folder includes only itself and those
# listed before it, which tests/end_to_end/test_layout.py checks.
function(nimby_layer name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_library(nimby_${name} STATIC ${sources})
  add_library(nimby::${name} ALIAS nimby_${name})
  set_target_properties(nimby_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(nimby_${name} PUBLIC cxx_std_20)
  nimby_compile_settings(nimby_${name})
  if(NIMBY_JOIN_SOURCES)
    # By the end of the folder's CMakeLists.txt, each file has its own options.
    cmake_language(EVAL CODE "cmake_language(DEFER CALL nimby_join_sources nimby_${name})")
  endif()
  nimby_expose_folder(nimby_${name})
  nimby_forward_headers(nimby_${name} ${name})
  # Parsing these again for each small file would be a third of the whole build. All layers share one copy.
  if(NOT TARGET nimby_headers)
    file(CONFIGURE OUTPUT headers.cpp CONTENT "")
    add_library(nimby_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/headers.cpp)
    nimby_compile_settings(nimby_headers)
    nimby_expose_folder(nimby_headers)
    target_link_libraries(nimby_headers PRIVATE fmt::fmt)
    target_precompile_headers(nimby_headers PRIVATE <algorithm> <atomic> <chrono> <cmath> <deque> <filesystem> <functional>
                              <map> <memory> <numeric> <optional> <span> <string> <variant> <vector> <fmt/format.h>
                              [["nimby/lib/model/problem.hpp"]] [["nimby/lib/model/result.hpp"]]
                              [["nimby/lib/model/run_control.hpp"]])
  endif()
  target_precompile_headers(nimby_${name} REUSE_FROM nimby_headers)
endfunction()

# Compiler options for a list of files, which then cannot use their target's precompiled header.
function(nimby_file_options files)
  set_property(SOURCE ${files} APPEND PROPERTY COMPILE_OPTIONS ${ARGN})
  set_property(SOURCE ${files} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# For the files that use CGAL's interval arithmetic, which switches the rounding mode.
function(nimby_uses_cgal)
  nimby_file_options("${ARGN}" -frounding-math)
endfunction()

# For the files that match these patterns, in which no search runs. Optimising them fully would take half as long again.
function(nimby_optimise_lightly)
  file(GLOB files ${ARGN})
  set_property(SOURCE ${files} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()

# For the files that match these patterns, which hold the inner loops. GCC stops inlining once a group of joined sources
# has grown by 40%, which makes them up to a third slower. It takes that limit from the precompiled header if there is one,
# whatever the command line says, so these files do without.
function(nimby_inline_fully)
  if(NIMBY_JOIN_SOURCES AND CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    file(GLOB files ${ARGN})
    nimby_file_options("${files}" --param=inline-unit-growth=150)
  endif()
endfunction()

# Compiles the files that match the patterns into a target, as the function nimby::FUNCTION().
function(nimby_embed target function)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE patterns)
  file(GLOB files CONFIGURE_DEPENDS ${patterns})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFUNCTION=${function} "-DFILES=${files}"
            -DOUTPUT=${output} -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

# If a library was found, lets a list of source files see its headers, and its soname as NIMBY_NAME_LIBRARY.
function(nimby_load_at_run_time source name library headers)
  list(TRANSFORM source PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
  set_property(GLOBAL APPEND PROPERTY nimby_optional_sources ${paths})
  if(NOT library OR NOT headers)
    message(STATUS "nimby is built without ${name}")
    return()
  endif()
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE facts)
  if(facts MATCHES "SONAME +([^\n]+)")
    set(library ${CMAKE_MATCH_1})
  endif()
  set_property(SOURCE ${source} APPEND PROPERTY COMPILE_DEFINITIONS NIMBY_${name}_LIBRARY="${library}")
  if(NOT headers IN_LIST CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
    set_property(SOURCE ${source} APPEND PROPERTY COMPILE_OPTIONS -isystem${headers})
  endif()
endfunction()
