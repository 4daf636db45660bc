nimby_layer(algorithms framework bounds boxes cells formulations maximin minsum verify)
nimby_uses_cgal(maximin/voronoi/chebyshev_diagram.cpp maximin/voronoi/euclidean_diagram.cpp)
target_link_libraries(nimby_algorithms PUBLIC nimby::solvers PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
