#include "nimby/algorithms/criteria/proxy_points.hpp"

#include <numbers>

namespace nimby::general {
namespace {

constexpr std::size_t order = ProxyPoints::order;
using Row = std::array<double, order>;

/// The Chebyshev polynomials T_0, T_1, and so on.
Row chebyshev_at(double place) {
    Row values{1, place};
#pragma GCC unroll 8
    for (std::size_t k = 2; k < order; ++k) values[k] = 2 * place * values[k - 1] - values[k - 2];
    return values;
}

/// The polynomials are orthogonal on their nodes, so the weights follow from the moments by a cosine transform.
ProxyPoints::Run run_of(std::span<const WeightedPoint> points, const Box& box) {
    const Point centre = box.centre();
    const Point half = 0.5 * (box.high - box.low);
    const Point scale{half.x > 0 ? 1 / half.x : 0, half.y > 0 ? 1 / half.y : 0};
    std::array<Row, order> moments{};
    for (const auto& [location, weight] : points) {
        const Row across = chebyshev_at(scale.x * (location.x - centre.x));
        const Row up = chebyshev_at(scale.y * (location.y - centre.y));
#pragma GCC unroll 8
        for (std::size_t a = 0; a < order; ++a) {
#pragma GCC unroll 8
            for (std::size_t b = 0; a + b < order; ++b) moments[a][b] += weight * across[a] * up[b];
        }
    }
    static const auto nodes = [] {
        std::array<Row, order> all{};
        for (std::size_t j = 0; j < order; ++j)
            all[j] = chebyshev_at(std::cos(std::numbers::pi * (static_cast<double>(j) + 0.5) / order));
        return all;
    }();
    ProxyPoints::Run run{box, moments[0][0], 0, {}};
    run.proxies.reserve(order * order);
    for (const Row& across : nodes) {
        Row partial{};
        for (std::size_t a = 0; a < order; ++a) {
            for (std::size_t b = 0; b < order; ++b) partial[b] += (a == 0 ? 1 : 2) * across[a] * moments[a][b];
        }
        for (const Row& up : nodes) {
            double weight = 0;
            for (std::size_t b = 0; b < order; ++b)
                weight += (b == 0 ? 1 : 2) * up[b] * partial[b] / (order * order);
            run.proxies.push_back({centre + Point{half.x * across[1], half.y * up[1]}, weight});
            run.absolute_weight += std::abs(weight);
        }
    }
    return run;
}

}  // namespace

ProxyPoints::ProxyPoints(std::span<const WeightedPoint> points) : points_(points), levels_(1) {
    for (std::size_t first = 0; first < points.size(); first += shortest_run) {
        const auto some = points.subspan(first, std::min(shortest_run, points.size() - first));
        Box box;
        for (const WeightedPoint& point : some) box.include(point.location);
        levels_[0].push_back(run_of(some, box));
    }
    // The proxies of the parts have the moments of their points, so a longer run is made from those.
    while (levels_.back().size() > fan_out) {
        const std::span<const Run> parts = levels_.back();
        std::vector<Run> longer;
        for (std::size_t first = 0; first < parts.size(); first += fan_out) {
            std::vector<WeightedPoint> proxies;
            Box box;
            for (const Run& part : parts.subspan(first, std::min(fan_out, parts.size() - first))) {
                proxies.insert(proxies.end(), part.proxies.begin(), part.proxies.end());
                box.include(part.box);
            }
            longer.push_back(run_of(proxies, box));
        }
        levels_.push_back(std::move(longer));
    }
}

}  // namespace nimby::general
