#pragma once

#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/model/problem.hpp"

/// What a problem's layers and rules say about one site.
namespace nimby {

/// A feature as seen from a site.
struct Neighbour {
    std::size_t layer = 0;
    std::size_t feature = 0;
    Point location;       ///< Its point nearest to the site, which inside an area is the site.
    double distance = 0;  ///< Without its weight.
};

/// L, the least weighted distance from the site to a feature that counts in it.
double least_distance(const Problem& problem, Point site);

/// The value of any objective. All but maximin measure to the served points.
double evaluate(const Problem& problem, Objective objective, Point site, const Decay& decay = {});

/// The value of any criterion, in the problem's distances and with its decay. It is NaN where a raster has no
/// data.
double value_of(const Problem& problem, const Criterion& criterion, Point site);
double value_of(const Problem& problem, const Goal& goal, Point site);
/// The problem's pair of criteria at a site.
RatedSite rated(const Problem& problem, Point site);

/// The least sizes that a frontier's gap is relative to: the ideal value for L, the greatest size in the region
/// for a raster, and 0 for any other criterion, which is measured against its own value. Where all served towns
/// share one spot, a cost falls to 0 there as a nuisance rises without end, and its unit is that of a thousandth
/// of the region.
Outcome gap_units(const Problem& problem, const Outcome& ideal);

/// The problem with this decay, if one is given.
Problem with_decay(const Problem& problem, const std::optional<DecayCurve>& decay);

/// A point or a feature that counts in L, as an answer names it.
struct NearPlace {
    std::size_t index = 0;  ///< Its position in its file, from 0.
    std::string name;
    std::string layer;  ///< Empty for the points of an instance.
    Point location;     ///< Its point nearest to the site.
    double distance = 0;
    double weight = 1;
    /// In other than two dimensions: all of its coordinates.
    std::vector<double> coordinates{};

    /// Its name, with that of its layer unless that is the input.
    [[nodiscard]] std::string label() const {
        return layer.empty() || layer == "input" ? name : name + " of " + layer;
    }
};

/// The `count` of least weighted distance, nearest first. `known` may list the nearest points of the instance.
std::vector<NearPlace> nearest_places(const Problem& problem, Point site, std::size_t count,
                                      std::span<const std::size_t> known = {});

/// The same where L is measured along a network. Unless it heeds the weights, it goes by the plain costs of the
/// ways.
std::vector<NearPlace> nearest_along(const Problem& problem, Point site, std::size_t count, bool heeds_weights);

/// The same, and the value of a criterion, at a site in other than two dimensions.
std::vector<NearPlace> nearest_in_cloud(const Problem& problem, std::span<const double> site, std::size_t count);
double value_in_cloud(const Problem& problem, const Criterion& criterion, std::span<const double> site);

/// The nearest feature of one layer, whatever its weight: in the problem's metric if the layer counts in L, and
/// otherwise or on a network in a straight line. Nothing if there is none within the layer's horizon.
std::optional<Neighbour> nearest_feature(const Problem& problem, std::size_t layer, Point site);

/// How a site stands towards a rule.
struct Standing {
    /// The feature that comes closest to deciding the rule, if the layer has any.
    std::optional<Neighbour> neighbour;
    /// How far the site can move before the rule fails; negative if it fails already.
    double room = infinity;

    bool binds = false;
};

/// The greatest straight-line distance that one unit of the coordinates can stand for. It is 1 but on the globe.
double length_of_unit(const Problem& problem);

/// The straight-line distance between two sites, which on the globe is the shortest way.
double straight_distance(const Problem& problem, Point from, Point to);

/// Whether so little room means that a site is at a limit. A search ends far closer than this to one that holds it
/// back.
inline bool is_binding(const Problem& problem, double room) {
    constexpr double share_of_region = 1e-9;
    return room <= length_of_unit(problem) *
                       (share_of_region * problem.region().bounds().longer_side() + problem.rounding());
}

/// Whether a criterion of this value is at its limit, to within the gap that a search usually leaves.
inline bool is_binding(const Limit& limit, double value) {
    constexpr double share_of_level = 1e-6;
    // A user's criterion may have only a bound of first order, whose usual gap is this.
    constexpr double share_for_function = 1e-4;
    return limit.sign() * (value - limit.level) <=
           (limit.criterion.form == Criterion::Form::function ? share_for_function : share_of_level) *
               std::abs(limit.level);
}

Standing standing_of(const Problem& problem, std::size_t rule, Point site);

}  // namespace nimby
