#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nimby/lib/geometry/box.hpp"
#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/model/status.hpp"

namespace nimby {

/// A feasible site with its objective value.
template <class Number>
struct BasicCandidate {
    BasicPoint<Number> location;
    Number value{};
};
using Candidate = BasicCandidate<double>;

/// The best site so far in a maximisation.
struct Incumbent {
    Point location;
    double value = -infinity;

    /// Takes the candidate if it is strictly better, so that the first of equal sites stays.
    bool offer(Point site, double reached) {
        if (!(reached > value)) return false;
        *this = {site, reached};
        return true;
    }
};

/// The true optimum, as fractions "p/q".
struct ExactAnswer {
    std::string value;
    std::array<std::string, 2> location;
};

/// What a method found.
struct Result {
    Status status = Status::optimal;
    Point location;    ///< Always feasible, even after an early stop.
    double value = 0;  ///< The objective at `location`.
    double bound = 0;  ///< No site has a better value than this.
    Counters counters;
    std::optional<ExactAnswer> exact;
    /// Boxes that together hold every near-optimal site, from the methods that look for them.
    std::vector<Box> near_optimal;

    // `solve` fills in the rest.
    Objective objective = Objective::maximin;
    std::string method;
    double seconds = 0;

    /// |bound - value| relative to the larger of the two in size.
    [[nodiscard]] double gap() const {
        if (bound == value) return 0;
        if (std::isinf(bound) || std::isinf(value)) return 1;
        return std::abs(bound - value) / std::max(std::abs(bound), std::abs(value));
    }
};

/// The result of a maximisation that ended with `best` and proved `bound`.
inline Result result_of(Status status, const Incumbent& best, double bound, Counters counters = {}) {
    Result result;
    result.status = status;
    result.location = best.location;
    result.value = best.value;
    result.bound = status == Status::optimal ? best.value : std::max(bound, best.value);
    result.counters = std::move(counters);
    return result;
}

}  // namespace nimby
