#pragma once

#include <memory>

#include "nimby/lib/model/run_control.hpp"
#include "nimby/solvers/lp/model.hpp"
#include "nimby/solvers/lp/settings.hpp"

namespace nimby::lp {

/// The bounded revised simplex method on one model, whose bounds may change between solves. Each solve starts from
/// the last basis. Integrality is ignored.
///
/// Formulation: minimise or maximise c·x, where each row's activity a_i·x and each column x_j lies in a range of
/// its own. Each row has a logical variable for its activity, so any basis is square.
///
/// Steps:
///
/// 1. Scale the rows and the columns by powers of two, which rounds nothing (scaling.hpp).
/// 2. Factorize the basis as L·U, and add one elementary matrix for each pivot (factorization.hpp).
/// 3. Pivot by the dual method, with steepest-edge pricing and a ratio test that flips bounds, or by the primal
///    one (pricing.hpp, ratio_test.hpp). Perturbation, and at last Bland's rule, deal with degeneracy.
/// 4. Check the result by weak duality on the model's own numbers (certificate.hpp). If that fails, refine it in
///    double-doubles (refinement.hpp).
///
/// Guarantee: see `solve`. The tolerances that steer the pivots are in tolerances.hpp, which says what
/// rests on them.
///
/// Source: the textbook method, with the pricing of Forrest and Goldfarb, the ratio test of Harris, and the sparse
/// solves of Gilbert and Peierls.
class Simplex {
public:
    explicit Simplex(Model model, SimplexSettings settings = {});
    Simplex(Simplex&& other) noexcept;
    Simplex& operator=(Simplex&& other) noexcept;
    ~Simplex();

    [[nodiscard]] const Model& model() const { return model_; }
    void set_column_bounds(int column, Range bounds);
    void set_row_bounds(int row, Range bounds);

    /// `optimal` only once weak duality on the model as it was given proves the objective to nine digits;
    /// otherwise `infeasible`, `unbounded`, `numerical_trouble`, or the reason that `control` gave for stopping.
    Status solve(const RunControl& control = RunControl());

    /// A proven bound on the optimum from at most `iterations` dual pivots: infinitely bad if the model is
    /// infeasible, infinitely good if the basis proves nothing.
    double bound_within(std::int64_t iterations, const RunControl& control);

    /// After an optimal solve. A dual or a reduced cost is the objective's rate of change with that bound.
    [[nodiscard]] double objective() const { return model_.objective_at(values_); }
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    [[nodiscard]] std::vector<double> duals() const;
    [[nodiscard]] double reduced_cost(int column) const;

    /// Over all solves.
    [[nodiscard]] std::int64_t iterations() const;

    /// A row is `at_upper` when its activity is at its upper bound.
    [[nodiscard]] Basis basis() const;
    /// Rows that the basis lacks at its end are taken as basic, so a basis still serves after rows are added.
    void set_basis(Basis basis);

    /// The equation Σ value · variable = 0 in which a basic column has the coefficient 1 and all others are
    /// nonbasic. The variables are the columns and then the rows' activities.
    [[nodiscard]] std::vector<Entry> tableau_row(int column);

    /// How far the rows' bounds can move along `direction` before the optimal basis has to change.
    [[nodiscard]] double basis_holds_for(std::span<const Entry> direction);

private:
    struct State;

    Model model_;
    std::unique_ptr<State> state_;
    std::vector<double> values_;
};

}  // namespace nimby::lp
