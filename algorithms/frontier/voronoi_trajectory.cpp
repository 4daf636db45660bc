// Melachrinoudis and Xanthopoulos's trajectory for L against W in Euclidean distance.
//
// In a town's Voronoi cell, L is the distance to that town. By the Karush-Kuhn-Tucker conditions, an efficient
// site then lies on an edge of the cell or of the region, or where a circle around the town touches a level line
// of W: there the gradient of W points straight away from the town. The edges are divided into chords, the curves
// of touch are found on circles of growing radius, and what is dominated is dropped.
//
// A curve of touch is looked for at a fixed number of angles, so nothing proves that none is missed.
//
// Guarantee: the sites are feasible and none dominates another. The status is `feasible`.
//
// Source: Melachrinoudis and Xanthopoulos (2003). It is known here from the survey in Nadirler (2004), and not
// from the paper's own text.
#include <numbers>

#include "nimby/algorithms/convex/euclidean_objectives.hpp"
#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/frontier/methods.hpp"

namespace nimby {
namespace {

/// At its middle a chord is within this share of the greatest L, and of W.
constexpr double chord_tolerance = 5e-8;
constexpr int deepest_halving = 20;
constexpr int angles = 32;
constexpr int angle_halvings = 32;

struct Cell {
    Point town;
    ConvexCell polygon;
    Outcome ideal;
};

class Trajectory {
public:
    explicit Trajectory(const Task& task)
        : efficient(task.instance),
          task_(&task),
          weight_(task.instance.least_weight()),
          served_(general::served_points(task.instance)) {}

    /// The parts of the region in each Voronoi cell, the cheapest first.
    std::vector<Cell> cells() {
        const Region& region = task_->instance.region();
        const std::vector<DemandPoint> towns = task_->instance.protected_points();
        std::vector<Cell> all;
        for (std::size_t i = 0; i < towns.size() && !task_->control.should_stop(); ++i) {
            const Point town = towns[i].location;
            std::vector<ConvexCell> parts = region.pieces();
            for (std::size_t j = 0; j < towns.size() && !parts.empty(); ++j) {
                const Point way = towns[j].location - town;
                const auto excess = [&](Point site) { return dot(way, site - town) - dot(way, way) / 2; };
                for (ConvexCell& part : parts) {
                    if (std::ranges::any_of(part, [&](Point vertex) { return excess(vertex) > 0; }))
                        part = clip_by(part, excess, std::identity());
                }
                std::erase_if(parts,
                              [&](const ConvexCell& part) { return part.empty() || (way == Point{} && j < i); });
            }
            for (const ConvexCell& part : parts) {
                all.push_back({town, part, ideal_in(town, part)});
                greatest = std::max(greatest, all.back().ideal.least);
            }
        }
        std::ranges::sort(all, {}, [](const Cell& cell) { return cell.ideal.total; });
        return all;
    }

    [[nodiscard]] RatedSite rate(Point town, Point site) const {
        return {{weight_ * distance(Metric::l2, town, site), euclidean_total(served_, site).value}, site};
    }

    void add_edge(Point town, const RatedSite& from, const RatedSite& to, int depth) {
        if (efficient.dominates(ideal_in(town, {from.location, to.location})) || task_->control.should_stop())
            return;
        const RatedSite middle = rate(town, between(from.location, to.location, 0.5));
        if (is_straight(from, middle, to)) {
            add_chord(from, to);
        } else if (depth > 0) {
            efficient.insert(middle);
            add_edge(town, from, middle, depth - 1);
            add_edge(town, middle, to, depth - 1);
        }
    }

    void add_curves_of_touch(const Cell& cell) {
        const auto steps = static_cast<double>(task_->options.integer("steps"));
        std::vector<RatedSite> before;
        for (std::int64_t step = 1;
             static_cast<double>(step) * greatest / steps < cell.ideal.least && !task_->control.should_stop();
             ++step) {
            const double level = static_cast<double>(step) * greatest / steps;
            const std::vector<RatedSite> last = std::exchange(before, {});
            if (efficient.dominates({level, cell.ideal.total})) continue;
            for (const Point site : touches_on(cell.town, level / weight_)) {
                if (!surrounds(cell.polygon, site)) continue;
                const RatedSite& here = before.emplace_back(rate(cell.town, site));
                efficient.insert(here);
                for (const RatedSite& earlier : last) {
                    if (is_straight(earlier, rate(cell.town, between(earlier.location, site, 0.5)), here))
                        add_chord(earlier, here);
                }
            }
        }
    }

    Envelope efficient;
    double greatest = 0;
    double chords = 0;

    [[nodiscard]] std::span<const WeightedPoint> served() const { return served_; }

private:
    /// L is greatest at a vertex, and W lies above its tangent plane.
    [[nodiscard]] Outcome ideal_in(Point town, const ConvexCell& polygon) const {
        const Point centre = centroid(polygon);
        const auto [value, gradient] = euclidean_total(served_, centre);
        Outcome ideal{0, infinity};
        for (const Point vertex : polygon)
            ideal = {std::max(ideal.least, weight_ * distance(Metric::l2, town, vertex)),
                     std::min(ideal.total, value + dot(gradient, vertex - centre))};
        return ideal;
    }

    [[nodiscard]] bool is_straight(const RatedSite& from, const RatedSite& middle, const RatedSite& to) const {
        return std::abs((from.least + to.least) / 2 - middle.least) <= chord_tolerance * greatest &&
               std::abs((from.total + to.total) / 2 - middle.total) <= chord_tolerance * middle.total;
    }

    void add_chord(const RatedSite& from, const RatedSite& to) {
        efficient.insert(from, to);
        ++chords;
    }

    /// The local minima of W on a circle, where its slope along the circle turns from falling to rising.
    [[nodiscard]] std::vector<Point> touches_on(Point town, double radius) const {
        const auto site_at = [&](double angle) { return town + radius * Point{std::cos(angle), std::sin(angle)}; };
        const auto rises = [&](double angle) {
            return cross(site_at(angle) - town, euclidean_total(served_, site_at(angle)).gradient) > 0;
        };
        constexpr double spacing = 2 * std::numbers::pi / angles;
        std::vector<Point> sites;
        bool rose = rises(0);
        for (int k = 1; k <= angles; ++k) {
            const bool was_falling = !std::exchange(rose, rises(k * spacing));
            if (!was_falling || !rose) continue;
            double low = (k - 1) * spacing;
            double high = k * spacing;
            for (int halving = 0; halving < angle_halvings; ++halving)
                (rises((low + high) / 2) ? high : low) = (low + high) / 2;
            sites.push_back(site_at(low));
        }
        return sites;
    }

    const Task* task_;
    double weight_;
    std::vector<WeightedPoint> served_;
};

Frontier run_voronoi_trajectory(const Task& task) {
    Trajectory trajectory(task);
    const Result cheapest = euclidean_minimum(Objective::minsum, task.instance.region(), trajectory.served(),
                                              task.control.quiet(), chord_tolerance / 1000);
    trajectory.efficient.insert(
        {{least_distance(task.instance, cheapest.location), cheapest.value}, cheapest.location});
    const std::vector<Cell> cells = trajectory.cells();
    const bool has_all_cells = !task.control.stopped();
    double searched = 0;
    for (const Cell& cell : cells) {
        if (trajectory.efficient.dominates(cell.ideal) || task.control.should_stop()) continue;
        ++searched;
        for (const Point vertex : cell.polygon) trajectory.efficient.insert(trajectory.rate(cell.town, vertex));
        for_each_edge(cell.polygon, [&](Point from, Point to) {
            trajectory.add_edge(cell.town, trajectory.rate(cell.town, from), trajectory.rate(cell.town, to),
                                deepest_halving);
        });
        trajectory.add_curves_of_touch(cell);
    }
    return {.status = task.control.status_or(Status::feasible),
            .segments = trajectory.efficient.segments(),
            .gap = infinity,
            .bound = {has_all_cells ? trajectory.greatest : infinity, cheapest.bound},
            .counters = {{"cells", searched}, {"chords", trajectory.chords}}};
}

}  // namespace

FrontierMethod voronoi_trajectory_method() {
    return {.name = "voronoi-trajectory",
            .source = "Melachrinoudis and Xanthopoulos 2003",
            .summary =
                "Searches the Voronoi edges, the region's edges, and the curves where a circle touches a level "
                "line of W.",
            .complexity = "O(N^2), and O(N) for each site on a curve",
            .guarantee = Guarantee::none,
            .scope = {.metrics = {Metric::l2}, .weights = false},
            .options = {OptionSpec::integer("steps", "1000", "circles up to the greatest L", 1, 1e7)},
            .run = run_voronoi_trajectory};
}

}  // namespace nimby
