#include "nimby/algorithms/frontier/outcomes.hpp"
#include "nimby/algorithms/planar/convex_chain.hpp"

namespace nimby::general {

Outcome Outcomes::slack(const Outcome& outcome, double share) const {
    const auto part = [&](std::size_t k, double value, double least_unit) {
        return std::abs(share) *
               std::max(gap_ * std::max(std::abs(value), least_unit), 8 * model_->field(k).noise(value));
    };
    return {part(0, outcome.least, least_units_.least), part(1, outcome.total, least_units_.total)};
}

RatedSite Outcomes::worsened(RatedSite site, double share) const {
    const Outcome step = slack(site, share);
    return {{site.least - std::copysign(step.least, share), site.total + std::copysign(step.total, share)},
            site.location};
}

double Outcomes::chord_error(const RatedSite& a, const RatedSite& b) const {
    const ConvexCell chord{a.location, b.location};
    const std::array allowed{slack(a, chord_share), slack(b, chord_share)};
    double error = 0;
    for (const double side : {1, -1}) {
        for (std::size_t k = 0; k < 2 && error < infinity; ++k) {
            const Ceiling ceiling = model_->field(k).ceiling(chord, side * model_->criterion(k).sign());
            const auto excess = [&](const Tangent& plane, const RatedSite& end, const Outcome& unit) {
                const double over = ceiling.height(plane, end.location) - side * (k == 0 ? end.least : -end.total);
                return over > 0 ? over / (k == 0 ? unit.least : unit.total) : 0;
            };
            double least = infinity;
            for (const Tangent& plane : ceiling.planes)
                least = std::min(least, std::max(excess(plane, a, allowed[0]), excess(plane, b, allowed[1])));
            error = std::max(error, least);
        }
    }
    return error;
}

std::vector<RatedSite> efficient_corners(const ConvexCell& polygon, const Ceiling& first, const Ceiling& second) {
    boost::container::small_vector<RatedSite, 32> corners;
    for (const Tangent& plane : first.planes) {
        const ConvexCell facet = facet_of(polygon, first, plane);
        for (const Tangent& other : second.planes) {
            for (const Point vertex : facet_of(facet, second, other)) {
                const RatedSite corner{{first.at(vertex), -second.at(vertex)}, vertex};
                if (std::isfinite(corner.least + corner.total)) corners.push_back(corner);
            }
        }
    }
    return convex_chain({corners.data(), corners.size()});
}

}  // namespace nimby::general
