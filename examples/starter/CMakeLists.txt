cmake_minimum_required(VERSION 3.25)
project(starter LANGUAGES CXX)

find_package(nimby REQUIRED)

add_executable(starter main.cpp)
target_link_libraries(starter PRIVATE nimby::nimby)
