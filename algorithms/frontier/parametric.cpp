// Brimberg and Juel's second model: minimise W, in any norm, while every weighted Euclidean distance is at least
// r. As r grows from the L of the cheapest site, the solutions run through the efficient set.
//
// W is convex, so the solution for r is the cheapest site of all, or lies on the rim of the feasible set: on an
// arc of a town's circle, or on an edge of the region. Each circle and edge is cut where others cross it, and W is
// minimised along each feasible part by halving, with its tangent plane as the bound.
//
// Guarantee: each site is the cheapest at its level, to the stated gap, which also counts the steps between the
// levels.
//
// Source: Brimberg and Juel (1998). It is known here from the survey in Nadirler (2004), and not from the paper's
// own text.
#include <numbers>

#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/frontier/methods.hpp"

namespace nimby {
namespace {

/// The relative precision of each least W, and of the greatest r.
constexpr double precision = 1e-8;
/// A site is clear of a circle if it is inside by no more than this share of the radius.
constexpr double rim_share = 1e-12;
constexpr int deepest_halving = 40;
constexpr double full_turn = 2 * std::numbers::pi;

/// A circle by its angle, or an edge by the share along it.
struct Rim {
    LineSegment edge;
    double radius = 0;

    [[nodiscard]] Point at(double place) const {
        return radius > 0 ? edge.from + radius * Point{std::cos(place), std::sin(place)} : edge.at(place);
    }
};

/// The shares along an edge at which it crosses a circle.
std::vector<double> crossings(const LineSegment& edge, Point centre, double radius) {
    const Point along = edge.to - edge.from;
    if (along == Point{}) return {};
    const double foot = dot(centre - edge.from, along) / dot(along, along);
    const double half = std::sqrt(radius * radius / dot(along, along) -
                                  std::pow(cross(along, centre - edge.from) / dot(along, along), 2));
    std::vector<double> shares{foot - half, foot + half};
    std::erase_if(shares, [](double share) { return !(share >= 0 && share <= 1); });
    return shares;
}

class Parametric {
public:
    Parametric(const Problem& problem, const RunControl& control)
        : instance_(&problem.instance()),
          gauge_(problem.service_gauge()),
          guarded_(instance_->protected_points()),
          served_(general::served_points(*instance_)),
          control_(&control) {
        for (const ConvexCell& ring : problem.region().rings())
            for_each_edge(ring, [&](Point from, Point to) { edges_.push_back({from, to}); });
    }

    [[nodiscard]] Tangent cost_at(Point site) const {
        Tangent cost;
        for (const auto& [location, weight] : served_)
            cost = {cost.value + weight * gauge_(site - location),
                    cost.gradient + weight * gauge_.gradient(site - location)};
        return cost;
    }

    /// The cheapest site on the rim at this level, or with `takes_any` the first that is found.
    std::optional<Point> solve(double level, bool takes_any) {
        level_ = level;
        best_ = {{}, infinity};
        const auto goes_on = [&] { return !(takes_any && best_.value < infinity) && !control_->should_stop(); };
        for (std::size_t k = 0; k < edges_.size() && goes_on(); ++k) {
            std::vector<double> cuts{0, 1};
            for (const DemandPoint& town : guarded_)
                std::ranges::copy(crossings(edges_[k], town.location, level / town.weight),
                                  std::back_inserter(cuts));
            search({edges_[k]}, std::move(cuts), takes_any);
        }
        for (std::size_t k = 0; k < guarded_.size() && level > 0 && goes_on(); ++k)
            search({{guarded_[k].location, guarded_[k].location}, level / guarded_[k].weight},
                   angles_on(guarded_[k]), takes_any);
        return best_.value < infinity && !control_->stopped() ? std::optional(best_.location) : std::nullopt;
    }

    double parts = 0;

private:
    [[nodiscard]] std::vector<double> angles_on(const DemandPoint& town) const {
        const double radius = level_ / town.weight;
        std::vector<double> angles{0, full_turn / 4, full_turn / 2, 3 * full_turn / 4, full_turn};
        const auto add = [&](Point direction, double turn) {
            angles.push_back(std::fmod(std::atan2(direction.y, direction.x) + turn + full_turn, full_turn));
        };
        for (const DemandPoint& other : guarded_) {
            const double apart = distance(Metric::l2, town.location, other.location);
            const double cosine =
                (apart * apart + radius * radius - std::pow(level_ / other.weight, 2)) / (2 * apart * radius);
            if (!(std::abs(cosine) <= 1)) continue;
            for (const double sign : {1, -1}) add(other.location - town.location, sign * std::acos(cosine));
        }
        for (const LineSegment& edge : edges_) {
            for (const double share : crossings(edge, town.location, radius))
                add(edge.at(share) - town.location, 0);
        }
        return angles;
    }

    void search(const Rim& rim, std::vector<double> cuts, bool takes_any) {
        std::ranges::sort(cuts);
        for (std::size_t k = 1; k < cuts.size(); ++k) {
            const Point middle = rim.at((cuts[k - 1] + cuts[k]) / 2);
            const auto is_too_near = [&](const DemandPoint& town) {
                return town.weight * distance(Metric::l2, town.location, middle) < level_ * (1 - rim_share);
            };
            // The town that blocked the last part mostly blocks this one too.
            if (cuts[k] == cuts[k - 1] || is_too_near(guarded_[blocker_])) continue;
            if (const auto found = std::ranges::find_if(guarded_, is_too_near); found != guarded_.end()) {
                blocker_ = static_cast<std::size_t>(found - guarded_.begin());
            } else if (rim.radius == 0 || instance_->region().closest_point(middle) == middle) {
                ++parts;
                minimise(rim, cuts[k - 1], cuts[k], takes_any ? 0 : deepest_halving);
            }
        }
    }

    /// An arc lies within its sagitta of its chord.
    void minimise(const Rim& rim, double from, double to, int depth) {
        const double middle = (from + to) / 2;
        const Point site = rim.at(middle);
        const auto [value, gradient] = cost_at(site);
        if (value < best_.value) best_ = {site, value};
        const double before = dot(gradient, rim.at(from) - site);
        const double after = dot(gradient, rim.at(to) - site);
        const double sagitta = rim.radius * (1 - std::cos((to - from) / 4));
        const double bound =
            value + std::min({before, after, 0.0}) - sagitta * distance(Metric::l2, gradient, Point{});
        if (depth == 0 || bound >= best_.value * (1 - precision)) return;
        minimise(rim, before < after ? from : middle, before < after ? middle : to, depth - 1);
        minimise(rim, before < after ? middle : from, before < after ? to : middle, depth - 1);
    }

    const Instance* instance_;
    Gauge gauge_;
    std::vector<DemandPoint> guarded_;
    std::vector<WeightedPoint> served_;
    std::vector<LineSegment> edges_;
    const RunControl* control_;
    double level_ = 0;
    Candidate best_;
    std::size_t blocker_ = 0;
};

Frontier run_parametric(const Task& task) {
    const Problem problem = task.problem != nullptr ? *task.problem : Problem(task.instance);
    Parametric model(problem, task.control);
    Envelope sites(task.instance);
    const auto keep = [&](Point site) {
        sites.insert({{least_distance(task.instance, site), model.cost_at(site).value}, site});
    };
    const Result weber = general::best_sites(problem, Goal::of(criterion_of(Objective::minsum)), precision, {},
                                             task.control.quiet());
    const Point start = weber.has_site() ? weber.location : task.instance.region().pieces()[0][0];
    keep(start);

    const double lowest = least_distance(task.instance, start);
    double reached = lowest;
    double beyond =
        kernels::corner_bound(Metric::l2, task.instance.protected_columns(), task.instance.region().bounds())
            .value;
    for (int k = 0;
         k < 2 * deepest_halving && beyond - reached > precision * beyond && !task.control.should_stop(); ++k) {
        const double level = (reached + beyond) / 2;
        const bool is_feasible = model.solve(level, true).has_value();
        if (!task.control.stopped()) (is_feasible ? reached : beyond) = level;
    }
    const auto steps = static_cast<double>(task.options.integer("steps"));
    for (std::int64_t step = task.options.integer("steps");
         step > 0 && reached > lowest && !task.control.should_stop(); --step) {
        if (const auto site = model.solve(lowest + (reached - lowest) * static_cast<double>(step) / steps, false))
            keep(*site);
    }
    return {.status = task.control.status_or(Status::within_tolerance),
            .segments = sites.segments(),
            .gap = task.control.stopped() ? infinity : 1 / steps + precision,
            .bound = {beyond, std::max(weber.bound, 0.0)},
            .counters = {{"parts", model.parts}}};
}

}  // namespace

FrontierMethod brimberg_juel_parametric_method() {
    return {.name = "brimberg-juel-parametric",
            .source = "Brimberg and Juel 1998, second model",
            .summary = "The least W outside circles of growing radius around the towns.",
            .complexity = "O(N^2 log N) for each step",
            .guarantee = Guarantee::tolerance,
            .scope = {.metrics = {Metric::l2},
                      .traits = {Trait::distances},
                      .further =
                          [](const Problem& problem, const Goal& /*goal*/) {
                              return problem.gauge().is_classic()
                                         ? ""
                                         : "needs the metric l2 with no wind; only the service metric is free";
                          }},
            .options = {OptionSpec::integer("steps", "100", "of the radius; the gap is their inverse", 1, 1e7)},
            .run = run_parametric};
}

}  // namespace nimby
