#include "nimby/lib/model/surroundings.hpp"

#include "nimby/lib/model/raster.hpp"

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

/// As `nearest_points`, in any gauge.
std::vector<std::size_t> nearest_in(const Gauge& gauge, const Instance& instance, Point site, std::size_t count) {
    if (gauge.is_classic() || count == 0) return nearest_points(instance, site, count);
    const kernels::Columns points = instance.protected_columns();
    std::vector<std::pair<double, std::size_t>> nearest;
    for (std::size_t k = 0; k < points.size; ++k) {
        const Point offset = site - points.point(k);
        if (nearest.size() == count &&
            points.weight_at(k) * gauge.least_in({offset, offset}) >= nearest.back().first)
            continue;
        nearest.emplace_back(points.weight_at(k) * gauge(offset), k);
        std::ranges::sort(nearest);
        nearest.resize(std::min(count, nearest.size()));
    }
    std::vector<std::size_t> indices;
    for (const auto& [value, k] : nearest) indices.push_back(instance.index_of_protected(k));
    return indices;
}

}  // namespace

double least_distance(const Problem& problem, Point site) {
    if (problem.avoided().empty() && problem.gauge().is_classic()) return least_distance(problem.instance(), site);
    if (problem.avoided().empty()) {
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
    return problem.has(Trait::distances)
               ? value_of(with_decay(problem, DecayCurve(decay)), criterion_of(objective), site)
               : evaluate(problem.instance(), objective, site, decay);
}

double value_of(const Problem& problem, const Criterion& criterion, Point site) {
    using Form = Criterion::Form;
    if (criterion.form == Form::least) return least_distance(problem, site);
    if (criterion.form == Form::raster) return criterion.raster->at(site);
    const Instance& instance = problem.instance();
    const Gauge gauge = problem.gauge_of(criterion);
    const DecayCurve decay = problem.decay();
    std::vector<double> distances;
    std::vector<double> weights;
    CompensatedSum sum;
    double greatest = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) == 0) continue;
        const double away = gauge(site - instance.location(i));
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
    const double least_haul =
        heaviest > 0 && served.longer_side() == 0 ? least_haul_share * heaviest * bounds.longer_side() : 0;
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

std::vector<NearPlace> nearest_places(const Problem& problem, Point site, std::size_t count,
                                      std::span<const std::size_t> known) {
    std::vector<NearPlace> nearest;
    if (const Instance& instance = problem.instance(); problem.avoided().empty()) {
        if (instance.size() == 0) return nearest;
        for (const std::size_t i : known.size() == count ? std::vector(known.begin(), known.end())
                                                         : nearest_in(problem.gauge(), instance, site, count))
            nearest.push_back({i, instance.name(i), "", instance.location(i),
                               problem.gauge()(site - instance.location(i)), instance.weight(i)});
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
    const Gauge gauge = asked.counts_in_distance() ? problem.gauge() : Gauge();
    const auto nearest = neighbour_in(Clearance::with_radii(asked, {0}, gauge), layer, site);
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
