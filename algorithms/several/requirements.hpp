#pragma once

#include <boost/container/static_vector.hpp>

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby::several {

/// Sites, each with its own L. Where nothing depends on L, that is infinite.
using Sites = std::vector<Candidate>;

std::vector<Point> locations_of(const Sites& sites);

/// Any two sites must be at least this far apart in this norm.
struct Separation {
    Gauge norm;
    double distance = 0;
};

/// What the sites must meet for the objective to reach some level.
struct Target {
    double clearance = -infinity;  ///< The least L of each.
    boost::container::static_vector<Separation, 2> separations;

    [[nodiscard]] bool are_apart(Point a, Point b) const {
        return std::ranges::all_of(separations,
                                   [&](const Separation& one) { return one.norm(a - b) >= one.distance; });
    }
};

/// P sites that keep apart and clear, and are to be best in maximin or in dispersion.
///
/// Rounding is dealt with as in `search::Plane`. A condition has an allowance. Sites are accepted if they miss it
/// by no more than that, and are ruled out only if they miss it by more than half of that.
struct Requirements {
    /// How much of the allowances a Target grants.
    enum class Leniency : std::uint8_t { none, ruling_out, accepting };

    std::size_t count = 1;
    bool is_dispersion = false;
    Gauge norm;  ///< That of the dispersion.
    double apart = 0;
    double apart_allowance = 0;
    double floor = -infinity;  ///< From `--require maximin>=`.
    double floor_allowance = 0;

    [[nodiscard]] Target target(double level, Leniency leniency) const;
    /// The objective, or nothing if the sites are too few or miss a condition.
    [[nodiscard]] std::optional<double> value_of(const Sites& sites) const;
};

/// The best sites so far.
class IncumbentSites {
public:
    /// `noise` is what rounding can change in the objective.
    IncumbentSites(const Requirements& requirements, double gap, double noise)
        : requirements_(&requirements), gap_(gap), noise_(noise) {}

    /// Keeps them if they are feasible and no worse. Returns their value if they are feasible.
    std::optional<double> offer(const Sites& offered);

    [[nodiscard]] const Sites& sites() const { return sites_; }
    [[nodiscard]] double value() const { return value_; }
    [[nodiscard]] double margin() const { return sites_.empty() ? 0 : std::max(gap_ * value_, noise_); }
    /// Once no sites reach this level, the search is done.
    [[nodiscard]] double threshold() const { return value_ + margin(); }

private:
    const Requirements* requirements_;
    double gap_;
    double noise_;
    Sites sites_;
    double value_ = -infinity;
};

}  // namespace nimby::several
