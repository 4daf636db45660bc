#pragma once

#include "nimby/solvers/lp/elimination.hpp"

namespace nimby::lp {

/// The basis matrix B as L·U, followed by one elementary matrix for each pivot since (the product form).
///
/// Each basic column takes the place of its pivot's row, so solving needs no permutation. A solve with a sparse
/// right-hand side first finds the pivots that it can reach (Gilbert and Peierls) and touches only those.
class Factorization {
public:
    /// Returns the index of the column that each row now holds. If the columns are dependent, some rows get -1 and
    /// hold their own unit column instead.
    const std::vector<int>& factorize(const SparseMatrix& columns);

    /// Replaces `vector` by B⁻¹ times it.
    void solve(SparseVector& vector);
    /// Replaces `vector` by B⁻ᵀ times it.
    void solve_transposed(SparseVector& vector);

    /// Takes in that the column in `row` was replaced by one whose `solve` gave `solved`.
    void update(int row, const SparseVector& solved);

    [[nodiscard]] int updates() const { return etas_.lines(); }
    /// Whether the updates have cost more in solves than factorizing afresh would.
    [[nodiscard]] bool is_stale() const;

private:
    /// A triangular factor as the lines that a solve subtracts, each filed under its pivot's row.
    struct Triangle {
        SparseMatrix lines;
        bool runs_forward;
        bool divides;
        double density = 0;  ///< Of recent results, which says whether the search is worth it.
    };

    void solve(Triangle& triangle, SparseVector& vector);
    void apply_etas_to_dense(SparseVector& vector) const;
    void find_reach(const Triangle& triangle, const SparseVector& vector);

    Elimination elimination_;
    std::vector<int> held_;
    std::vector<int> order_;  ///< The rows in the order of their pivots.
    std::vector<double> inverse_pivots_;
    Triangle lower_{{}, true, false};
    Triangle upper_{{}, false, true};
    Triangle upper_transposed_{{}, true, true};
    Triangle lower_transposed_{{}, false, false};
    SparseMatrix etas_;
    std::vector<Entry> eta_pivots_;
    double eta_work_ = 0;
    std::vector<int> reach_;
    std::vector<std::pair<int, int>> path_;
    std::vector<char> visited_;
};

}  // namespace nimby::lp
