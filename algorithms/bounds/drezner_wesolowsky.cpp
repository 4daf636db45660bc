#include "nimby/algorithms/bounds/bounds.hpp"

namespace nimby {

Bound drezner_wesolowsky_bound() {
    return {"drezner-wesolowsky", "Drezner and Wesolowsky 1983",
            "The least distance from a point to its farthest vertex.", [](const BoundQuery& query) {
                if (query.patch.fills_box()) return least_farthest(query.metric, query.points, query.box);
                return least_farthest_vertex(query.metric, query.points, vertices_for_bounds(query.patch)).value;
            }};
}

}  // namespace nimby
