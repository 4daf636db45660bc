#include "nimby/algorithms/several/continuous_median.hpp"

#include <numeric>

#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/several/clique_search.hpp"
#include "nimby/algorithms/several/discrete_median.hpp"
#include "nimby/algorithms/several/median_bound.hpp"
#include "nimby/algorithms/several/region_domain.hpp"
#include "nimby/lib/model/siting.hpp"

namespace nimby::several {
namespace {

using Towns = std::vector<WeightedPoint>;

constexpr std::size_t least_groups = 2500;
constexpr std::size_t groups_per_site = 8;
constexpr std::size_t least_sample_cells = 200;
constexpr std::size_t sample_cells_per_site = 3;
constexpr std::size_t least_sample_towns = 500;
/// The gap of one site's own problem. A site must gain more than this to move.
constexpr double location_gap = 1e-9;
/// Around a single town a whole circle of sites may tie, and the search takes 1/√gap cells.
constexpr double lone_town_gap = 1e-4;
constexpr int most_alternations = 60;
/// Where towns were merged, all of them are used for only so many.
constexpr int last_alternations = 4;

/// Cuts the group with the greatest spread in two, until there are enough. Also returns the sum of the moves.
std::pair<Towns, double> merged(Towns towns, std::size_t count, const Gauge& gauge) {
    if (towns.size() <= count) return {std::move(towns), 0};
    struct Group {
        std::span<WeightedPoint> members;
        WeightedPoint centre;
        Box box;
    };
    std::multimap<double, Group, std::greater<>> groups;
    const auto add = [&](std::span<WeightedPoint> members) {
        Group group{members, {{}, 0}};
        for (const auto& [location, weight] : members) {
            group.centre = {group.centre.location + weight * (location - members[0].location),
                            group.centre.weight + weight};
            group.box.include(location);
        }
        group.centre.location = members[0].location + (1 / group.centre.weight) * group.centre.location;
        double moves = 0;
        for (const auto& [location, weight] : members) moves += weight * gauge(location - group.centre.location);
        groups.emplace(group.box.longer_side() > 0 ? moves : 0, group);
    };
    add(towns);
    while (groups.size() < count && groups.begin()->first > 0) {
        const Group widest = groups.extract(groups.begin()).mapped();
        const int axis = widest.box.longer_axis();
        const double middle = std::max(widest.box.centre()[axis], std::nextafter(widest.box.low[axis], infinity));
        const auto upper = std::ranges::partition(
            widest.members, [&](const WeightedPoint& town) { return town.location[axis] < middle; });
        add({widest.members.begin(), upper.begin()});
        add(upper);
    }
    std::pair<Towns, double> all;
    for (const auto& [moves, group] : groups) {
        all.first.push_back(group.centre);
        all.second += moves;
    }
    return all;
}

/// Cooper's alternation.
class Alternation {
public:
    Alternation(const Problem& problem, const RunControl& control)
        : one_(problem.with_siting(std::nullopt)),
          apart_(problem.siting().apart),
          least_apart_(apart_ - problem.apart_allowance()),
          gauge_(problem.service_gauge()),
          control_(control.quiet()),
          model_(one_, {criterion_of(Objective::minsum)}, location_gap / 10, control_) {}

    [[nodiscard]] double cost_of(const Towns& towns, std::span<const Point> sites) const {
        CompensatedSum sum;
        const NearestSite nearest(sites, gauge_);
        for (const auto& [location, weight] : towns) sum.add(weight * nearest.to(location).first);
        return sum.value();
    }

    /// The sites need not keep apart to begin with. Returns whether they do in the end.
    bool improve(const Towns& towns, std::vector<Point>& sites, int alternations) {
        std::vector<std::vector<DemandPoint>> before(sites.size());
        for (bool has_moved = true;
             std::exchange(has_moved, false) && alternations-- > 0 && !control_.should_stop();) {
            std::vector<std::vector<DemandPoint>> served(sites.size());
            const NearestSite nearest(sites, gauge_);
            for (const auto& [location, weight] : towns)
                served[nearest.to(location).second].push_back({location, 1, weight});
            for (std::size_t k = 0; k < sites.size() && !control_.should_stop(); ++k) {
                if (!served[k].empty() && (apart_ > 0 || served[k] != before[k]) && relocate(sites, k, served[k]))
                    has_moved = true;
            }
            before = std::move(served);
        }
        for (std::size_t k = 0; k < sites.size(); ++k) {
            if (is_crowded(sites, k)) return false;
        }
        return true;
    }

private:
    [[nodiscard]] bool is_crowded(std::span<const Point> sites, std::size_t k) const {
        return std::ranges::any_of(sites, [&](const Point& other) {
            return &other != &sites[k] && distance(Metric::l2, other, sites[k]) < least_apart_;
        });
    }

    bool relocate(std::vector<Point>& sites, std::size_t k, std::span<const DemandPoint> served) {
        const Problem own =
            Problem(Instance::of(served, one_.metric(), one_.region())).with_measures({.service = gauge_});
        model_.replace_field(0, general::sum_field(own, model_.criterion(0), location_gap / 10));
        if (apart_ > 0) {
            std::vector<Point> others = sites;
            others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
            model_.move_to(one_.apart_from(others, apart_));
        }
        const double score = model_.score(0, sites[k]);
        const double gap = own.instance().point_bounds().longer_side() == 0 ? lone_town_gap : location_gap;
        const auto best = general::maximise(model_, std::array{1.0}, gap, control_).best;
        if (!best || (best->value <= score + gap * std::abs(score) && !is_crowded(sites, k))) return false;
        sites[k] = best->location;
        return true;
    }

    Problem one_;
    double apart_;
    double least_apart_;
    Gauge gauge_;
    RunControl control_;
    general::Approximation model_;
};

/// No site is nearer to a town than the floor on L allows.
double cost_at_floor(const Problem& problem, const Requirements& requirements) {
    if (requirements.floor <= 0 || problem.has(Trait::layers) || problem.gauge() != problem.service_gauge())
        return 0;
    const Instance& instance = problem.instance();
    CompensatedSum sum;
    for (std::size_t i = 0; i < instance.size(); ++i) sum.add(instance.service_weight(i) / instance.weight(i));
    return sum.value() * (requirements.floor - requirements.floor_allowance);
}

/// The best choice among the given sites, a sample of the region and the towns that are feasible themselves.
std::vector<Point> chosen_from_sample(SiteDomain& domain, const SiteRules& site_rules,
                                      const Requirements& requirements, const Towns& towns, const Gauge& gauge,
                                      const Sites& start, WorkCounter& effort) {
    const Target conditions = requirements.target(-infinity, Requirements::Leniency::accepting);
    const double floor = requirements.target(-infinity, Requirements::Leniency::ruling_out).clearance;
    const std::size_t cells = std::max(least_sample_cells, sample_cells_per_site * requirements.count);
    Sites sample = start;
    std::ranges::copy(sites_in(domain, even_cells(domain, floor, cells, effort), conditions.clearance),
                      std::back_inserter(sample));
    const std::size_t stride =
        towns.size() / std::max(least_sample_towns, sample_cells_per_site * requirements.count) + 1;
    for (std::size_t i = 0; i < towns.size(); i += stride) {
        if (const auto site = site_rules.site_at(towns[i].location); site && site->value >= conditions.clearance)
            sample.push_back(*site);
    }
    Vertices first(start.size());
    std::iota(first.begin(), first.end(), 0);
    std::vector<Point> sites;
    for (const Vertex v : DiscreteMedian(towns, gauge, sample, conditions, effort)
                              .solve(first, VertexSet(sample.size()), location_gap, false)
                              .places)
        sites.push_back(sample[v].location);
    return sites;
}

}  // namespace

Result continuous_median(const Problem& problem, double gap, const RunControl& control) {
    SiteRules site_rules(problem, false, control);
    const Requirements requirements = site_rules.requirements(problem, true);
    const auto domain = region_domain(site_rules, requirements, control);
    IncumbentSites feasible(requirements, gap, site_rules.rounding());
    const Proof proof = find_any_sites(*domain, requirements, feasible, control.quiet());
    if (feasible.sites().empty()) return result_without_site(proof.status, 0);

    WorkCounter effort(control);
    const Gauge gauge = problem.service_gauge();
    const Towns towns = general::served_points(problem.instance());
    const auto [groups, moves] =
        merged(towns, std::max(least_groups, groups_per_site * requirements.count), gauge);
    Alternation alternation(problem, control);
    std::vector<Point> best = locations_of(feasible.sites());
    double cost = alternation.cost_of(groups, best);
    double starts = 0;
    const auto start_from = [&, &some = groups](std::vector<Point> sites) {
        ++starts;
        if (sites.size() != requirements.count || !alternation.improve(some, sites, most_alternations))
            return cost;
        if (const double reached = alternation.cost_of(some, sites); reached < cost)
            std::tie(best, cost) = std::pair(std::move(sites), reached);
        return cost;
    };
    if (cost > 0 && !control.should_stop())
        start_from(chosen_from_sample(*domain, site_rules, requirements, groups, gauge, feasible.sites(), effort));
    const double least = cost_at_floor(problem, requirements);
    const MedianBound bound = (least >= (1 - gap) * cost && moves == 0) || control.should_stop()
                                  ? MedianBound()
                                  : median_bound(*domain, requirements, groups, gauge, best,
                                                 std::max(gap, moves / cost / 8), start_from, effort);
    if (groups.size() < towns.size()) alternation.improve(towns, best, last_alternations);

    Result result{.value = alternation.cost_of(towns, best),
                  .counters = {{"cells", bound.cells}, {"starts", starts}}};
    result.bound = std::min(std::max(bound.value - moves, least), result.value);
    for (const Point site : best)
        result.sites.push_back({site, site_rules.has_clearance() ? site_rules.clearance().at(site) : infinity});
    result.status = result.value - result.bound <= gap * result.value ? Status::within_tolerance
                                                                      : control.status_or(Status::feasible);
    return result;
}

}  // namespace nimby::several
