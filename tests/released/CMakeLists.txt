cmake_minimum_required(VERSION 3.25)
project(released LANGUAGES CXX)
find_package(nimby 0.1 REQUIRED)

# One file that includes every released header by the path that it was released under.
file(STRINGS headers.txt headers)
list(TRANSFORM headers REPLACE ".+" "#include <\\0>\n")
file(WRITE ${PROJECT_BINARY_DIR}/headers.cpp ${headers})

add_executable(released program.cpp ${PROJECT_BINARY_DIR}/headers.cpp)
target_link_libraries(released PRIVATE nimby::nimby)
