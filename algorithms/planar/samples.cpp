#include "nimby/algorithms/planar/samples.hpp"
#include "nimby/lib/support/tolerances.hpp"

#include <bit>

namespace nimby {
namespace {

Random random_for(const Box& box, const RunControl& control) {
    std::uint64_t seed = control.seed();
    for (const double side : {box.low.x, box.low.y, box.high.x, box.high.y})
        seed = Random(seed ^ std::bit_cast<std::uint64_t>(side)).bits();
    return Random(seed);
}

/// The distinct positions that divide an interval into equal steps, with both its ends.
std::vector<double> lattice_lines(double low, double high, int steps) {
    std::vector<double> lines;
    lines.reserve(steps + 1);
    for (int k = 0; k < steps; ++k) lines.push_back(std::min(low + (high - low) * k / steps, high));
    lines.push_back(high);
    lines.erase(std::ranges::unique(lines).begin(), lines.end());
    return lines;
}

std::span<const double> lines_between(std::span<const double> lines, double low, double high) {
    return {std::ranges::lower_bound(lines, low), std::ranges::upper_bound(lines, high)};
}

}  // namespace

OptionSpecs sample_options(double fewest) {
    return {
        OptionSpec::integer("samples", "100", "T, the number of sample sites in a box", fewest, 1e6),
        OptionSpec::choice("sampling", "lattice", "a lattice has sqrt(T) steps a side, so 121 sites for T = 100",
                           {"lattice", "random"})};
}

std::vector<Point> lattice_sites(const Patch& patch, std::size_t count) {
    if (count == 0) return {};
    const auto steps = static_cast<int>(std::lround(std::sqrt(count)));
    const std::vector<double> xs = lattice_lines(patch.box().low.x, patch.box().high.x, steps);
    const std::vector<double> ys = lattice_lines(patch.box().low.y, patch.box().high.y, steps);
    std::vector<Point> sites;
    patch.for_each_piece([&](const ConvexCell& piece) {
        const Box extent = bounding_box(piece);
        for (const double x : lines_between(xs, extent.low.x, extent.high.x)) {
            const Box chord = bounding_box(clip(piece, Box{{x, extent.low.y}, {x, extent.high.y}}));
            if (chord.empty()) continue;
            // A site on a slanted edge counts, although rounding may put the edge a hair beside it.
            const double rounding = tolerances::stored_site * extent.resolution();
            for (const double y : lines_between(ys, chord.low.y - rounding, chord.high.y + rounding))
                sites.push_back({x, y});
        }
    });
    if (sites.empty()) return patch.pieces().front();
    // Two pieces share the sites on their common edge.
    std::sort(sites.begin(), sites.end());
    sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
    return sites;
}

std::vector<Point> sample_sites(const Box& square, const Patch& patch, const Options& options,
                                const RunControl& control) {
    const auto count = static_cast<std::size_t>(options.integer("samples"));
    if (options.text("sampling") == "lattice") return lattice_sites(patch, count);
    Random random = random_for(square, control);
    return patch.sample(count, random);
}

Incumbent best_sample(Metric metric, std::span<const DemandPoint> points, const Patch& patch,
                      const Options& options, const RunControl& control) {
    Incumbent best;
    for (const Point site : sample_sites(patch.box(), patch, options, control)) {
        best.offer(site, least_distance(metric, points, site));
        if (control.should_stop()) break;
    }
    return best;
}

}  // namespace nimby
