#include "nimby/algorithms/several/site_rules.hpp"

namespace nimby::several {
namespace {

/// The share by which a sum over many points may be off, where a limit has one.
constexpr double series_accuracy = 1e-12;

bool is_floor(const Limit& limit) {
    return limit.criterion.form == Criterion::Form::least && limit.is_at_least;
}

Problem for_one_site(const Problem& problem) {
    std::vector<std::size_t> kept;
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        if (problem.rules()[k].kind != Rule::Kind::candidates) kept.push_back(k);
    }
    for (std::size_t k = 0; k < problem.limits().size(); ++k) {
        if (!is_floor(problem.limits()[k])) kept.push_back(problem.rules().size() + k);
    }
    const Problem one = problem.with_siting({});
    return kept.size() == problem.rules().size() + problem.limits().size() ? one : one.with_only_rules(kept);
}

}  // namespace

SiteRules::SiteRules(const Problem& problem, bool needs_clearance, const RunControl& control)
    : problem_(for_one_site(problem)),
      has_clearance_(needs_clearance || std::ranges::any_of(problem.limits(), is_floor)),
      model_(problem_, has_clearance_ ? std::vector{criterion_of(Objective::maximin)} : std::vector<Criterion>(),
             series_accuracy, control) {}

std::optional<Candidate> SiteRules::site_at(Point location, const search::Plane::Cell& cell) const {
    if (!model_.plane().bounds().grown(model_.plane().rounding()).contains(location) ||
        !model_.admits(location, cell))
        return std::nullopt;
    return Candidate{location, has_clearance_ ? clearance().at(location) : infinity};
}

Requirements SiteRules::requirements(const Problem& whole, bool is_dispersion) const {
    Requirements found{whole.siting().count, is_dispersion, whole.gauge().in(std::nullopt), whole.siting().apart,
                       whole.apart_allowance()};
    for (const Limit& limit : whole.limits()) {
        if (is_floor(limit)) found.floor = std::max(found.floor, limit.level);
    }
    if (std::isfinite(found.floor)) found.floor_allowance = clearance().noise(found.floor);
    return found;
}

}  // namespace nimby::several
