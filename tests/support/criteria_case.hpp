#pragma once

#include "nimby/lib/text/measure_words.hpp"
#include "nimby/tests/support/small_case.hpp"

namespace nimby {
struct Registry;
}

namespace nimby::testing {

/// The default registry with a criterion that has only a value (`squares`), one that has slopes too (`cubes`), one
/// that needs its own range (`spread`), a convex decay (`inverse`) and one that is not (`bell`).
const Registry& extended_registry();

/// A small case with distances and a decay, and the formulas of all those criteria, written apart from the
/// library's.
struct CriteriaCase {
    SmallCase base;
    double exponent = 2;
    double service_exponent = 2;
    double wind_from = 0;
    double wind_strength = 0;
    std::string decay = "power";
    double rate = 2;

    /// The distances go round with the seed, in a cycle of this length.
    static constexpr std::uint64_t distances = 9;
    static CriteriaCase from_seed(std::uint64_t seed);

    [[nodiscard]] Problem problem(const std::string& criteria = {},
                                  const std::vector<std::string>& require = {}) const;
    [[nodiscard]] std::string describe() const;

    /// Throws for a criterion that it has no formula for.
    [[nodiscard]] double value_at(const std::string& criterion, Point site) const;
    /// Feasible sites on a grid, along the region's edges, and on ever finer grids around these.
    [[nodiscard]] std::vector<Point> samples(const std::vector<Point>& centres = {}) const;
};

}  // namespace nimby::testing
