#pragma once

#include <functional>

#include "nimby/algorithms/decision/dialogue.hpp"

namespace nimby {

/// How much a decision maker likes an outcome.
using Utility = std::function<double(const Outcome&)>;

/// `quadratic` (Example 4.1 of the thesis) or `monotone` (Example 4.2), for the ideal and the nadir of a frontier.
Utility utility_named(std::string_view name, const Segments& frontier);

/// Throws an InputError if there is no utility of that name.
void require_utility(std::string_view name);

/// A decision maker with a utility that the dialogue does not know. Like a person, it sees only what the dialogue
/// shows. In each region it asks for a few points between the region's two extremes, narrows in on the one that it
/// liked best, and in the end takes its favourite candidate.
class SimulatedDecisionMaker {
public:
    SimulatedDecisionMaker(Utility utility, bool is_exact) : utility_(std::move(utility)), is_exact_(is_exact) {}

    /// The answer to the dialogue's present question.
    std::string answer(const Dialogue& dialogue);

private:
    std::string after_a_search(const Dialogue& dialogue);
    [[nodiscard]] double share_to_try() const;

    Utility utility_;
    bool is_exact_;
    std::size_t area_ = 0;
    int tries_ = 0;
    bool awaits_outcome_ = false;
    double best_share_ = 0;
    double best_utility_ = -infinity;
};

}  // namespace nimby
