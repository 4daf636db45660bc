# verify comes first, so that it can share no search code with any method.
nimby_layer(algorithms verify framework planar convex search sieve criteria models bounds published frontier several network dimensions spaces decision comparison)
target_sources(nimby_algorithms PRIVATE builtin.cpp solve.cpp)
nimby_uses_cgal(nimby_algorithms published/voronoi/chebyshev_diagram.cpp published/voronoi/euclidean_diagram.cpp)
target_link_libraries(nimby_algorithms PUBLIC nimby::solvers PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
