#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"

namespace nimby {
namespace {

double optimum_for_inside_points(const BoundQuery& query) {
    const Box& box = query.box;
    std::vector<DemandPoint> inside;
    std::ranges::copy_if(query.points, std::back_inserter(inside), [&](const DemandPoint& point) {
        return box.low.x < point.location.x && point.location.x < box.high.x && box.low.y < point.location.y &&
               point.location.y < box.high.y;
    });
    if (inside.empty()) return infinity;
    const Instance part = Instance::of(inside, query.metric, Region::from_pieces(query.patch.pieces()));
    if (query.metric == Metric::l2 || query.options.text("inside-solver") == "sieve")
        return sieve_maximin(part, query.control.quiet()).bound;
    static const mip::Strategy strategy = mip::strategy_from();
    return maximin_by_mip(part, {strategy}, query.control.quiet()).bound;
}

}  // namespace

Bound inside_points_bound() {
    return {.name = "inside-points",
            .source = "Nadirler 2004, section 3.4.3",
            .summary = "The optimum for the points inside the box alone.",
            .evaluate = optimum_for_inside_points,
            .options = {OptionSpec::choice(
                "inside-solver", "mip", "what finds that optimum; for l2 it is always sieve", {"mip", "sieve"})}};
}

}  // namespace nimby
