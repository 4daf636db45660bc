nimby_layer(solvers lp mip mps)
target_link_libraries(nimby_solvers PUBLIC nimby::lib PRIVATE "$<BUILD_INTERFACE:Boost::headers>")
