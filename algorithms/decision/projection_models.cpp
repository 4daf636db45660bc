#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/algorithms/models/biobjective_mip.hpp"
#include "nimby/algorithms/models/tolerances.hpp"
#include "nimby/solvers/lp/parametric.hpp"

namespace nimby {
namespace {

using lp::Range;

/// The deviation is held in thousandths, which puts it on a par with the other columns.
constexpr double magnifier = 1000;

/// How much each of the ASP's rows moves when the reference moves by 1.
Outcome row_rates(const Aspiration& aspiration) {
    return {magnifier * aspiration.importance.least / aspiration.usable_scale().least,
            -magnifier * aspiration.importance.total / aspiration.usable_scale().total};
}

/// Keeps the deviation that the first stage reached, and seeks an efficient point among those.
void set_second_stage(SiteModel& built, int deviation_column, const Aspiration& aspiration, double deviation) {
    built.model.columns[deviation_column] = {
        Range::at_most(magnifier * (deviation + model_tolerances::deviation * (1 + std::abs(deviation))))};
    built.model.columns[built.least_column].cost = -magnifier * built.least_unit / aspiration.usable_scale().least;
    built.model.columns[built.total_column].cost = magnifier * built.total_unit / aspiration.usable_scale().total;
}

Projection stopped_projection(const Instance& instance, Status status) {
    const Point site = instance.region().pieces()[0][0];
    return {status == Status::optimal ? Status::numerical_trouble : status,
            {{least_distance(instance, site), total_distance(instance, site)}, site},
            {}};
}

}  // namespace

int add_aspiration(SiteModel& built, const Aspiration& aspiration) {
    lp::Model& model = built.model;
    const Outcome rates = row_rates(aspiration);
    const int deviation = model.add_column({.bounds = {}, .cost = 1}, "alpha");
    model.add_row({{deviation, 1}, {built.least_column, rates.least * built.least_unit}},
                  Range::at_least(rates.least * aspiration.reference.least), "GOAL_L");
    model.add_row({{deviation, 1}, {built.total_column, rates.total * built.total_unit}},
                  Range::at_least(rates.total * aspiration.reference.total), "GOAL_W");
    model.columns[built.least_column].cost = -magnifier * aspiration.rho.value_or(0) * built.least_unit;
    model.columns[built.total_column].cost = magnifier * aspiration.rho.value_or(0) * built.total_unit;
    model.name = "ASP";
    return deviation;
}

Projection project_by_mip(const Instance& instance, const Aspiration& aspiration, const ModelSettings& settings,
                          const RunControl& control) {
    BiobjectiveMip mip(instance, settings, control);
    auto site = mip.minimise([&](SiteModel& built) { add_aspiration(built, aspiration); });
    if (!site) return stopped_projection(instance, mip.status());
    if (aspiration.rho.value_or(0) == 0) {
        const double deviation = aspiration.deviation(*site);
        const auto efficient = mip.minimise([&](SiteModel& built) {
            set_second_stage(built, add_aspiration(built, aspiration), aspiration, deviation);
        });
        if (efficient &&
            aspiration.tie_break(*efficient) < aspiration.tie_break(*site) - model_tolerances::least_tie_gain)
            site = efficient;
    }
    return {mip.status(), *site, mip.counters};
}

std::vector<Projection> project_relaxed(const Instance& instance, const Aspiration& aspiration,
                                        const ModelSettings& settings, const RunControl& control,
                                        Outcome direction, int steps) {
    RelaxationBases none;
    return project_relaxed_from(none, instance, aspiration, settings, control, direction, steps);
}

std::vector<Projection> project_relaxed_from(RelaxationBases& bases, const Instance& instance,
                                             const Aspiration& aspiration, const ModelSettings& settings,
                                             const RunControl& control, Outcome direction, int steps) {
    const RectilinearProblem problem(instance, RectilinearProblem::Points::all);
    const Outcome rates = row_rates(aspiration);
    std::vector<Projection> best(steps + 1, stopped_projection(instance, Status::optimal));
    std::vector<std::pair<double, double>> scores(best.size(), {infinity, infinity});
    Counters counters;
    bool has_failed = false;
    bases.resize(problem.region.pieces().size());
    for (std::size_t k = 0; k < bases.size(); ++k) {
        SiteModel built = SiteModel::biobjective(problem.points, problem.region.pieces()[k], settings.big_m);
        const int deviation = add_aspiration(built, aspiration);
        const int first_row = built.model.row_count() - 2;
        lp::ParametricProgram program(
            built.model,
            {{first_row, rates.least * direction.least}, {first_row + 1, rates.total * direction.total}},
            settings.strategy.simplex);
        if (!bases[k].empty()) program.start_from(bases[k]);
        for (int step = 0; step <= steps && !control.should_stop(); ++step) {
            ++counters["lps"];
            if (program.solve_at(step, control) != Status::optimal) {
                has_failed = true;
                continue;
            }
            std::vector<double> values = program.simplex().values();
            if (aspiration.rho.value_or(0) == 0) {
                SiteModel second = built;
                second.model = program.simplex().model();
                set_second_stage(second, deviation, aspiration, values[deviation] / magnifier);
                lp::Simplex simplex(second.model, settings.strategy.simplex);
                simplex.set_basis(program.simplex().basis());
                if (simplex.solve(control) == Status::optimal) values = simplex.values();
                counters["iterations"] += static_cast<double>(simplex.iterations());
            }
            const RatedSite site{
                {values[built.least_column] * built.least_unit, values[built.total_column] * built.total_unit},
                problem.restored(built.site(values))};
            const std::pair score(std::round(program.simplex().objective() * 1e8), aspiration.tie_break(site));
            if (score < scores[step]) {
                scores[step] = score;
                best[step].site = site;
            }
        }
        bases[k] = program.simplex().basis();
        counters["iterations"] += static_cast<double>(program.simplex().iterations());
    }
    for (Projection& projection : best) {
        projection.status = control.status_or(has_failed ? Status::numerical_trouble : Status::optimal);
        projection.counters = counters;
    }
    return best;
}

}  // namespace nimby
