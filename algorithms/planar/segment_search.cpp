#include "nimby/algorithms/planar/segment_search.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

void search_segment(Metric metric, Point from, Point to, const NearestPoint& nearest, Incumbent& best,
                    const RunControl& control) {
    struct Stop {
        Point site;
        WeightedPoint nearest;
    };
    const auto away = [&](const WeightedPoint& point, Point site) {
        return point.weight * distance(metric, point.location, site);
    };
    const auto stop_at = [&](Point site) {
        const Stop stop{site, nearest(site)};
        best.offer(site, away(stop.nearest, site));
        return stop;
    };
    Stop left = stop_at(from);
    for (std::vector<Stop> ahead{stop_at(to)}; !ahead.empty() && !control.should_stop();) {
        const Stop right = ahead.back();
        if (std::min(away(left.nearest, right.site), away(right.nearest, left.site)) > best.value) {
            Point low = left.site;
            Point high = right.site;
            for (int step = 0; step < 60; ++step) {
                const Point middle = 0.5 * (low + high);
                (away(left.nearest, middle) <= away(right.nearest, middle) ? low : high) = middle;
            }
            const auto ceiling = [&](Point site) {
                return std::min(away(left.nearest, site), away(right.nearest, site));
            };
            const Point summit = ceiling(low) >= ceiling(high) ? low : high;
            if (ceiling(summit) > best.value) {
                const Stop middle = stop_at(summit);
                if (away(middle.nearest, summit) < ceiling(summit) * (1 - tolerances::two_distances)) {
                    ahead.push_back(middle);
                    continue;
                }
            }
        }
        left = right;
        ahead.pop_back();
    }
}

NearestPoint nearest_among(Metric metric, std::span<const DemandPoint> points) {
    DemandTable table;
    for (const DemandPoint& point : points) table.add(point);
    return [metric, table = std::move(table)](Point site) {
        const kernels::Columns columns{table.x.data(), table.y.data(), table.weight.data(), table.size()};
        const std::size_t i = kernels::corner_bound(metric, columns, {site, site}).index;
        return WeightedPoint{columns.point(i), columns.weight_at(i)};
    };
}

}  // namespace nimby
