nimby_layer(solvers lp mip mps)
nimby_inline_fully(lp/*.cpp mip/*.cpp mip/*/*.cpp)
target_link_libraries(nimby_solvers PUBLIC nimby::lib PRIVATE "$<BUILD_INTERFACE:Boost::headers>")
