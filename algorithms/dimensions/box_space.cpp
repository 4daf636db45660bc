#include "nimby/algorithms/dimensions/box_space.hpp"

#include <numeric>

#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/solvers/lp/polytope.hpp"

namespace nimby::dimensions {

BoxSpace::BoxSpace(const Cloud& cloud) : dimensions_(cloud.dimensions()) {
    Polytope region = lp::bounded(cloud.region());
    std::ranges::copy(region.low, bounds_.low.begin());
    std::ranges::copy(region.high, bounds_.high.begin());
    rows_ = std::move(region.rows);
    rounding_ = tolerances::computed_site * epsilon *
                std::max({length_between(Metric::linf, bounds_.low, {}),
                          length_between(Metric::linf, bounds_.high, {}), limits::least_coordinate});
}

double BoxSpace::allowance() const {
    constexpr double share_of_size = 1e-12;
    return 2 * rounding_ + share_of_size * bounds_.side(bounds_.longest_axis());
}

bool BoxSpace::narrow(const Cell& cell) const {
    return std::ranges::all_of(rows_, [&](const Polytope::Row& row) {
        double least = 0;
        for (std::size_t axis = 0; axis < dimensions_; ++axis)
            least += row.factors[axis] * (row.factors[axis] > 0 ? cell.low[axis] : cell.high[axis]);
        return least <= row.limit + rounding_;
    });
}

std::vector<BoxSpace::Cell> BoxSpace::split(const Cell& cell) const {
    const std::size_t longest = cell.longest_axis();
    if (cell.side(longest) <= rounding_ / 4) return {};
    const bool has_cut =
        cell.cut_axis && cell.cut > cell.low[*cell.cut_axis] && cell.cut < cell.high[*cell.cut_axis];
    const std::size_t axis = has_cut ? cell.cut_axis.value_or(longest) : longest;
    std::vector<Cell> parts(2, {cell, cell.depth + 1});
    parts[0].high[axis] = parts[1].low[axis] = has_cut ? cell.cut : (cell.low[axis] + cell.high[axis]) / 2;
    return parts;
}

bool BoxSpace::admits(const Vector& site) const {
    return std::ranges::all_of(rows_, [&](const Polytope::Row& row) {
        return std::inner_product(row.factors.begin(), row.factors.end(), site.begin(), 0.0) <=
               row.limit + allowance();
    });
}

Vector BoxSpace::any_site() const {
    const HighestPoint found = highest_point(*this, bounds_, std::array{Hyperplane()});
    if (!found.site) refuse("the region is empty: no site obeys all its inequalities");
    return *found.site;
}

Result BoxSpace::result_at(Status status, const Vector& site, double value, double bound,
                           Counters counters) const {
    Result result{
        status, {site[0], site[1]}, value, status == Status::optimal ? value : bound, std::move(counters)};
    result.coordinates.assign(site.begin(), site.begin() + static_cast<std::ptrdiff_t>(dimensions_));
    return result;
}

double length_between(Metric metric, const Vector& a, const Vector& b) {
    double total = 0;
    for (std::size_t axis = 0; axis < a.size(); ++axis) total = with_difference(metric, total, a[axis] - b[axis]);
    return length_from_total(metric, total);
}

Hyperplane tangent_at(Metric metric, const Vector& point, double weight, const Vector& site,
                      const Vector& centre) {
    const double length = length_between(metric, site, point);
    Hyperplane plane;
    for (std::size_t axis = 0; axis < point.size() && length > 0; ++axis) {
        const double away = site[axis] - point[axis];
        if (away == 0 || (metric == Metric::linf && std::abs(away) < length)) continue;
        plane.gradient[axis] = metric == Metric::l2 ? weight * away / length : std::copysign(weight, away);
        // A norm's tangent passes through its own point.
        plane.value += plane.gradient[axis] * (centre[axis] - point[axis]);
        if (metric == Metric::linf) break;
    }
    return plane;
}

Vector point_of(const Cloud& cloud, std::size_t i) {
    Vector point{};
    for (std::size_t axis = 0; axis < cloud.dimensions(); ++axis) point[axis] = cloud.column(axis)[i];
    return point;
}

}  // namespace nimby::dimensions
