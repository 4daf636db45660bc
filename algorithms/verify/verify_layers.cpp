#include "nimby/algorithms/verify/verify_layers.hpp"

#include "nimby/algorithms/verify/layer_cover.hpp"

namespace nimby::verification {

using Finding = Verdict::Finding;

double stored_rounding(const Problem& problem) {
    constexpr double through_degrees = 2e-11;
    return 2 * problem.rounding() + (problem.instance().geography() == nullptr ? 0 : through_degrees);
}

Verdict check_site(const Problem& problem, Point site, double tolerance, const RunControl& control) {
    const double reach = tolerance * problem.region().bounds().longer_side() + 4 * stored_rounding(problem);
    const Box around = Box{site, site}.grown(reach).intersection(problem.region().bounds());
    const auto has_room = [&](const Problem& asked) {
        return !around.empty() &&
               (find_uncovered(asked, around, -infinity, 0, control, reach).uncovered || control.stopped());
    };
    if (has_room(problem)) return {};
    if (!has_room(problem.with_only_rules({}))) {
        // Near the tip of a sliver the region is narrower than rounding, and the search finds no site in it.
        if (around.empty() || distance(Metric::l2, problem.region().closest_point(site), site) > reach)
            return {.finding = Finding::outside_region};
        const Problem widened_region = problem.with_region(Region::from_pieces({cell_of(around)}));
        return problem.region().bounds() == around ? Verdict()
                                                   : check_site(widened_region, site, tolerance, control);
    }
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        if (!has_room(problem.with_only_rules({&k, 1})))
            return {.finding = Finding::breaks_rule, .rule = describe(problem, problem.rules()[k])};
    }
    return {.finding = Finding::breaks_rule, .rule = "outside all forbidden areas, which meet there"};
}

Verdict verify_among_layers(const Problem& problem, const Candidate& claim, double tolerance,
                            const RunControl& control) {
    const Problem layered = problem.with_points_as_layer();
    const Point site = claim.location;
    const double rounding = stored_rounding(layered);
    Verdict verdict;
    double level = -infinity;
    if (!std::isnan(site.x)) {
        verdict = check_site(layered, site, tolerance, control);
        if (verdict.finding != Finding::verified) return verdict;
        verdict.value_at_site = scanned_least_distance(layered, site);
        const double most = scanned_least_distance(layered, site, rounding);
        const bool is_honest = claim.value <= most * (1 + tolerance) &&
                               claim.value >= scanned_least_distance(layered, site, -rounding) * (1 - tolerance);
        if (!is_honest) verdict.finding = Finding::wrong_value;
        // No site may beat what the rounding of this one could have hidden.
        level = most * (1 + tolerance / 2);
    }
    const LayerCover cover = find_uncovered(layered, layered.region().bounds(), level, tolerance / 2, control);
    verdict.boxes = cover.cells;
    if (cover.uncovered) verdict.better = {*cover.uncovered, scanned_least_distance(layered, *cover.uncovered)};
    if (verdict.finding == Finding::verified && (verdict.better || control.stopped()))
        verdict.finding = verdict.better ? Finding::not_optimal : Finding::stopped;
    return verdict;
}

}  // namespace nimby::verification
