#include "nimby/lib/model/surroundings.hpp"

#include "nimby/lib/model/network_paths.hpp"
#include "nimby/lib/model/raster.hpp"
#include "nimby/lib/model/spaces.hpp"

namespace nimby {
namespace {

std::optional<Neighbour> neighbour_in(const Clearance& clearance, std::size_t layer, Point site,
                                      std::span<const std::uint32_t> except = {}) {
    if (const auto area = clearance.area_at(site, except)) return Neighbour{layer, *area, site, 0};
    const auto [value, obstacle] = clearance.least_at(site, infinity, -infinity, 0, except);
    if (value == infinity) return std::nullopt;
    return Neighbour{layer, obstacle.feature,
                     obstacle.segment.at(clearance.gauge().nearest_share(obstacle.segment, site)),
                     clearance.gauge().to(obstacle.segment, site)};
}

std::optional<Neighbour> neighbour_in(const GeodesicClearance& clearance, std::size_t layer, Point site,
                                      std::span<const std::uint32_t> except = {}) {
    if (const auto area = clearance.area_at(site, except)) return Neighbour{layer, *area, site, 0};
    const GeodesicClearance::Least least = clearance.least_at(site, infinity, except);
    if (least.value == infinity) return std::nullopt;
    return Neighbour{layer, least.feature, least.place, least.course.length};
}

/// Adds the `count` nearest features of a layer.
template <class AnyClearance>
void add_nearest(std::vector<NearPlace>& nearest, const AnyClearance& clearance, Point site, std::size_t count) {
    const Layer& layer = clearance.layer();
    for (std::vector<std::uint32_t> found; found.size() < count;) {
        const auto next = neighbour_in(clearance, 0, site, found);
        if (!next) break;
        nearest.push_back({layer.position(next->feature), layer.name_of(next->feature), layer.name(),
                           next->location, next->distance, layer.weight(next->feature)});
        found.push_back(static_cast<std::uint32_t>(next->feature));
    }
}

/// The numbers of the `count` least of some weighted distances, least first. `value_of(k, limit)` may give any
/// number from the limit on for one that is not below it.
template <class ValueOf>
std::vector<std::size_t> least_of(std::size_t size, std::size_t count, const ValueOf& value_of) {
    std::vector<std::pair<double, std::size_t>> least;
    for (std::size_t k = 0; k < size && count > 0; ++k) {
        const double limit = least.size() == count ? least.back().first : infinity;
        const double value = value_of(k, limit);
        if (!(value < limit)) continue;
        least.insert(std::ranges::upper_bound(least, std::pair(value, k)), {value, k});
        least.resize(std::min(count, least.size()));
    }
    std::vector<std::size_t> numbers;
    for (const auto& [value, k] : least) numbers.push_back(k);
    return numbers;
}

std::vector<NearPlace> nearest_points_on_globe(const Problem& problem, Point site, std::size_t count) {
    const Instance& instance = problem.instance();
    const auto away = [&](std::size_t i) { return problem.globe()->true_distance(site, instance.location(i)); };
    const Vertical up(site);
    const auto value_of = [&](std::size_t i, double limit) {
        const double weight = instance.weight(i);
        const double across =
            wgs84::least_radius * wgs84::radians_per_degree * std::abs(instance.location(i).y - site.y);
        if (weight * across >= limit ||
            weight * Vertical::least_distance(up.chord_to(Vertical(instance.location(i)))) >= limit)
            return limit;
        return weight * away(i);
    };
    std::vector<NearPlace> nearest;
    for (const std::size_t i : least_of(instance.size(), count, value_of))
        nearest.push_back({i, instance.name(i), "", instance.location(i), away(i), instance.weight(i)});
    return nearest;
}

/// A criterion of the served points, given the distance to each.
template <class DistanceTo>
double value_from(const Problem& problem, const Criterion& criterion, const DistanceTo& distance_to) {
    using Form = Criterion::Form;
    const Instance& instance = problem.instance();
    const DecayCurve decay = problem.decay();
    std::vector<double> distances;
    std::vector<double> weights;
    CompensatedSum sum;
    double greatest = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) == 0) continue;
        const double away = distance_to(i);
        if (criterion.form == Form::function) {
            distances.push_back(away);
            weights.push_back(instance.service_weight(i));
            continue;
        }
        const double term = instance.service_weight(i) * (criterion.decays ? decay(away) : away);
        sum.add(term);
        greatest = std::max(greatest, term);
    }
    if (criterion.form == Form::function) return criterion.value(distances, {weights, decay});
    return criterion.form == Form::sum ? sum.value() : greatest;
}

void require_two_coordinates(const Problem& problem) {
    if (problem.cloud() != nullptr) require_plane(problem, "a site of two coordinates");
}

/// As `nearest_points`, in any gauge.
std::vector<std::size_t> nearest_in(const Gauge& gauge, const Instance& instance, Point site, std::size_t count) {
    if (gauge.is_classic() || count == 0) return nearest_points(instance, site, count);
    const kernels::Columns points = instance.protected_columns();
    std::vector<std::size_t> indices = least_of(points.size, count, [&](std::size_t k, double limit) {
        const Point offset = site - points.point(k);
        return points.weight_at(k) * gauge.least_in({offset, offset}) >= limit
                   ? limit
                   : points.weight_at(k) * gauge(offset);
    });
    for (std::size_t& index : indices) index = instance.index_of_protected(index);
    return indices;
}

}  // namespace

double least_distance(const Problem& problem, Point site) {
    const bool is_straight =
        problem.globe() == nullptr && problem.cloud() == nullptr && !problem.measures_all_along();
    if (is_straight && problem.avoided().empty() && problem.gauge().is_classic())
        return least_distance(problem.instance(), site);
    if (!is_straight || problem.avoided().empty()) {
        const std::vector<NearPlace> nearest = nearest_places(problem, site, 1);
        return nearest.empty() ? infinity : nearest[0].weight * nearest[0].distance;
    }
    double least = infinity;
    for (const Clearance& clearance : problem.avoided())
        least = clearance.area_at(site) ? 0 : std::min(least, clearance.least_at(site, least).value);
    return least;
}

double evaluate(const Problem& problem, Objective objective, Point site, const Decay& decay) {
    if (objective == Objective::maximin) return least_distance(problem, site);
    return problem.has(Trait::distances) || problem.space() != SpaceKind::plane
               ? value_of(with_decay(problem, DecayCurve(decay)), criterion_of(objective), site)
               : evaluate(problem.instance(), objective, site, decay);
}

double value_of(const Problem& problem, const Criterion& criterion, Point site) {
    using Form = Criterion::Form;
    if (criterion.form == Form::least) return least_distance(problem, site);
    if (criterion.form == Form::raster) return criterion.raster->at(site);
    require_two_coordinates(problem);
    if (goes_along(problem, criterion)) {
        const std::vector<double> costs = costs_to_towns(*problem.network(), problem.network()->place_of(site));
        return value_from(problem, criterion, [&](std::size_t i) { return costs[i]; });
    }
    const Instance& instance = problem.instance();
    if (const Globe* globe = problem.globe())
        return value_from(problem, criterion,
                          [&](std::size_t i) { return globe->true_distance(site, instance.location(i)); });
    const Gauge gauge = problem.gauge_of(criterion);
    return value_from(problem, criterion, [&](std::size_t i) { return gauge(site - instance.location(i)); });
}

double value_in_cloud(const Problem& problem, const Criterion& criterion, std::span<const double> site) {
    if (criterion.form != Criterion::Form::least)
        return value_from(problem, criterion,
                          [&](std::size_t i) { return problem.cloud()->distance(problem.metric(), i, site); });
    const NearPlace nearest = nearest_in_cloud(problem, site, 1).at(0);
    return nearest.weight * nearest.distance;
}

std::vector<NearPlace> nearest_in_cloud(const Problem& problem, std::span<const double> site, std::size_t count) {
    const Instance& instance = problem.instance();
    const auto away = [&](std::size_t i) { return problem.cloud()->distance(problem.metric(), i, site); };
    std::vector<NearPlace> nearest;
    for (const std::size_t i :
         least_of(instance.size(), count, [&](std::size_t k, double) { return instance.weight(k) * away(k); }))
        nearest.push_back({i, instance.name(i), "", instance.location(i), away(i), instance.weight(i),
                           problem.cloud()->point(i)});
    return nearest;
}

double length_of_unit(const Problem& problem) {
    return problem.globe() == nullptr ? 1 : wgs84::longest_degree;
}

double straight_distance(const Problem& problem, Point from, Point to) {
    return problem.globe() == nullptr ? distance(Metric::l2, from, to) : problem.globe()->true_distance(from, to);
}

double value_of(const Problem& problem, const Goal& goal, Point site) {
    double value = 0;
    for (const auto& [criterion, weight] : goal.shares) {
        if (weight > 0)
            value += (goal.is_mix ? -criterion.sign() * weight : 1) * value_of(problem, criterion, site);
    }
    return value;
}

RatedSite rated(const Problem& problem, Point site) {
    const std::vector<Criterion> pair = problem.pair();
    return {problem.axes().outcome_of({value_of(problem, pair[0], site), value_of(problem, pair[1], site)}), site};
}

Outcome gap_units(const Problem& problem, const Outcome& ideal) {
    constexpr double least_haul_share = 1e-3;
    const std::vector<Criterion> pair = problem.pair();
    const Box& bounds = problem.region().bounds();
    Box served;
    double heaviest = 0;
    for (std::size_t i = 0; pair[0].decays != pair[1].decays && i < problem.instance().size(); ++i) {
        if (problem.instance().service_weight(i) > 0) served.include(problem.instance().location(i));
        heaviest = std::max(heaviest, problem.instance().service_weight(i));
    }
    const double least_haul = heaviest > 0 && served.longer_side() == 0
                                  ? least_haul_share * heaviest * bounds.longer_side() * length_of_unit(problem)
                                  : 0;
    const auto unit_of = [&](const Criterion& criterion, double best) {
        if (criterion.form == Criterion::Form::least) return std::abs(best);
        if (!criterion.raster)
            return criterion.decays || criterion.form == Criterion::Form::function ? 0 : least_haul;
        return std::max(std::abs(criterion.raster->best_in(bounds)),
                        std::abs(criterion.raster->worst_in(bounds, true)));
    };
    return {unit_of(pair[0], ideal.least), unit_of(pair[1], ideal.total)};
}

Problem with_decay(const Problem& problem, const std::optional<DecayCurve>& decay) {
    if (!decay) return problem;
    Measures measures = problem.measures();
    measures.decay = decay;
    return problem.with_measures(std::move(measures));
}

std::vector<NearPlace> nearest_along(const Problem& problem, Point site, std::size_t count, bool heeds_weights) {
    const std::vector<double> costs = costs_to_towns(*problem.network(), problem.network()->place_of(site));
    const std::vector<double> weights = weights_on_network(problem);
    const std::vector<Terminal> terminals = terminals_of(problem, true);
    const auto value_of = [&](std::size_t i, double /*limit*/) {
        return heeds_weights || weights[i] == infinity ? weights[i] * costs[i] : costs[i];
    };
    std::vector<NearPlace> nearest;
    for (const std::size_t k : least_of(costs.size(), count, value_of)) {
        const auto& [layer, index] = terminals[k];
        nearest.push_back({layer == nullptr ? index : layer->position(index), name_of(problem, terminals[k]),
                           layer == nullptr ? "" : layer->name(), location_of(problem, terminals[k]), costs[k],
                           weights[k]});
    }
    return nearest;
}

std::vector<NearPlace> nearest_places(const Problem& problem, Point site, std::size_t count,
                                      std::span<const std::size_t> known) {
    require_two_coordinates(problem);
    if (problem.measures_all_along()) return nearest_along(problem, site, count, true);
    if (problem.globe() != nullptr && problem.avoided().empty())
        return nearest_points_on_globe(problem, site, count);
    std::vector<NearPlace> nearest;
    if (const Instance& instance = problem.instance(); problem.avoided().empty()) {
        if (instance.size() == 0) return nearest;
        for (const std::size_t i : known.size() == count ? std::vector(known.begin(), known.end())
                                                         : nearest_in(problem.gauge(), instance, site, count))
            nearest.push_back({i, instance.name(i), "", instance.location(i),
                               problem.gauge()(site - instance.location(i)), instance.weight(i)});
        return nearest;
    }
    if (problem.globe() == nullptr) {
        for (const Clearance& clearance : problem.avoided()) add_nearest(nearest, clearance, site, count);
    }
    for (std::size_t k = 0; k < problem.layers().size() && problem.globe() != nullptr; ++k) {
        if (problem.layers()[k].counts_in_distance())
            add_nearest(nearest, problem.geodesic_to(k).weighted(), site, count);
    }
    std::ranges::stable_sort(nearest, {}, [](const NearPlace& place) { return place.weight * place.distance; });
    nearest.resize(std::min(count, nearest.size()));
    return nearest;
}

std::optional<Neighbour> nearest_feature(const Problem& problem, std::size_t layer, Point site) {
    const Layer& asked = problem.layers().at(layer);
    if (problem.globe() != nullptr) return neighbour_in(problem.geodesic_to(layer), layer, site);
    const Gauge gauge = asked.counts_in_distance() ? problem.gauge() : Gauge();
    const auto nearest = neighbour_in(Clearance::with_radii(asked, {0}, gauge), layer, site);
    return nearest && nearest->distance <= asked.horizon() ? nearest : std::nullopt;
}

Standing standing_of(const Problem& problem, std::size_t rule, Point site) {
    const Rule& asked = problem.rules().at(rule);
    Standing standing;
    const auto clearance_by = [&](const auto& clearance, const auto& to_edges) {
        standing.neighbour = neighbour_in(clearance, asked.layer, site);
        const auto area = clearance.area_at(site);
        // Inside an area, the way out leads over its edge and then through its zone.
        return area ? -to_edges.least_at(site).value - asked.distance(*area) : clearance.least_at(site).value;
    };
    const Layer& layer = problem.layers()[asked.layer];
    const double value = problem.globe() == nullptr
                             ? clearance_by(problem.clearances()[rule], Clearance::with_radii(layer, {0}))
                             : clearance_by(problem.geodesic_to(asked.layer).with_radii(asked.distances),
                                            problem.geodesic_to(asked.layer));
    standing.room = asked.keeps_away() ? value : -value;
    standing.binds = is_binding(problem, standing.room);
    if (standing.neighbour && standing.neighbour->distance > layer.horizon()) standing.neighbour.reset();
    return standing;
}

}  // namespace nimby
