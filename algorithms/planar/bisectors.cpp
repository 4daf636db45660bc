#include "nimby/algorithms/planar/bisectors.hpp"

#include "nimby/lib/geometry/rational.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// a's distance less b's. Its sign is exact.
double difference_at(const WeightedPoint& a, const WeightedPoint& b, Point site) {
    const double first = rectilinear_distance(a, site);
    const double second = rectilinear_distance(b, site);
    if (std::abs(first - second) > tolerances::one_distance * (first + second)) return first - second;
    const auto exactly = [&](const WeightedPoint& point) {
        return rectilinear_distance<Rational>({{point.location.x, point.location.y}, point.weight},
                                              {site.x, site.y});
    };
    return Rational(exactly(a) - exactly(b)).get_d();
}

std::vector<double> lines_on(int axis, Point a, Point b, const Box& within) {
    std::vector<double> lines{within.low[axis]};
    for (const double position : {std::min(a[axis], b[axis]), std::max(a[axis], b[axis])}) {
        if (position > lines.back() && position < within.high[axis]) lines.push_back(position);
    }
    lines.push_back(within.high[axis]);
    return lines;
}

}  // namespace

std::vector<ConvexCell> rectilinear_bisector(const WeightedPoint& a, const WeightedPoint& b, const Box& within) {
    const std::vector<double> xs = lines_on(0, a.location, b.location, within);
    const std::vector<double> ys = lines_on(1, a.location, b.location, within);
    std::array<std::array<double, 4>, 4> differences{};
    for (std::size_t i = 0; i < xs.size(); ++i) {
        for (std::size_t j = 0; j < ys.size(); ++j) differences[i][j] = difference_at(a, b, {xs[i], ys[j]});
    }
    std::vector<ConvexCell> parts;
    for (std::size_t i = 1; i < xs.size(); ++i) {
        for (std::size_t j = 1; j < ys.size(); ++j) {
            const auto corners = Box{{xs[i - 1], ys[j - 1]}, {xs[i], ys[j]}}.corners();
            const std::array at{differences[i - 1][j - 1], differences[i][j - 1], differences[i][j],
                                differences[i - 1][j]};
            ConvexCell part;
            for (std::size_t k = 0; k < 4; ++k) {
                const std::size_t next = (k + 1) % 4;
                if (at[k] == 0) {
                    part.push_back(corners[k]);
                } else if (at[next] != 0 && (at[k] < 0) != (at[next] < 0)) {
                    part.push_back(between(corners[k], corners[next], at[k] / (at[k] - at[next])));
                }
            }
            if (!part.empty()) parts.push_back(std::move(part));
        }
    }
    return parts;
}

}  // namespace nimby
