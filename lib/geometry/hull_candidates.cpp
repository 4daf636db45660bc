#include "nimby/lib/geometry/hull_candidates.hpp"

#include <numeric>

#include "nimby/lib/geometry/predicates.hpp"

namespace nimby {
namespace {

/// The polygon of the extreme points in `directions` directions, among every `stride`th point.
ConvexCell fence_around(const kernels::Columns& points, std::size_t stride, int directions, const Box& bounds) {
    std::vector<Point> extremes;
    for (int k = 0; k < directions; ++k) {
        const double angle = 2 * M_PI * k / directions;
        const Point direction{std::cos(angle) * bounds.height(), std::sin(angle) * bounds.width()};
        Point best = points.point(0);
        for (std::size_t i = stride; i < points.size; i += stride) {
            if (dot(direction, points.point(i) - best) > 0) best = points.point(i);
        }
        extremes.push_back(best);
    }
    return convex_hull(std::move(extremes));
}

std::vector<std::uint32_t> outside(const kernels::Columns& points, const ConvexCell& fence, const Box& bounds) {
    std::vector<std::uint32_t> kept;
    if (fence.size() < 3) {
        kept.resize(points.size);
        std::iota(kept.begin(), kept.end(), 0U);
        return kept;
    }
    std::array<std::uint32_t, 4096> selected{};
    for (std::size_t first = 0; first < points.size; first += selected.size()) {
        const auto block = points.slice(first, std::min(selected.size(), points.size - first));
        const std::size_t count = kernels::select_outside(block, fence, 64 * bounds.resolution(), selected.data());
        for (std::size_t k = 0; k < count; ++k) kept.push_back(static_cast<std::uint32_t>(first + selected[k]));
    }
    return kept;
}

}  // namespace

std::vector<std::uint32_t> hull_candidates(const kernels::Columns& points, const Box& bounds) {
    const std::size_t stride = points.size / 2048 + 1;
    const auto first_round = outside(points, fence_around(points, stride, 8, bounds), bounds);
    std::vector<double> x;
    std::vector<double> y;
    for (const std::uint32_t i : first_round) {
        x.push_back(points.x[i]);
        y.push_back(points.y[i]);
    }
    const kernels::Columns rest{x.data(), y.data(), nullptr, x.size()};
    auto second_round = outside(rest, fence_around(rest, rest.size / 8192 + 1, 24, bounds), bounds);
    for (std::uint32_t& i : second_round) i = first_round[i];
    return second_round;
}

}  // namespace nimby
