#include <bit>

#include "nimby/algorithms/bounds/bounds.hpp"

namespace nimby {

Random random_for(const Box& box, const RunControl& control) {
    std::uint64_t seed = control.seed();
    for (const double side : {box.low.x, box.low.y, box.high.x, box.high.y})
        seed = Random(seed ^ std::bit_cast<std::uint64_t>(side)).bits();
    return Random(seed);
}

Incumbent best_sample(Metric metric, std::span<const DemandPoint> points, const Patch& patch, std::size_t count,
                      const RunControl& control) {
    Random random = random_for(patch.box(), control);
    Incumbent best;
    for (const Point site : patch.sample(count, random)) {
        best.offer(site, least_distance(metric, points, site));
        if (control.should_stop()) break;
    }
    return best;
}

Bound sample_bound() {
    return {.name = "samples",
            .source = "Nadirler 2004, section 3.4.2",
            .summary = "The best of T sample sites.",
            .evaluate =
                [](const BoundQuery& query) {
                    const auto count = static_cast<std::size_t>(query.options.integer("samples"));
                    return best_sample(query.metric, query.points, query.patch, count, query.control).value;
                },
            .kind = Bound::Kind::lower,
            .options = {OptionSpec::integer("samples", "100", "T, the number of sample sites in a box", 1, 1e6)}};
}

}  // namespace nimby
