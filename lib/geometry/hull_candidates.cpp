#include "nimby/lib/geometry/hull_candidates.hpp"

#include <numeric>

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/support/parallel.hpp"
#include "nimby/lib/support/tolerances.hpp"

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

std::vector<std::uint32_t> outside(const kernels::Columns& points, const ConvexCell& fence, const Box& bounds,
                                   int threads) {
    std::vector<std::uint32_t> kept;
    if (fence.size() < 3) {
        kept.resize(points.size);
        std::iota(kept.begin(), kept.end(), 0U);
        return kept;
    }
    constexpr std::size_t share = 1U << 18U;
    std::vector<std::vector<std::uint32_t>> parts(points.size / share + 1);
    parallel_for(parts.size(), threads, [&](std::size_t part) {
        std::array<std::uint32_t, 4096> selected{};
        const std::size_t end = std::min(points.size, (part + 1) * share);
        for (std::size_t first = part * share; first < end; first += selected.size()) {
            const auto block = points.slice(first, std::min(selected.size(), end - first));
            const std::size_t count = kernels::select_outside(
                block, fence, tolerances::recomputed_site * bounds.resolution(), selected.data());
            for (std::size_t k = 0; k < count; ++k)
                parts[part].push_back(static_cast<std::uint32_t>(first + selected[k]));
        }
    });
    for (const auto& part : parts) kept.insert(kept.end(), part.begin(), part.end());
    return kept;
}

}  // namespace

std::vector<std::uint32_t> hull_candidates(const kernels::Columns& points, const Box& bounds, int threads) {
    // A larger sample gives a wider fence, and leaves less for the second round, which one thread collects.
    const std::size_t stride = std::min<std::size_t>(points.size / 2048 + 1, 512);
    const auto first_round = outside(points, fence_around(points, stride, 8, bounds), bounds, threads);
    std::vector<double> x;
    std::vector<double> y;
    for (const std::uint32_t i : first_round) {
        x.push_back(points.x[i]);
        y.push_back(points.y[i]);
    }
    const kernels::Columns rest{x.data(), y.data(), nullptr, x.size()};
    auto second_round = outside(rest, fence_around(rest, rest.size / 8192 + 1, 24, bounds), bounds, threads);
    for (std::uint32_t& i : second_round) i = first_round[i];
    return second_round;
}

}  // namespace nimby
