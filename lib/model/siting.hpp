#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/surroundings.hpp"

/// What a problem says about several sites together, and about its candidates.
namespace nimby {

/// The least distance between two of the sites, in the problem's metric and with no wind. No registry holds it,
/// since it is no function of one site.
const Criterion& dispersion_criterion();
bool is_dispersion(const Goal& goal);

/// Null if the sites may stand anywhere.
const Layer* candidate_layer(const Problem& problem);
/// Its points in order of x, each place once.
std::vector<Point> distinct_candidates(const Problem& problem);

/// The first candidate that lies at a site.
std::optional<NearPlace> candidate_at(const Problem& problem, Point site);

/// Finds the nearest of some sites, by a walk along x that ends where no later site can be nearer.
class NearestSite {
public:
    /// There must be at least one, and the gauge must have no wind.
    NearestSite(std::span<const Point> sites, const Gauge& norm);

    /// The distance, and the site's position in the list. Of equally near sites it is the first.
    [[nodiscard]] std::pair<double, std::size_t> to(Point town) const;

private:
    std::vector<std::pair<Point, std::size_t>> sites_;
    Gauge norm_;
};

/// The same problem with an index of its points, if a pass over them for each of its sites would take long.
Problem indexed_for_sites(const Problem& problem);

/// The sites, each with its own part in maximin, dispersion or minsum: its L, the distance to the nearest other
/// site, or the cost of serving the towns that are nearest to it.
std::vector<Candidate> rated_sites(const Problem& problem, const Goal& goal, std::span<const Point> sites);
/// The value of all of them: the least of those parts, or for minsum their sum.
double joint_value(const Goal& goal, std::span<const Candidate> sites);
/// L and W of several sites. One that has nothing to measure to is NaN.
Outcome joint_outcome(const Problem& problem, std::span<const Point> sites);

/// Why several sites cannot be sought for this goal, as the end of a sentence; empty if they can.
std::string objection_to_several(const Problem& problem, const Goal& goal);

/// Throws an InputError if the candidates are fewer than the facilities, if dispersion is asked of one site, or if
/// nothing keeps the sites of a maximin apart.
void require_sound_siting(const Problem& problem, const std::optional<Goal>& goal);

/// Throws an InputError if the problem has several sites or candidates. `what` starts the sentence.
void require_one_free_site(const Problem& problem, std::string_view what);

}  // namespace nimby
