// Drezner, Kalczynski and Salhi's (2019) heuristic for several obnoxious facilities: the best choice among the
// Voronoi points. Those are the Voronoi vertices in the region, the crossings of Voronoi edges with its boundary,
// and its corners. It misses the optimum where a site is held by another site, and not by towns alone.
//
// It is known here from its description by others, and not from the paper itself. The choice is made by the
// textbook model. We first leave out the points whose L is below that of a greedy choice, which cannot be in the
// best one.
//
// Formulation: place P sites, any two at least D apart, so that the least L among them is greatest, in `l2` with
// equal weights.
//
// Guarantee: none. The sites are feasible.
//
// Source: Drezner, Kalczynski and Salhi (2019).
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/algorithms/published/voronoi/diagram.hpp"
#include "nimby/algorithms/several/best_sites.hpp"
#include "nimby/algorithms/several/candidate_domain.hpp"
#include "nimby/algorithms/several/candidate_model.hpp"
#include "nimby/algorithms/several/methods.hpp"
#include "nimby/solvers/mip/strategy.hpp"

namespace nimby {
namespace {

/// Where the two ends have different nearest towns, their bisector crosses the segment. Either that is a Voronoi
/// edge, or a third town is nearer there, and both parts are searched again.
void add_crossings(const LineSegment& whole, const NearestPoint& nearest, double rounding,
                   std::vector<Point>& points) {
    for (std::vector parts{whole}; !parts.empty();) {
        const auto [from, to] = parts.back();
        parts.pop_back();
        const Point first = nearest(from).location;
        const Point second = nearest(to).location;
        const double rate = dot(to - from, second - first);
        const double share = rate > 0 ? dot(0.5 * (first + second) - from, second - first) / rate : NAN;
        if (!(share > 0 && share < 1)) continue;
        const Point crossing = between(from, to, share);
        if (distance(Metric::l2, crossing, nearest(crossing).location) >=
            distance(Metric::l2, crossing, first) - rounding) {
            points.push_back(crossing);
        } else {
            parts.insert(parts.end(), {{from, crossing}, {crossing, to}});
        }
    }
}

Result run_drezner_kalczynski_salhi(const Task& task) {
    const Problem& problem = *task.problem;
    const kernels::Columns columns = task.instance.protected_columns();
    std::vector<Point> towns(columns.size);
    for (std::size_t i = 0; i < columns.size; ++i) towns[i] = columns.point(i);
    const voronoi::Diagram diagram = voronoi::euclidean_diagram(towns, task.control);
    if (task.control.stopped()) return result_without_site(task.control.status_or(Status::interrupted), infinity);
    std::vector<Point> points;
    diagram.for_each_vertex([&](const Candidate& vertex) { points.push_back(vertex.location); });
    for_each_boundary_edge(problem.region(), [&](Point from, Point to) {
        points.insert(points.end(), {from, to});
        add_crossings({from, to}, diagram.nearest, problem.rounding(), points);
    });
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());

    const several::SiteRules site_rules(problem, true, task.control);
    several::Sites sites;
    for (auto point = points.begin(); point != points.end() && !task.control.should_stop(); ++point) {
        if (const auto site = site_rules.site_at(*point)) sites.push_back(*site);
    }
    const several::Requirements requirements = site_rules.requirements(problem, false);
    several::IncumbentSites greedy(requirements, 0, 0);
    several::WorkCounter effort(task.control);
    several::candidate_domain(sites, requirements)->start(greedy, effort);
    const auto count = static_cast<double>(sites.size());
    const double bound =
        task.control.stopped() || sites.empty() ? infinity : std::ranges::max(sites, {}, &Candidate::value).value;
    std::erase_if(sites, [&](const Candidate& site) { return site.value < greedy.value(); });

    const Result chosen =
        several::CandidateModel::among(std::move(sites), problem, *task.goal).solve(problem, *task.goal, task);
    if (chosen.status == Status::infeasible && !task.control.stopped())
        refuse("no {} of the Voronoi points keep apart, though other sites may; sieve decides that",
               requirements.count);
    Result result = several::result_for(
        problem, *task.goal,
        several::locations_of(chosen.has_site() && chosen.value >= greedy.value() ? chosen.sites : greedy.sites()),
        task.control.status_or(stopped_early(chosen.status) ? chosen.status : Status::feasible), bound,
        chosen.counters);
    result.counters["candidates"] = count;
    return result;
}

}  // namespace

Method drezner_kalczynski_salhi_method() {
    return {
        .name = "drezner-kalczynski-salhi",
        .source = "Drezner, Kalczynski and Salhi 2019",
        .summary = "For several facilities: the best choice among the Voronoi points, by a mixed-integer model.",
        .complexity = "O(N log N), and a model that is exponential at worst",
        .guarantee = Guarantee::none,
        .scope = {.metrics = {Metric::l2},
                  .weights = false,
                  .traits = {Trait::several},
                  .further =
                      [](const Problem& problem, const Goal& /*goal*/) {
                          return problem.has(Trait::several) ? "" : "is for --facilities 2 or more";
                      }},
        .options = mip::strategy_options(),
        .run = run_drezner_kalczynski_salhi};
}

}  // namespace nimby
