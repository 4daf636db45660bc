#include "nimby/algorithms/dimensions/published.hpp"
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/models/site_model.hpp"
#include "nimby/algorithms/models/tolerances.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"

namespace nimby::dimensions {
namespace {

using lp::Range;

/// The model's region is about this large, as the thesis's is.
constexpr double usual_size = 100;
/// A site that is this much worse than the solver says shows that rounding has misled the solver.
constexpr double trusted_share = 1e-6;

/// The first m columns are the site, measured from the low corner of the region in a unit that is a power of two.
class ScaledModel {
public:
    /// `distance` is typical of those in the model. It sets the unit if the region is smaller.
    ScaledModel(const BoxSpace& space, double distance) : space_(&space) {
        const Block& bounds = space.bounds();
        const double size = std::max(bounds.side(bounds.longest_axis()), distance);
        unit = size > 0 ? std::exp2(std::round(std::log2(size / usual_size))) : 1;
        for (std::size_t axis = 0; axis < space.dimensions(); ++axis)
            model.add_column({{0, bounds.side(axis) / unit}}, fmt::format("x{}", axis + 1));
        for (const auto& [factors, limit] : space.rows()) {
            std::vector<lp::Entry> entries;
            double rest = limit + space.rounding();
            for (std::size_t axis = 0; axis < factors.size(); ++axis) {
                entries.push_back({static_cast<int>(axis), factors[axis]});
                rest -= factors[axis] * bounds.low[axis];
            }
            model.add_row(entries, Range::at_most(rest / unit), fmt::format("S{}", model.row_count() + 1));
        }
    }

    [[nodiscard]] std::vector<double> scaled(std::vector<double> point) const {
        for (std::size_t axis = 0; axis < point.size(); ++axis)
            point[axis] = (point[axis] - space_->bounds().low[axis]) / unit;
        return point;
    }

    [[nodiscard]] Vector site(std::span<const double> values) const {
        const auto& [low, high] = space_->bounds();
        Vector found{};
        for (std::size_t axis = 0; axis < space_->dimensions(); ++axis)
            found[axis] = std::clamp(low[axis] + unit * values[axis], low[axis], high[axis]);
        return found;
    }

    lp::Model model;
    double unit;

private:
    const BoxSpace* space_;
};

/// Each of these returns what one unit of the objective stands for.
double add_maximin(ScaledModel& built, const Task& task, const BoxSpace& space, std::optional<double> big_m,
                   double upper_bound) {
    const Cloud& cloud = *task.problem->cloud();
    const std::vector<std::uint32_t> points = protected_points_of(cloud);
    double least_m = 0;
    for (const std::uint32_t i : points) {
        for (const Vector& corner : {space.bounds().low, space.bounds().high})
            least_m = std::max(least_m, 2 * length_between(Metric::linf, point_of(cloud, i), corner));
    }
    const double m = checked_big_m(big_m, least_m) / built.unit;
    const double unit = built.unit * task.instance.least_weight();
    lp::Model& model = built.model;
    model.maximise = true;
    const int least = model.add_column({{0, upper_bound / unit}, 1}, "L");
    for (const std::uint32_t i : points) {
        const int distance = add_exact_distance(model, built.scaled(cloud.point(i)), m, i);
        model.add_row({{least, 1}, {distance, -task.instance.weight(i) / task.instance.least_weight()}},
                      Range::at_most(0), fmt::format("L{}", i + 1));
    }
    return unit;
}

double add_minsum(ScaledModel& built, const Task& task) {
    for (std::size_t i = 0; i < task.instance.size(); ++i)
        add_convex_distance(built.model, built.scaled(task.problem->cloud()->point(i)),
                            task.instance.service_weight(i), i);
    return built.unit;
}

}  // namespace

Result by_mip(const Task& task) {
    const Cloud& cloud = *task.problem->cloud();
    const bool is_maximin = task.objective == Objective::maximin;
    if (task.instance.size() > most_model_points)
        refuse("the method mip takes at most {} points; sieve takes any number", most_model_points);
    if (task.options.text("lower-bound") != "none") refuse("the option lower-bound is for the plane");
    const BoxSpace space(cloud);
    const ModelSettings settings = model_settings(task);
    std::vector<std::uint32_t> near = protected_points_of(cloud);
    const std::vector<double> table = corner_table(cloud, Metric::l1, space.bounds(), near);
    // A hair more, so that the bound cannot cut off the optimum.
    const double upper_bound =
        BoundSet(task, "bound")(std::size_t{1} << space.dimensions(), table) * (1 + model_tolerances::cost);
    ScaledModel built(space, table.empty() ? 0 : std::ranges::min(table) / task.instance.greatest_weight());
    const double unit =
        is_maximin ? add_maximin(built, task, space, settings.big_m, upper_bound) : add_minsum(built, task);
    const mip::Solution solution = mip::solve(built.model, settings.strategy, task.control.in_units_of(unit));
    const Vector site = solution.values ? built.site(*solution.values) : space.any_site();
    const double value =
        value_in_cloud(*task.problem, criterion_of(task.objective), std::span(site).first(space.dimensions()));
    const bool is_misled = solution.status == Status::infeasible ||
                           (solution.status == Status::optimal && std::abs(value / unit - solution.objective) >
                                                                      trusted_share * (1 + solution.objective));
    const double sign = is_maximin ? 1 : -1;
    const double proven = is_misled ? sign * infinity : unit * solution.bound;
    return space.result_at(
        is_misled ? Status::numerical_trouble : solution.status, site, value,
        is_maximin ? std::max(std::min(proven, upper_bound), value) : std::clamp(proven, 0.0, value),
        solution.counters);
}

}  // namespace nimby::dimensions
