#pragma once

#include "nimby/lib/geometry/rational.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby {

/// The demand points of an instance with each number read as the decimal that was typed.
class ExactDemand {
public:
    explicit ExactDemand(Instance instance);

    [[nodiscard]] ExactPoint location(std::size_t i) const;
    /// The point must be protected.
    [[nodiscard]] Rational weight(std::size_t i) const;
    [[nodiscard]] Rational service_weight(std::size_t i) const;

private:
    Instance instance_;
    Rational greatest_protection_;
};

/// Puts a proven optimum into a result, as fractions and as their nearest doubles.
void set_exact_optimum(Result& result, const BasicCandidate<Rational>& optimum);

}  // namespace nimby
