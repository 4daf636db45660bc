#include "nimby/lib/model/objective.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

std::string_view name_of(Objective objective) {
    constexpr std::array names{"maximin", "minsum", "maxisum", "minimax", "nuisance", "other", "other"};
    return names.at(static_cast<std::size_t>(objective));
}

Objective objective_named(std::string_view name) {
    std::vector<std::string> names;
    for (const Objective objective : all_objectives) {
        if (lowercase(name) == name_of(objective)) return objective;
        names.emplace_back(name_of(objective));
    }
    throw InputError(unknown_name("objective", name, names));
}

double least_distance(const Instance& instance, Point site) {
    return kernels::corner_bound(instance.metric(), instance.protected_columns(), {site, site}).value;
}

double least_distance(Metric metric, std::span<const DemandPoint> points, Point site) {
    double least = infinity;
    for (const DemandPoint& point : points)
        least = std::min(least, point.weight * distance(metric, point.location, site));
    return least;
}

double total_distance(const Instance& instance, Point site) {
    return evaluate(instance, Objective::minsum, site);
}

double evaluate(const Instance& instance, Objective objective, Point site, const Decay& decay) {
    if (objective == Objective::maximin) return least_distance(instance, site);
    if (is_other(objective))
        throw std::logic_error("that objective stands for a Goal, and has no value of its own");
    CompensatedSum sum;
    double greatest = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) == 0) continue;
        const double away = distance(instance.metric(), instance.location(i), site);
        const double term = instance.service_weight(i) * (objective == Objective::nuisance ? decay(away) : away);
        sum.add(term);
        greatest = std::max(greatest, term);
    }
    return objective == Objective::minimax ? greatest : sum.value();
}

std::vector<std::size_t> nearest_points(const Instance& instance, Point site, std::size_t count) {
    if (count == 0) return {};
    const kernels::Columns points = instance.protected_columns();
    std::vector<std::pair<double, std::size_t>> nearest;
    std::array<std::uint32_t, 1024> selected{};
    for (std::size_t first = 0; first < points.size; first += selected.size()) {
        const auto block = points.slice(first, std::min(selected.size(), points.size - first));
        const double reach = nearest.size() < count ? infinity : nearest.back().first;
        const std::size_t found =
            kernels::select_near(instance.metric(), block, {site, site}, reach, selected.data());
        for (const std::size_t k : std::span(selected).first(found)) {
            nearest.emplace_back(block.weight_at(k) * distance(instance.metric(), block.point(k), site),
                                 first + k);
        }
        std::ranges::sort(nearest);
        nearest.resize(std::min(count, nearest.size()));
    }
    std::vector<std::size_t> indices;
    indices.reserve(nearest.size());
    for (const auto& [value, k] : nearest) indices.push_back(instance.index_of_protected(k));
    return indices;
}

}  // namespace nimby
