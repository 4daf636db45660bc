#pragma once

#include "nimby/lib/model/surroundings.hpp"

/// Figures that a person can judge without knowing L and W. They are rounded for reading; JSON keeps every digit.
namespace nimby {

/// Three digits, or all those before the point: "0.0421", "22.4", "167,248", "451 million".
std::string plain_number(double value);

/// "640 m" or "22.4 km" on a map, and the bare number on a plain plane.
std::string plain_length(const Problem& problem, double length);

/// Whether L has weights other than 1, so that it is no distance.
bool is_weighted(const Problem& problem);

/// Whether L is simply the distance to what is nearest, which neither weights nor a wind change.
bool is_plain_distance(const Problem& problem);

/// Of all that counts in L, what lies nearest to a site, whatever its weight and the wind. With `--metric network`
/// it is what lies nearest along the lines. A maximin site is usually as near to two or three, so up to
/// three are given if their distances would read the same. They are in order of their names.
std::vector<NearPlace> nearest_towns(const Problem& problem, Point site);

/// What those are called: "nearest town", "nearest protected town" if some towns have no protection, or "nearest
/// thing to avoid".
std::string nearest_noun(const Problem& problem);

/// "22.4 km from Grenaa and Ebeltoft", for the nearest towns to any of the sites. It is empty if there is nothing
/// to keep away from.
std::string nearest_town_text(const Problem& problem, std::span<const Point> sites);

/// The mean haul is W divided by the sum of the service weights: the mean distance from the site to a town, or to
/// a person if those weights are populations.
class MeanHaul {
public:
    explicit MeanHaul(const Problem& problem);

    /// Whether anybody is served.
    [[nodiscard]] bool exists() const { return served_ > 0; }
    [[nodiscard]] double served() const { return served_; }
    /// Whether it is in kilometres, and not in plain units or in a network's own costs.
    [[nodiscard]] bool is_in_kilometres() const { return is_in_kilometres_; }
    /// Whether it is in the costs of a network's lines, such as minutes.
    [[nodiscard]] bool is_network_cost() const { return is_network_cost_; }
    /// The mean haul at the cost W, with its unit.
    [[nodiscard]] std::string text(double cost) const;

private:
    double served_ = 0;
    bool is_network_cost_;
    bool is_in_kilometres_;
};

/// "The site is 22.4 km from Grenaa, the nearest town, and the mean haul is 82.4 km." The haul is left out unless
/// the cost W is given.
std::string plain_sentence(const Problem& problem, std::span<const Point> sites, std::optional<double> cost,
                           std::string_view subject = "The site");

}  // namespace nimby
