#pragma once

#include <cstdint>
#include <vector>

namespace nimby::lp {

/// How the simplex method picks the variable that leaves (dual) or enters (primal).
enum class Pricing : std::uint8_t {
    standard,       ///< The greatest infeasibility (Dantzig).
    devex,          ///< Relative to an estimate of the edge's length (Harris).
    steepest_edge,  ///< Relative to the edge's length (Forrest and Goldfarb).
};

enum class Algorithm : std::uint8_t { dual, primal };

struct SimplexSettings {
    Algorithm algorithm = Algorithm::dual;
    Pricing pricing = Pricing::steepest_edge;
    /// Perturbation is the first defence against degeneracy. Bland's rule, the last, works without it.
    bool perturbs = true;
};

enum class Place : std::uint8_t { basic, at_lower, at_upper, at_zero };

/// The place of each column, and then of each row.
using Basis = std::vector<Place>;

}  // namespace nimby::lp
