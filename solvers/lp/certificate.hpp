#pragma once

#include "nimby/solvers/lp/double_double.hpp"
#include "nimby/solvers/lp/tableau.hpp"

/// The proof that a basis is optimal, from the model's own numbers and not from the factors of the basis.
///
/// For any prices y the reduced costs are d = c − Aᵀy, and weak duality gives
///
///     optimum ≥ Σ_j min { d_j·t : l_j ≤ t ≤ u_j },   while   c·x = Σ_j d_j·x_j,
///
/// where j runs over the columns and the logicals. So c·x is above the optimum by at most the duality gap
/// Σ_j |d_j|·(the distance from x_j to the bound that d_j favours). It can be below the optimum only if x violates
/// a bound, and each violation is charged at the greatest cost, because a penalty may be what it takes to mend it.
/// The tableau is scaled by powers of two, so all this holds for the model as it was given.
namespace nimby::lp {

/// The share of the objective by which it may be wrong.
inline constexpr double objective_tolerance = 1e-9;
/// How far a bound or a row may be violated in the model's own units, beyond the rounding of its terms.
inline constexpr double bound_tolerance = 1e-9;
/// A variable with no bound ahead of it may have a reduced cost of this share of the least cost in its favour.
inline constexpr double slope_tolerance = 1e-10;

/// What is wrong with a basic solution, in the tableau's units. A figure is zero if it is too small to matter.
struct Defects {
    double primal = 0;  ///< The greatest violation of a bound.
    double dual = 0;    ///< The greatest reduced cost of the wrong sign.

    [[nodiscard]] bool any() const { return !(primal == 0 && dual == 0); }
};

/// The defects of the tableau's values and prices as they are, computed in doubles with their rounding errors
/// counted against them. It finds none for most models.
Defects defects_of(const Tableau& tableau);

/// The bound of weak duality from the prices of any basis, with the offset and in the tableau's units. The tableau
/// must hold the true costs and bounds.
double proven_bound(Tableau& tableau);

/// The values and prices of the tableau's basis to about 30 digits, by iterative refinement.
class PreciseSolution {
public:
    /// The tableau must hold the true costs and bounds. Its values, prices and reduced costs are corrected too.
    explicit PreciseSolution(Tableau& tableau);

    [[nodiscard]] const Defects& defects() const { return defects_; }
    /// A variable's bounds, measured from its value.
    [[nodiscard]] Range room(int variable) const { return room_[variable]; }
    [[nodiscard]] double reduced_cost(int variable) const { return slope_[variable]; }

private:
    std::vector<Range> room_;
    std::vector<double> slope_;
    Defects defects_;
};

}  // namespace nimby::lp
