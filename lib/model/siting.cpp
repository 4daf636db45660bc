#include "nimby/lib/model/siting.hpp"

#include "nimby/lib/support/text.hpp"

namespace nimby {

const Criterion& dispersion_criterion() {
    static const Criterion dispersion{.name = "dispersion",
                                      .summary = "The least distance between two of several facilities.",
                                      .sense = Criterion::Sense::maximise,
                                      .form = Criterion::Form::spread};
    return dispersion;
}

bool is_dispersion(const Goal& goal) {
    return std::ranges::count(goal.criteria(), Criterion::Form::spread, &Criterion::form) > 0;
}

const Layer* candidate_layer(const Problem& problem) {
    const auto rule = std::ranges::find(problem.rules(), Rule::Kind::candidates, &Rule::kind);
    return rule == problem.rules().end() ? nullptr : &problem.layers()[rule->layer];
}

std::vector<Point> distinct_candidates(const Problem& problem) {
    const Layer* layer = candidate_layer(problem);
    std::vector<Point> points = layer == nullptr ? std::vector<Point>() : layer->features().vertices;
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points;
}

std::optional<NearPlace> candidate_at(const Problem& problem, Point site) {
    const Layer* layer = candidate_layer(problem);
    if (layer == nullptr) return std::nullopt;
    const std::vector<Point>& points = layer->features().vertices;
    const auto k = static_cast<std::size_t>(std::ranges::find(points, site) - points.begin());
    if (k == points.size()) return std::nullopt;
    return NearPlace{layer->position(k), layer->name_of(k), layer->name(), site};
}

NearestSite::NearestSite(std::span<const Point> sites, const Gauge& norm) : norm_(norm) {
    for (const Point site : sites) sites_.emplace_back(site, sites_.size());
    std::ranges::sort(sites_, {}, [](const auto& site) { return site.first.x; });
}

std::pair<double, std::size_t> NearestSite::to(Point town) const {
    std::pair<double, std::size_t> nearest(infinity, 0);
    // No l_p is below the Chebyshev distance, which is far quicker to work out.
    const auto goes_on = [&](const std::pair<Point, std::size_t>& site) {
        const Point offset = site.first - town;
        if (std::abs(offset.x) > nearest.first) return false;
        if (std::abs(offset.y) <= nearest.first) nearest = std::min(nearest, {norm_(offset), site.second});
        return true;
    };
    auto right = std::ranges::partition_point(sites_, [&](const auto& site) { return site.first.x < town.x; });
    auto left = std::make_reverse_iterator(right);
    while (right != sites_.end() || left != sites_.rend()) {
        if (right != sites_.end()) right = goes_on(*right) ? right + 1 : sites_.end();
        if (left != sites_.rend()) left = goes_on(*left) ? left + 1 : sites_.rend();
    }
    return nearest;
}

Problem indexed_for_sites(const Problem& problem) {
    // Building the index takes as long as about so many passes.
    const std::size_t passes = problem.gauge().is_classic() ? 100 : 20;
    constexpr std::size_t few_points = 5000;
    return problem.siting().count > passes && problem.instance().size() > few_points
               ? problem.with_points_as_layer()
               : problem;
}

std::vector<Candidate> rated_sites(const Problem& problem, const Goal& goal, std::span<const Point> sites) {
    const Problem indexed = goal.objective() == Objective::maximin ? indexed_for_sites(problem) : problem;
    std::vector<Candidate> rated;
    for (const Point site : sites)
        rated.push_back({site, goal.objective() == Objective::maximin ? least_distance(indexed, site) : infinity});
    const Gauge norm = problem.gauge().in(std::nullopt);
    for (std::size_t k = 0; k < sites.size() && is_dispersion(goal); ++k) {
        for (std::size_t other = 0; other < sites.size(); ++other) {
            if (other != k) rated[k].value = std::min(rated[k].value, norm(sites[k] - sites[other]));
        }
    }
    if (goal.objective() != Objective::minsum || sites.empty()) return rated;
    const Instance& instance = problem.instance();
    const NearestSite service(sites, problem.service_gauge());
    std::vector<CompensatedSum> costs(sites.size());
    for (std::size_t i = 0; i < instance.size(); ++i) {
        const auto nearest = service.to(instance.location(i));
        costs[nearest.second].add(instance.service_weight(i) * nearest.first);
    }
    for (std::size_t k = 0; k < sites.size(); ++k) rated[k].value = costs[k].value();
    return rated;
}

double joint_value(const Goal& goal, std::span<const Candidate> sites) {
    if (goal.objective() != Objective::minsum) return std::ranges::min(sites, {}, &Candidate::value).value;
    CompensatedSum sum;
    for (const Candidate& site : sites) sum.add(site.value);
    return sum.value();
}

Outcome joint_outcome(const Problem& problem, std::span<const Point> sites) {
    const auto value_in = [&](Objective objective) {
        const Goal goal = Goal::of(criterion_of(objective));
        return joint_value(goal, rated_sites(problem, goal, sites));
    };
    const bool has_towns = problem.instance().size() > 0;
    return {has_towns || !problem.avoided().empty() ? value_in(Objective::maximin) : NAN,
            has_towns ? value_in(Objective::minsum) : NAN};
}

std::string objection_to_several(const Problem& problem, const Goal& goal) {
    if (!problem.has(Trait::several)) return "";
    if (goal.objective() != Objective::maximin && goal.objective() != Objective::minsum && !is_dispersion(goal))
        return fmt::format("places several facilities for maximin, dispersion or minsum, and not for {}",
                           goal.is_mix ? "a mix" : goal.name());
    for (const Limit& limit : problem.limits()) {
        if (!limit.criterion.raster && !(limit.criterion.form == Criterion::Form::least && limit.is_at_least))
            return fmt::format("takes only limits on rasters and maximin>= with several facilities, and not {}",
                               limit.text());
    }
    return "";
}

void require_sound_siting(const Problem& problem, const std::optional<Goal>& goal) {
    const auto [count, apart] = problem.siting();
    if (goal && is_dispersion(*goal) && count < 2)
        refuse("dispersion is the distance between facilities, so it needs --facilities 2 or more");
    if (count < 2) return;
    if (const Layer* layer = candidate_layer(problem)) {
        if (const std::size_t places = distinct_candidates(problem).size(); places < count)
            refuse("--facilities is {}, but {} has only {}", count, in_quotes(layer->name()),
                   counted(places, places < layer->size() ? "distinct candidate" : "candidate"));
    }
    if (goal && goal->objective() == Objective::maximin && apart == 0)
        refuse("--facilities {} with maximin needs --apart, a distance above zero, or all would stand on one spot",
               count);
    if (apart > 0 && apart < 4 * problem.apart_allowance())
        refuse("--apart is {}, which is too small to tell from the rounding of the coordinates", apart);
}

void require_one_free_site(const Problem& problem, std::string_view what) {
    for (const Trait trait : {Trait::several, Trait::candidates}) {
        if (problem.has(trait)) refuse("{} {}", what, objection_to(trait));
    }
}

}  // namespace nimby
