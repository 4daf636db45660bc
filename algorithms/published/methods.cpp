#include "nimby/algorithms/published/methods.hpp"

namespace nimby {

Incumbent first_incumbent(const Instance& instance) {
    const ConvexCell& piece = instance.region().pieces().front();
    Incumbent best;
    for (const Point vertex : std::span(piece).first(std::min<std::size_t>(piece.size(), 4)))
        best.offer(vertex, least_distance(instance, vertex));
    return best;
}

double crude_bound(const Instance& instance) {
    return kernels::corner_bound(instance.metric(), instance.protected_columns(), instance.region().bounds())
        .value;
}

}  // namespace nimby
