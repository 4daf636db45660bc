#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

std::optional<Neighbour> neighbour_in(const Clearance& clearance, std::size_t layer, Point site,
                                      std::span<const std::uint32_t> except = {}) {
    if (const auto area = clearance.area_at(site, except)) return Neighbour{layer, *area, site, 0};
    const auto [value, obstacle] = clearance.least_at(site, infinity, -infinity, 0, except);
    if (value == infinity) return std::nullopt;
    return Neighbour{layer, obstacle.feature, nearest_point(clearance.metric(), obstacle.segment, site),
                     distance(clearance.metric(), obstacle.segment, site)};
}

}  // namespace

double least_distance(const Problem& problem, Point site) {
    if (problem.avoided().empty()) return least_distance(problem.instance(), site);
    double least = infinity;
    for (const Clearance& clearance : problem.avoided())
        least = clearance.area_at(site) ? 0 : std::min(least, clearance.least_at(site, least).value);
    return least;
}

double evaluate(const Problem& problem, Objective objective, Point site, const Decay& decay) {
    return objective == Objective::maximin ? least_distance(problem, site)
                                           : evaluate(problem.instance(), objective, site, decay);
}

std::vector<NearPlace> nearest_places(const Problem& problem, Point site, std::size_t count,
                                      std::span<const std::size_t> known) {
    std::vector<NearPlace> nearest;
    if (const Instance& instance = problem.instance(); problem.avoided().empty()) {
        for (const std::size_t i : known.size() == count ? std::vector(known.begin(), known.end())
                                                         : nearest_points(instance, site, count))
            nearest.push_back({i, instance.name(i), "", instance.location(i),
                               distance(instance.metric(), instance.location(i), site), instance.weight(i)});
        return nearest;
    }
    for (const Clearance& clearance : problem.avoided()) {
        const Layer& layer = clearance.layer();
        for (std::vector<std::uint32_t> found; found.size() < count;) {
            const auto next = neighbour_in(clearance, 0, site, found);
            if (!next) break;
            nearest.push_back({layer.position(next->feature), layer.name_of(next->feature), layer.name(),
                               next->location, next->distance, layer.weight(next->feature)});
            found.push_back(static_cast<std::uint32_t>(next->feature));
        }
    }
    std::ranges::stable_sort(nearest, {}, [](const NearPlace& place) { return place.weight * place.distance; });
    nearest.resize(std::min(count, nearest.size()));
    return nearest;
}

std::optional<Neighbour> nearest_feature(const Problem& problem, std::size_t layer, Point site) {
    const Layer& asked = problem.layers().at(layer);
    const Metric metric = asked.counts_in_distance() ? problem.metric() : Metric::l2;
    const auto nearest = neighbour_in(Clearance::with_radii(asked, {0}, metric), layer, site);
    return nearest && nearest->distance <= asked.horizon() ? nearest : std::nullopt;
}

Standing standing_of(const Problem& problem, std::size_t rule, Point site) {
    const Rule& asked = problem.rules().at(rule);
    const Clearance& clearance = problem.clearances()[rule];
    Standing standing{neighbour_in(clearance, asked.layer, site)};
    double value = clearance.least_at(site).value;
    if (const auto area = clearance.area_at(site)) {
        // Inside an area, the way out leads over its edge and then through its zone.
        value = -Clearance::with_radii(clearance.layer(), {0}).least_at(site).value - asked.distance(*area);
    }
    standing.room = asked.keeps_away() ? value : -value;
    standing.binds = is_binding(problem, standing.room);
    if (standing.neighbour && standing.neighbour->distance > clearance.layer().horizon())
        standing.neighbour.reset();
    return standing;
}

}  // namespace nimby
