# verify comes first, so that it can share no search code with any method.
nimby_layer(algorithms verify framework planar convex search sieve criteria models bounds published frontier several network dimensions spaces decision comparison)
target_sources(nimby_algorithms PRIVATE builtin.cpp solve.cpp)
nimby_optimise_lightly(builtin.cpp solve.cpp comparison/*.cpp decision/*.cpp framework/*.cpp)
nimby_inline_fully(sieve/*.cpp criteria/*.cpp frontier/cheapest_path.cpp frontier/envelope.cpp
                   frontier/rectilinear_frontier.cpp frontier/tracer.cpp)
nimby_uses_cgal(published/voronoi/chebyshev_diagram.cpp published/voronoi/euclidean_diagram.cpp)
target_link_libraries(nimby_algorithms PUBLIC nimby::solvers PRIVATE "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen>")
