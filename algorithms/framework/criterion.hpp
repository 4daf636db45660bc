#pragma once

#include <functional>
#include <span>
#include <string>

#include "nimby/lib/model/options.hpp"

namespace nimby {

/// The numbers from `low` to `high`.
struct Interval {
    double low = -infinity;
    double high = infinity;
};

/// A way to judge a site by its distances to the served points, or by L. It knows nothing of the space that those
/// distances were measured in.
struct Criterion {
    enum class Sense : bool { minimise, maximise };

    enum class Subject : std::uint8_t {
        served,   ///< The distance to each served point, with its service weight.
        nearest,  ///< L itself, the least weighted distance to what is avoided, which an index finds.
    };

    struct Query {
        std::span<const double> weights;
        const Options& options;
    };

    std::string name;
    std::string summary;
    Sense sense = Sense::minimise;
    Subject subject = Subject::served;
    OptionSpecs options;

    /// The value at a site with these distances.
    std::function<double(std::span<const double> distances, const Query&)> value;

    /// An interval that holds the value whenever each distance lies between its least and its greatest. It must
    /// shrink to the value as they close in on each other.
    std::function<Interval(std::span<const double> least, std::span<const double> greatest, const Query&)> range;

    /// Optional: writes the rate of change with each distance. Give it only if the criterion is a convex function
    /// of the distances where it is minimised, or a concave one where it is maximised. The search then bounds it
    /// to second order in a cell's size, where `range` is of first order.
    std::function<void(std::span<const double> distances, const Query&, std::span<double> slopes)> slopes;
};

}  // namespace nimby
