nimby_layer(algorithms framework planar convex search sieve models bounds published frontier decision verify comparison)
target_sources(nimby_algorithms PRIVATE builtin.cpp solve.cpp)
nimby_uses_cgal(published/voronoi/chebyshev_diagram.cpp published/voronoi/euclidean_diagram.cpp)
target_link_libraries(nimby_algorithms PUBLIC nimby::solvers PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
