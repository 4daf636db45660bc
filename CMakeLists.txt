cmake_minimum_required(VERSION 3.25)
project(nimby VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Places one undesirable or semi-desirable facility in the plane")

option(NIMBY_MAPS "Read map files and longitude and latitude, if GDAL and PROJ are found" ON)
option(NIMBY_MPI "Run studies on clusters, if Open MPI is found" ON)
option(NIMBY_TESTS "Build the tests" OFF)
option(NIMBY_BENCHMARKS "Build the benchmarks, which need GEOS" OFF)
option(NIMBY_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(lib)
add_subdirectory(solvers)
add_subdirectory(algorithms)
add_subdirectory(apps)
if(NIMBY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
