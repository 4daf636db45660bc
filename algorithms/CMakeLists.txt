nimby_layer(algorithms framework cells maximin minsum verify)
target_link_libraries(nimby_algorithms PUBLIC nimby::lib PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
