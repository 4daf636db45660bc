nimby_layer(algorithms framework biobjective bounds boxes cells decision formulations maximin minsum verify workbench)
nimby_uses_cgal(maximin/voronoi/chebyshev_diagram.cpp maximin/voronoi/euclidean_diagram.cpp)
target_link_libraries(nimby_algorithms PUBLIC nimby::solvers PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
