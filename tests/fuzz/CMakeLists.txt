add_executable(nimby-fuzz readers.cpp)
nimby_compile_settings(nimby-fuzz)
target_link_libraries(nimby-fuzz PRIVATE nimby::algorithms)
target_link_options(nimby-fuzz PRIVATE -fsanitize=fuzzer)
