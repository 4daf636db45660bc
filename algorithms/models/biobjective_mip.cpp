#include "nimby/algorithms/models/biobjective_mip.hpp"

#include "nimby/algorithms/models/tolerances.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"

namespace nimby {

BiobjectiveMip::BiobjectiveMip(Instance instance, ModelSettings settings, const RunControl& control)
    : instance_(std::move(instance)),
      problem_(instance_, RectilinearProblem::Points::all),
      settings_(std::move(settings)),
      control_(control.quiet()) {}

std::optional<RatedSite> BiobjectiveMip::minimise(const Goal& goal) {
    std::optional<RatedSite> best;
    mip::Strategy strategy = settings_.strategy;
    for (const ConvexCell& piece : problem_.region.pieces()) {
        if (control_.should_stop()) break;
        SiteModel built = SiteModel::biobjective(problem_.points, piece, settings_.big_m);
        goal(built);
        const mip::Solution solution = mip::solve(built.model, strategy, control_);
        add_to(counters, solution.counters);
        ++counters["mips"];
        if (solution.status != Status::optimal && solution.status != Status::infeasible) status_ = solution.status;
        if (!solution.values) continue;
        strategy.cutoff = solution.objective;
        const Point site = problem_.restored(built.site(*solution.values));
        best = {{least_distance(instance_, site), total_distance(instance_, site)}, site};
    }
    return best;
}

std::optional<RatedSite> BiobjectiveMip::cheapest_from(double level) {
    const Point corner = instance_.region().bounds().low;
    const double reach = instance_.region().bounds().longer_side();
    const Outcome usual{
        least_distance(instance_, corner) + reach * instance_.least_weight() + tolerances::least_length,
        std::max(total_distance(instance_, corner), total_distance(instance_, corner + Point{reach, reach})) +
            tolerances::least_length};
    const auto cheapest = minimise([&](SiteModel& built) {
        built.model.columns[built.least_column].bounds.lower =
            std::max(level, 0.0) * (1 - model_tolerances::level) / built.least_unit;
        built.model.columns[built.total_column].cost = 100 * built.total_unit / usual.total;
    });
    if (!cheapest) return std::nullopt;
    const auto farthest = minimise([&](SiteModel& built) {
        built.model.columns[built.least_column].bounds.lower =
            cheapest->least * (1 - model_tolerances::level) / built.least_unit;
        built.model.columns[built.least_column].cost = -100 * built.least_unit / usual.least;
        built.model.columns[built.total_column].bounds.upper =
            cheapest->total * (1 + model_tolerances::cost) / built.total_unit;
    });
    return farthest && farthest->least > cheapest->least + model_tolerances::least_level_gain * usual.least
               ? farthest
               : cheapest;
}

std::optional<std::array<RatedSite, 2>> BiobjectiveMip::extremes(double greatest_level) {
    const auto cheapest = cheapest_from(0);
    const auto farthest = cheapest_from(greatest_level * (1 - model_tolerances::level));
    if (!cheapest || !farthest || control_.stopped()) return std::nullopt;
    return std::array{*cheapest, *farthest};
}

}  // namespace nimby
