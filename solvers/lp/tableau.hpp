#pragma once

#include "nimby/solvers/lp/factorization.hpp"
#include "nimby/solvers/lp/model.hpp"
#include "nimby/solvers/lp/scaling.hpp"
#include "nimby/solvers/lp/settings.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

namespace nimby::lp {

/// The state that the dual and the primal simplex method share: a scaled model and one of its bases.
///
/// The model is held as min c·x with A·x + s = 0. The variables are the columns and then one logical s for each
/// row, whose bounds are the row's, negated.
struct Tableau {
    explicit Tableau(const Model& model);

    int column_count;
    int row_count;
    Scaling scaling;
    SparseMatrix by_row;     ///< A and the identity.
    SparseMatrix by_column;  ///< The same.
    std::vector<double> true_cost;
    std::vector<Range> true_bounds;
    double offset = 0;
    /// The sizes of the least and the greatest cost that is not zero; 1 and 0 if there is none.
    double least_cost = 1;
    double greatest_cost = 0;
    /// An objective nearer to zero than this is as exact as one of this size: the least cost, or at most 1, in the
    /// model's units.
    double least_objective = 1;

    /// The working data, which perturbation and shifting may move off the true ones.
    std::vector<double> cost;
    std::vector<Range> bounds;
    double primal_tolerance = tolerances::primal;
    double dual_tolerance = tolerances::dual;

    Basis place;
    std::vector<int> basic;  ///< The variable in each row.
    std::vector<double> value;
    std::vector<double> reduced_cost;
    std::vector<double> dual;  ///< By row, as of the last `compute_duals`.
    /// By variable: the squared length of a basic variable's row of B⁻¹, or an estimate of it.
    std::vector<double> dual_weight;
    Factorization factors;
    bool is_factorized = false;
    std::int64_t iterations = 0;

    /// Work vectors: a row of B⁻¹, that row of B⁻¹·A, and a column of B⁻¹·A.
    SparseVector inverse_row;
    SparseVector pivot_row;
    SparseVector pivot_column;
    SparseVector scratch;

    [[nodiscard]] int variable_count() const { return column_count + row_count; }
    /// A variable's value in the model is this times its value here.
    [[nodiscard]] double unit(int variable) const {
        return variable < column_count ? scaling.columns[variable] : -1 / scaling.rows[variable - column_count];
    }
    [[nodiscard]] bool can_rise(int variable) const {
        return (place[variable] == Place::at_lower && !bounds[variable].is_fixed()) ||
               place[variable] == Place::at_zero;
    }
    [[nodiscard]] bool can_fall(int variable) const {
        return (place[variable] == Place::at_upper && !bounds[variable].is_fixed()) ||
               place[variable] == Place::at_zero;
    }
    /// How much the objective would fall for each unit that a variable moves in its better direction.
    [[nodiscard]] double dual_infeasibility(int variable) const {
        const double slope = reduced_cost[variable];
        return (slope < 0 ? can_rise(variable) : can_fall(variable)) ? std::abs(slope) : 0;
    }
    [[nodiscard]] bool is_primal_feasible() const;
    [[nodiscard]] bool is_dual_feasible() const;

    /// Puts a nonbasic variable on the wanted bound, or on the other if that one is infinite.
    void rest(int variable, Place wanted);
    /// Takes any list of places, even one with too many or too few basic variables.
    void set_basis(const Basis& basis);
    /// Factorizes the basis afresh, with logicals in the place of dependent columns.
    void factorize();
    void compute_values();
    void compute_duals();
    /// All three.
    void refresh();
    /// Returns to the true costs and bounds, at the present basis.
    void restart();

    void compute_pivot_row(int row);
    void compute_pivot_column(int variable);
    /// Whether the pivot has the same value by row as by column, which it stops having when the factors decay.
    [[nodiscard]] bool pivots_agree(int row, int entering) const;
    /// Moves `entering` by `step`, and the basic variables with it.
    void move(int entering, double step);
    /// Exchanges the variables and updates the reduced costs. Needs the pivot's row and column.
    void pivot(int row, int entering, Place leaving_place);

private:
    SparseMatrix basis_columns_;
};

}  // namespace nimby::lp
