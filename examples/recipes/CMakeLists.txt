cmake_minimum_required(VERSION 3.25)
project(recipes LANGUAGES CXX)

find_package(nimby REQUIRED)

foreach(name IN ITEMS recipes library)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE nimby::nimby)
endforeach()
