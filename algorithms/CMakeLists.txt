nimby_layer(algorithms framework bounds boxes cells formulations maximin minsum verify)
target_link_libraries(nimby_algorithms PUBLIC nimby::solvers PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
