find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)

# The build folder's python/ is a place to import the package from.
set(package ${PROJECT_BINARY_DIR}/python/nimby)
file(GLOB files CONFIGURE_DEPENDS nimby/*.py nimby/*.pyi nimby/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file IN LISTS files)
  configure_file(${file} ${package}/ COPYONLY)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python_add_library(nimby_python MODULE WITH_SOABI ${sources})
nimby_compile_settings(nimby_python)
nimby_file_options(native/instances.cpp $<$<CONFIG:Release>:-O3>)
target_link_libraries(nimby_python PRIVATE nimby::apps pybind11::headers)
# Nothing but the module's entry point is exported, so that our CGAL and fmt cannot meet another module's.
target_link_options(nimby_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(nimby_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden)
