# find_package(nimby) gives the target nimby::nimby, which is all of the library, and one target for each layer:
# nimby::lib, nimby::solvers, nimby::algorithms and nimby::apps.
include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/nimby-targets.cmake)
if(NOT TARGET nimby::nimby)
  add_library(nimby::nimby INTERFACE IMPORTED)
  target_link_libraries(nimby::nimby INTERFACE nimby::apps)
endif()
