#pragma once

#include "nimby/solvers/lp/tableau.hpp"

/// Both tests take Harris's two passes: among the steps that are least to within the tolerance, the largest pivot.
/// Under Bland's rule they take the least step, and of those the variable of least index.
namespace nimby::lp {

/// The dual ratio test with bound flipping. It passes a boxed variable by flipping it to its other bound, for as
/// long as the leaving variable stays infeasible.
class DualRatioTest {
public:
    /// The entering variable, or -1 if the row proves the model infeasible. `excess` is how far the leaving
    /// variable is above its upper bound, or, if negative, below its lower one. Needs the pivot's row.
    int choose(const Tableau& tableau, double excess, bool by_blands_rule);

    std::vector<int> flips;

private:
    struct Breakpoint {
        int variable;
        double pivot;  ///< Its size.
        double slack;  ///< How far the reduced cost is from having the wrong sign.
    };
    std::vector<Breakpoint> breakpoints_;
};

struct PrimalStep {
    int row = -1;  ///< -1 if the entering variable reaches its own other bound first, or nothing stops it.
    double length = infinity;
    Place leaving_place = Place::at_lower;
};

/// How far `entering` can move in `direction` (+1 or -1). An infeasible basic variable stops it only at the bound
/// that it violates. Needs the pivot's column.
PrimalStep primal_ratio_test(const Tableau& tableau, int entering, double direction, bool by_blands_rule);

}  // namespace nimby::lp
