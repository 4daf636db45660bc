#include "nimby/algorithms/several/candidate_model.hpp"

#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/algorithms/several/best_sites.hpp"
#include "nimby/algorithms/several/candidate_domain.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"

namespace nimby::several {
namespace {

constexpr std::size_t most_rows = 2'000'000;

void require_room(std::size_t rows) {
    if (rows > most_rows)
        refuse("the model would have more than {} rows; sieve takes this problem without one", most_rows);
}

void add_service(lp::Model& model, const Sites& sites, const Problem& problem) {
    const std::vector<WeightedPoint> towns = general::served_points(problem.instance());
    require_room(towns.size() * (sites.size() + 1));
    const Gauge gauge = problem.service_gauge();
    for (std::size_t i = 0; i < towns.size(); ++i) {
        std::vector<lp::Entry> shares;
        for (int j = 0; j < std::ssize(sites); ++j) {
            const double cost = towns[i].weight * gauge(sites[j].location - towns[i].location);
            shares.push_back({model.add_column({{0, 1}, cost}, fmt::format("x{}_{}", i + 1, j + 1)), 1});
            model.add_row({shares.back(), {j, -1}}, lp::Range::at_most(0), fmt::format("open{}_{}", i + 1, j + 1));
        }
        model.add_row(shares, lp::Range::exactly(1), fmt::format("served{}", i + 1));
    }
}

}  // namespace

std::string objection_to_model(const Problem& problem, const Goal& goal) {
    if (!problem.has(Trait::candidates)) return "chooses among --candidates, and there are none";
    if (goal.objective() != Objective::maximin && goal.objective() != Objective::minsum && !is_dispersion(goal))
        return "is for maximin, dispersion or minsum";
    return objection_to_several(problem, goal);
}

CandidateModel CandidateModel::of(const Problem& problem, const Goal& goal, const RunControl& control) {
    const SiteRules site_rules(problem, goal.objective() == Objective::maximin, control);
    return among(feasible_candidates(problem, site_rules, site_rules.requirements(problem, false), control),
                 problem, goal);
}

CandidateModel CandidateModel::among(Sites sites, const Problem& problem, const Goal& goal) {
    lp::Model model{.name = goal.name(), .maximise = goal.objective() != Objective::minsum};
    const int count = static_cast<int>(sites.size());
    std::vector<lp::Entry> all;
    for (int j = 0; j < count; ++j)
        all.push_back({model.add_column({{0, 1}, 0, true}, fmt::format("y{}", j + 1)), 1});
    model.add_row(all, lp::Range::exactly(static_cast<double>(problem.siting().count)), "count");
    const auto for_each_pair = [&](const auto& visit) {
        for (int j = 0; j < count; ++j) {
            for (int k = 0; k < j; ++k) visit(j, k, sites[j].location - sites[k].location);
            require_room(model.rows.size());
        }
    };
    const double apart = problem.has(Trait::several) ? problem.siting().apart - problem.apart_allowance() : 0;
    if (apart > 0) {
        for_each_pair([&](int j, int k, Point offset) {
            if (distance(Metric::l2, offset, Point{}) < apart)
                model.add_row({{k, 1}, {j, 1}}, lp::Range::at_most(1), fmt::format("apart{}_{}", k + 1, j + 1));
        });
    }
    if (goal.objective() == Objective::minsum) {
        add_service(model, sites, problem);
    } else if (is_dispersion(goal)) {
        require_room(sites.size() * sites.size() / 2);
        const Gauge norm = problem.gauge().in(std::nullopt);
        double top = 0;
        for_each_pair([&](int /*j*/, int /*k*/, Point offset) { top = std::max(top, norm(offset)); });
        const int level = model.add_column({{0, top}, 1}, "t");
        for_each_pair([&](int j, int k, Point offset) {
            const double room = top - norm(offset);
            model.add_row({{k, room}, {j, room}, {level, 1}}, lp::Range::at_most(top + room),
                          fmt::format("pair{}_{}", k + 1, j + 1));
        });
    } else {
        const double top = sites.empty() ? 0 : std::ranges::max(sites, {}, &Candidate::value).value;
        const int level = model.add_column({{0, top}, 1}, "t");
        for (int j = 0; j < count; ++j)
            model.add_row({{j, top - sites[j].value}, {level, 1}}, lp::Range::at_most(top),
                          fmt::format("clear{}", j + 1));
    }
    return {std::move(sites), std::move(model)};
}

Result CandidateModel::solve(const Problem& problem, const Goal& goal, const Task& task) const {
    if (sites.size() < problem.siting().count) return result_without_site(Status::infeasible, NAN);
    const mip::Solution solution =
        mip::solve(model, mip::strategy_from(task.options, task.registry.rules), task.control);
    std::vector<Point> chosen;
    for (std::size_t j = 0; solution.values && j < sites.size(); ++j) {
        if ((*solution.values)[j] > 0.5) chosen.push_back(sites[j].location);
    }
    return result_for(problem, goal, chosen, solution.status, solution.bound, solution.counters);
}

}  // namespace nimby::several
