// Brimberg and Juel's first model: the Euclidean W against the nuisance N = Σ v·d^-rate.
//
// A local minimum x(μ) of W + μ·N has a gradient of zero. Differentiating that by μ gives the trajectory's
// equation
//
//     H·dx/dμ = -∇N,   with H the Hessian of W + μ·N.
//
// It is integrated by Euler steps in log μ, each corrected by Newton's method, and held to the region by
// projection. Where H is no longer positive definite the trajectory breaks off, and a descent leads to another.
// The objective has many local minima, so new trajectories are also begun from random sites. Nothing proves that
// all were found, and an efficient site that is no local minimum of a weighted sum is missed.
//
// Guarantee: the sites are feasible and none dominates another. The status is `feasible`.
//
// Source: Brimberg and Juel (1998). It is known here from the survey in Nadirler (2004), and not from the paper's
// own text.
#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/frontier/trade_off.hpp"
#include "nimby/lib/geometry/patch.hpp"

namespace nimby {
namespace {

/// μ runs over so many powers of ten on either side of that at which the two terms are typically equal.
constexpr double decades = 4;
constexpr int searches = 16;
constexpr std::size_t most_trajectories = 40;
constexpr int most_corrections = 40;
constexpr int most_halvings = 30;
/// As shares of the region's size: a descent ends at a step of the first, and two trajectories are one at the
/// second.
constexpr double settled_share = 1e-8;
constexpr double merging_share = 1e-4;

/// A function's value, gradient and Hessian at a site.
struct Curvature {
    double value = 0;
    Point gradient;
    Point first_row;
    Point second_row;

    /// Adds a function of the distance, with these first and second derivatives, in this direction from its town.
    void add(double term, double slope, double bend, double away, Point direction) {
        value += term;
        gradient = gradient + slope * direction;
        first_row = first_row + ((bend - slope / away) * direction.x) * direction + Point{slope / away, 0};
        second_row = second_row + ((bend - slope / away) * direction.y) * direction + Point{0, slope / away};
    }
    [[nodiscard]] Curvature plus(double factor, const Curvature& other) const {
        return {value + factor * other.value, gradient + factor * other.gradient,
                first_row + factor * other.first_row, second_row + factor * other.second_row};
    }
    /// Solves H·step = -force, if H is positive definite.
    [[nodiscard]] std::optional<Point> step_against(Point force) const {
        const double determinant = cross(first_row, second_row);
        if (!(first_row.x > 0 && determinant > 0 && determinant < infinity)) return std::nullopt;
        return (-1 / determinant) * Point{cross(force, second_row), cross(first_row, force)};
    }
};

class Trajectories {
public:
    explicit Trajectories(const Task& task)
        : region_(&task.instance.region()),
          towns_(general::served_points(task.instance)),
          decay_(decay_from(task.options.values())) {}

    /// W and N.
    [[nodiscard]] std::array<Curvature, 2> at(Point site) const {
        std::array<Curvature, 2> both;
        for (const auto& [location, weight] : towns_) {
            const double away = distance(Metric::l2, site, location);
            if (away == 0) {
                both[1].value = infinity;
                continue;
            }
            const Point direction = (1 / away) * (site - location);
            const double term = weight * decay_(away);
            both[0].add(weight * away, weight, 0, away, direction);
            both[1].add(term, -decay_.rate * term / away, decay_.rate * (decay_.rate + 1) * term / (away * away),
                        away, direction);
        }
        return both;
    }

    /// One Euler step, which is none at a break.
    Point predicted(Point site, double weight, double next_weight) {
        const auto [cost, nuisance] = at(site);
        const auto slope = cost.plus(weight, nuisance).step_against(nuisance.gradient);
        const bool is_free = slope && region_->closest_point(site + (next_weight - weight) * *slope) ==
                                          site + (next_weight - weight) * *slope;
        breaks += slope ? 0 : 1;
        return is_free ? site + (next_weight - weight) * *slope : site;
    }

    /// Newton's method, or where that fails the steepest descent.
    [[nodiscard]] Point corrected(Point site, double weight) const {
        const auto objective = [&](Point place) {
            const auto [cost, nuisance] = at(place);
            return cost.plus(weight, nuisance);
        };
        const double size = region_->bounds().longer_side();
        Curvature here = objective(site);
        const auto descends = [&](Point step) {
            for (int k = 0; k < most_halvings && std::isfinite(step.x + step.y); ++k, step = 0.5 * step) {
                const Point trial = region_->closest_point(site + step);
                if (distance(Metric::l2, trial, site) <= settled_share * size) break;
                if (const Curvature there = objective(trial); there.value < here.value) {
                    std::tie(site, here) = std::pair(trial, there);
                    return true;
                }
            }
            return false;
        };
        for (int k = 0; k < most_corrections; ++k) {
            const auto newton = here.step_against(here.gradient);
            const double stiffness = std::abs(here.first_row.x) + std::abs(here.second_row.y);
            if (!(newton && descends(*newton)) && !descends((-2 / stiffness) * here.gradient)) break;
        }
        return site;
    }

    double breaks = 0;

private:
    const Region* region_;
    std::vector<WeightedPoint> towns_;
    Decay decay_;
};

Frontier run_weighted_sum_trajectory(const Task& task) {
    Trajectories trajectories(task);
    const Patch region(task.instance.region().pieces());
    Random random(task.control.seed());
    const auto seeds = static_cast<std::size_t>(task.options.integer("seeds"));
    const std::int64_t steps = task.options.integer("steps");
    std::vector<double> ratios;
    for (const Point site : region.sample(seeds, random)) {
        if (const auto [cost, nuisance] = trajectories.at(site); std::isnormal(cost.value / nuisance.value))
            ratios.push_back(cost.value / nuisance.value);
    }
    std::ranges::sort(ratios);
    const auto weight_at = [&](std::int64_t step) {
        return (ratios.empty() ? 1 : ratios[ratios.size() / 2]) *
               std::pow(10, decades * (2 * static_cast<double>(step) / static_cast<double>(steps) - 1));
    };
    Envelope efficient = envelope_for(*task.problem);
    std::vector<Candidate> sites;
    for (std::int64_t step = 0; step <= steps && (step == 0 || !task.control.should_stop()); ++step) {
        std::vector<Point> starts;
        if (step % (steps / searches + 1) == 0) starts = region.sample(seeds, random);
        for (const Candidate& site : sites)
            starts.push_back(trajectories.predicted(site.location, weight_at(step - 1), weight_at(step)));
        sites.clear();
        for (std::size_t k = 0; k < starts.size() && (efficient.empty() || !task.control.should_stop()); ++k) {
            const Point site = trajectories.corrected(starts[k], weight_at(step));
            const auto [cost, nuisance] = trajectories.at(site);
            if (nuisance.value == infinity) continue;
            efficient.insert({{-nuisance.value, cost.value}, site});
            const auto is_same = [&](const Candidate& other) {
                return distance(Metric::l2, other.location, site) <= merging_share * region.box().longer_side();
            };
            if (std::ranges::none_of(sites, is_same))
                sites.push_back({site, cost.value + weight_at(step) * nuisance.value});
        }
        std::ranges::sort(sites, {}, &Candidate::value);
        sites.resize(std::min(sites.size(), most_trajectories));
    }
    if (efficient.empty()) refuse("every site that was tried lies on a town, where the nuisance is infinite");
    return {.status = task.control.status_or(Status::feasible),
            .segments = efficient.segments(),
            .gap = infinity,
            .bound = {0, 0},
            .counters = {{"breaks", trajectories.breaks}}};
}

}  // namespace

FrontierMethod brimberg_juel_trajectory_method() {
    return {
        .name = "brimberg-juel-trajectory",
        .source = "Brimberg and Juel 1998, first model",
        .summary = "For nuisance and minsum: follows the minima of their weighted sum by a differential equation.",
        .complexity = "O(N) for each step of each trajectory",
        .guarantee = Guarantee::none,
        .scope = {.metrics = {Metric::l2},
                  .traits = {Trait::pairs},
                  .further =
                      [](const Problem& problem, const Goal& /*goal*/) {
                          if (problem.axes().names != std::array<std::string, 2>{"nuisance", "minsum"})
                              return "needs the criteria nuisance and minsum";
                          return problem.decay().law().kind == Decay::Kind::power ? "" : "needs the decay power";
                      }},
        .options =
            OptionSpecs{OptionSpec::integer("steps", "400", "of the weight", 1, 1e7),
                        OptionSpec::integer("seeds", "30", "random starts in each search for further trajectories",
                                            1, 1e6)} +
            decay_options(),
        .run = run_weighted_sum_trajectory};
}

}  // namespace nimby
