#include "nimby/algorithms/comparison/audit.hpp"

#include "nimby/algorithms/comparison/bound_table.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"
#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

struct Trial {
    Metric metric;
    std::vector<DemandPoint> points;
    std::vector<Point> corners;  ///< The region is their hull.
};

/// Odd trials sit on a coarse grid, which makes ties, repeats, flat boxes and points on edges and corners.
Trial random_trial(Random& random, Metric metric, bool is_degenerate) {
    const double spread = std::array{10.0, 10.0, 15.0, 40.0}.at(random.bits() % 4);
    const auto place = [&](double reach) {
        const auto coordinate = [&] {
            return is_degenerate ? 5.0 * random.integer(-static_cast<int>(reach / 5), static_cast<int>(reach / 5))
                                 : random.uniform(-reach, reach);
        };
        const double x = coordinate();
        return Point{x, coordinate()};
    };
    Trial trial{metric, {}, {place(10), place(10)}};
    const int shape = random.integer(0, 7);
    if (shape < 3) trial.corners = cell_of(bounding_box(trial.corners));
    if (shape >= 3 && shape < 6) trial.corners = cell_of({{-10, -10}, {10, 10}});
    if (shape == 6) trial.corners.insert(trial.corners.end(), {place(10), place(10)});
    const double heaviest = std::array{1.0, 1.0, 3.0, 1000.0}.at(random.bits() % 4);
    const double unit = std::array{1.0, 1.0, 1.0, 0.001}.at(random.bits() % 4);
    for (int count = random.integer(1, random.integer(0, 9) == 0 ? 40 : 8); count > 0; --count) {
        const Point location = place(spread);
        const double weight = 1 + (heaviest - 1) * random.uniform() * random.uniform();
        trial.points.push_back({location, unit * (is_degenerate ? std::round(weight) : weight)});
    }
    const double scale = std::array{1.0, 1.0, 1.0, 0x1p-14, 0x1p14}.at(random.bits() % 5);
    for (Point& corner : trial.corners) corner = scale * corner;
    for (DemandPoint& point : trial.points) point.location = scale * point.location;
    return trial;
}

class Auditor {
public:
    Auditor(const Bound& bound, const AuditRequest& request)
        : bound_(&bound), options_(bound.options, request.settings), control_(request.run) {}

    [[nodiscard]] Counterexample evaluate(const Trial& trial) const {
        DemandTable table;
        for (const DemandPoint& point : trial.points) table.add(point);
        table.service_weight.clear();
        BasicShape<double> shape;
        shape.add_cell(convex_hull(trial.corners));
        const Instance instance(
            table, trial.metric,
            RegionDescription::of(shape.mapped<Decimal>([](Point p) { return BasicPoint<Decimal>{p.x, p.y}; })));
        const Patch patch(instance.region().pieces());
        const Result best = sieve_maximin(instance, RunControl({.threads = 1}));
        const RunControl quiet = control_.quiet();
        Counterexample found{
            instance,
            bound_->evaluate({instance, trial.metric, patch.box(), patch, trial.points, options_, quiet}),
            {best.location, best.value}};
        if (!bound_->from_vertices || fails(found)) return found;
        // Its form for other spaces must hold in the plane too.
        const ConvexCell& vertices = instance.region().pieces().front();
        std::vector<double> distances;
        for (const DemandPoint& point : trial.points) {
            for (const Point vertex : vertices)
                distances.push_back(point.weight * distance(trial.metric, point.location, vertex));
        }
        const Counterexample other{instance, bound_->from_vertices({vertices.size(), distances, options_, quiet}),
                                   found.optimum};
        if (fails(other)) found = other;
        return found;
    }

    [[nodiscard]] bool fails(const Counterexample& found) const {
        const double rounding = tolerances::computed_site * found.instance.region().bounds().resolution() *
                                found.instance.greatest_weight();
        return is_invalid(bound_->kind, found.bound, found.optimum.value, rounding) && !control_.stopped();
    }

    /// Keeps every simplification after which the bound still fails, until none is left.
    [[nodiscard]] Trial shrunk(Trial trial) const {
        for (bool has_changed = true; has_changed;) {
            has_changed = false;
            const auto attempt = [&](const auto& change) {
                Trial simpler = trial;
                change(simpler);
                if ((simpler.points == trial.points && simpler.corners == trial.corners) ||
                    !fails(evaluate(simpler)))
                    return false;
                trial = std::move(simpler);
                return has_changed = true;
            };
            for (std::size_t i = trial.points.size(); i-- > 0 && trial.points.size() > 1;) {
                attempt([&](Trial& other) {
                    other.points.erase(other.points.begin() + static_cast<std::ptrdiff_t>(i));
                });
            }
            for (const double scale : {1.0, 10.0, 1000.0}) {
                const auto rounded = [&](Point point) {
                    return Point{std::round(point.x * scale) / scale + 0.0,
                                 std::round(point.y * scale) / scale + 0.0};
                };
                attempt(
                    [&](Trial& other) { std::ranges::transform(other.corners, other.corners.begin(), rounded); });
                for (std::size_t i = 0; i < trial.points.size(); ++i) {
                    attempt([&](Trial& other) { other.points[i].weight = 1; });
                    attempt([&](Trial& other) {
                        other.points[i].weight = std::max(std::round(other.points[i].weight * scale), 1.0) / scale;
                    });
                    attempt([&](Trial& other) { other.points[i].location = rounded(other.points[i].location); });
                }
            }
        }
        return trial;
    }

    [[nodiscard]] const RunControl& control() const { return control_; }

private:
    const Bound* bound_;
    Options options_;
    RunControl control_;
};

}  // namespace

Audit audit(const Bound& bound, const AuditRequest& request) {
    const std::vector<Metric>& metrics = request.metrics.empty() ? bound.metrics : request.metrics;
    for (const Metric metric : metrics) {
        if (!bound.applies_to(metric))
            refuse("the bound {} does not apply to the metric {}", bound.name, name_of(metric));
    }
    const Auditor auditor(bound, request);
    Random random(request.run.seed);
    Audit report;
    double gaps = 0;
    while (report.trials < request.trials && !report.counterexample && !auditor.control().should_stop()) {
        auditor.control().report(infinity, infinity);
        const Trial trial =
            random_trial(random, metrics.at(report.trials / 2 % metrics.size()), report.trials % 2 == 1);
        const Counterexample outcome = auditor.evaluate(trial);
        ++report.trials;
        if (auditor.fails(outcome)) report.counterexample = auditor.evaluate(auditor.shrunk(trial));
        const double gap = Result{.value = outcome.optimum.value, .bound = outcome.bound}.gap();
        report.silent += std::isfinite(outcome.bound) ? 0 : 1;
        report.tight += gap < tolerances::same_outcome ? 1 : 0;
        gaps += std::isfinite(outcome.bound) ? gap : 0;
    }
    report.mean_gap = gaps / static_cast<double>(std::max<std::size_t>(report.trials - report.silent, 1));
    report.status = auditor.control().status_or(Status::optimal);
    return report;
}

}  // namespace nimby
