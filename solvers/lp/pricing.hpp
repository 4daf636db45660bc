#pragma once

#include "nimby/solvers/lp/tableau.hpp"

namespace nimby::lp {

/// Picks the row that leaves in the dual simplex method: the greatest squared infeasibility over its weight.
class DualPricing {
public:
    DualPricing(Tableau& tableau, Pricing rule) : tableau_(&tableau), rule_(rule) {}

    /// After the basic values or their order have changed throughout.
    void rescore_all();
    void rescore(const SparseVector& changed_rows);
    /// Leaves a row out until it is scored again.
    void skip(int row) { scores_[row] = 0; }

    /// -1 if all rows are feasible. Bland's rule takes the infeasible variable of least index instead.
    [[nodiscard]] int choose(bool by_blands_rule) const;

    /// Before the pivot, with its row and column computed.
    void update_weights(int row, int entering);

private:
    /// The scores are searched in blocks of this many, which the compiler turns into vector instructions.
    static constexpr std::size_t block = 32;

    void rescore(int row);

    Tableau* tableau_;
    Pricing rule_;
    std::vector<float> scores_;
};

/// Picks the variable that enters in the primal simplex method: the greatest squared reduced cost over its weight.
class PrimalPricing {
public:
    PrimalPricing(Tableau& tableau, Pricing rule);

    /// -1 if no variable improves the objective.
    [[nodiscard]] int choose(bool by_blands_rule) const;

    /// Before the pivot, with its row and column computed.
    void update_weights(int row, int entering);

private:
    Tableau* tableau_;
    Pricing rule_;
    std::vector<double> weights_;
};

}  // namespace nimby::lp
