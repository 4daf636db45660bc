#include "nimby/algorithms/criteria/neighbours.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t least_points_for_sieve = 2000;
constexpr std::size_t most_spots = 8;
constexpr std::size_t most_in_spot = 24;
/// A spot reaches this share of the distance to the nearest segment, and is made for a box of at most the second.
constexpr double spot_share = 1.0 / 16;
constexpr double dwelling_share = 1.0 / 64;
/// A level is raised by this share, so that rounding loses no segment that attains it. A distance in any gauge is
/// within `tolerances::long_formula` of itself, which is far less, and a segment too many does no harm.
constexpr double level_margin = 1e-9;

}  // namespace

Neighbours::Neighbours(const Problem& problem, const RunControl& control)
    : problem_(problem), gauge_(problem.gauge()) {
    if (problem.has(Trait::layers) || problem.instance().size() < least_points_for_sieve) {
        problem_ = problem.with_points_as_layer();
    } else {
        sieve_.emplace(problem_.instance(), gauge_, control);
    }
}

const Neighbours::Spot* Neighbours::spot_around(const Box& box) const {
    const auto found =
        std::find_if(spots_.rbegin(), spots_.rend(), [&](const Spot& spot) { return spot.box.contains(box); });
    return found == spots_.rend() ? nullptr : &*found;
}

bool Neighbours::may_reach(const Obstacle& obstacle, const Box& box, double level) const {
    const Box own = obstacle.segment.box();
    return obstacle.weight * gauge_.least_in({box.low - own.high, box.high - own.low}) <=
           level * (1 + level_margin);
}

bool Neighbours::search(const Box& box, double level, const std::function<bool(const Obstacle&)>& visit) {
    if (const auto points = layers().empty() ? sieve_->points_near(box, level) : std::nullopt)
        return std::ranges::all_of(
            *points, [&](const Obstacle& point) { return !may_reach(point, box, level) || visit(point); });
    if (layers().empty()) problem_ = problem_.with_points_as_layer();
    return std::ranges::all_of(layers(), [&](const Clearance& layer) {
        return layer.for_each_near(box, level * (1 + level_margin), visit);
    });
}

Clearance::Least Neighbours::nearest_to(Point site, double enough, double reach) {
    Clearance::Least least;
    const auto consider = [&](const Obstacle& obstacle) {
        const double value =
            obstacle.weight * (obstacle.segment.from == obstacle.segment.to ? gauge_(site - obstacle.segment.from)
                                                                            : gauge_.to(obstacle.segment, site));
        if (value < least.value) least = {value, obstacle};
        return true;
    };
    const auto is_enough = [&] { return least.value + least.obstacle.weight * reach <= enough; };
    // Sites come in the order of a walk, so the last answer limits the search, and often is enough.
    if (last_) consider(*last_);
    if (is_enough()) return least;
    if (const Spot* spot = spot_around({site, site}); spot != nullptr && !spot->segments.empty()) {
        std::ranges::for_each(spot->segments, consider);
    } else {
        const auto points = layers().empty()
                                ? sieve_->points_near({site, site}, std::min(least.value, sieve_->bound_at(site)))
                                : std::nullopt;
        for (std::size_t k = 0; points && k < points->size(); ++k) {
            if (may_reach((*points)[k], {site, site}, least.value)) consider((*points)[k]);
        }
        if (!points && layers().empty()) problem_ = problem_.with_points_as_layer();
        for (const Clearance& layer : layers()) {
            if (is_enough()) break;
            if (const auto found = layer.least_at(site, least.value, enough, reach); found.value < infinity)
                least = found;
        }
    }
    if (least.value < infinity) last_ = least.obstacle;
    return least;
}

void Neighbours::for_each_near(const Box& box, double level, const std::function<void(const Obstacle&)>& visit) {
    const Spot* spot = spot_around(box);
    if (spot == nullptr || spot->segments.empty()) {
        search(box, level, [&](const Obstacle& obstacle) {
            visit(obstacle);
            return true;
        });
        return;
    }
    for (const Obstacle& obstacle : spot->segments) {
        if (may_reach(obstacle, box, level)) visit(obstacle);
    }
}

void Neighbours::dwell_on(const Box& box) {
    if (spot_around(box) != nullptr) return;
    const auto [value, nearest] = nearest_to(box.centre());
    const double room = value / nearest.weight / gauge_.stretch();
    if (!(box.longer_side() < dwelling_share * room && room < infinity)) return;
    Spot spot{box.grown(spot_share * room), {}};
    const double level = value + nearest.weight * gauge_.greatest_in(spot.box.moved(-1.0 * box.centre()));
    const bool are_few = search(spot.box, level, [&](const Obstacle& obstacle) {
        spot.segments.push_back(obstacle);
        return spot.segments.size() <= most_in_spot;
    });
    if (!are_few) spot.segments.clear();
    if (spots_.size() == most_spots) spots_.erase(spots_.begin());
    spots_.push_back(std::move(spot));
}

}  // namespace nimby::general
