#include "nimby/algorithms/bounds/bounds.hpp"

namespace nimby {

BindingPoint vertex_bound_in(const VertexQuery& query) {
    BindingPoint least{};
    for (std::size_t k = 0; k < query.features(); ++k) {
        if (const double farthest = std::ranges::max(query.of_feature(k)); k == 0 || farthest < least.value) {
            least.value = farthest;
            least.index = k;
        }
    }
    return least;
}

Bound drezner_wesolowsky_bound() {
    return {.name = "drezner-wesolowsky",
            .source = "Drezner and Wesolowsky 1983",
            .summary = "The least distance from a point to its farthest vertex.",
            .evaluate =
                [](const BoundQuery& query) {
                    if (query.patch.fills_box()) return corner_bound(query.metric, query.points, query.box);
                    return vertex_bound(query.metric, query.points, vertices_for_bounds(query.patch)).value;
                },
            .from_vertices = [](const VertexQuery& query) { return vertex_bound_in(query).value; }};
}

}  // namespace nimby
