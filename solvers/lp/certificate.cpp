#include "nimby/solvers/lp/certificate.hpp"

#include <tuple>

namespace nimby::lp {
namespace {

/// A smaller residual is zero, or only `SparseVector::listed_zero`.
constexpr double least_residual = 1e-80;

/// Each correction gains as many digits as the basis's condition leaves of a double's sixteen.
constexpr int corrections = 3;
/// A bound that is farther away than this, in the tableau's units, is as good as none.
constexpr double farthest_bound = 1e15;
/// Even double-doubles cannot tell a reduced cost of this share of the greatest cost from zero.
constexpr double last_digits = 1e-27;
/// Typing a row's numbers in decimals moves its activity by up to this share of the sum of its terms' sizes.
constexpr double data_rounding = 2 * epsilon;
/// Among costs that differ by a greater factor than this, reduced costs in doubles are too rough for a bound.
constexpr double widest_plain_costs = 1e4;

/// A double with the operations of a DoubleDouble.
struct PlainDouble {
    double value = 0;

    explicit operator double() const { return value; }
    void add_product(double factor, PlainDouble other) { value += factor * other.value; }
    [[nodiscard]] double minus(double other) const { return value - other; }
};

/// Values of the columns and prices of the rows, with all that follows from them.
template <class Number>
struct Residuals {
    /// The relative error of a sum in this arithmetic.
    static constexpr double noise = std::is_same_v<Number, PlainDouble> ? epsilon : 16 * epsilon * epsilon;

    explicit Residuals(const Tableau& tableau)
        : value(tableau.value.begin(), tableau.value.end()), price(tableau.dual.begin(), tableau.dual.end()) {}

    std::vector<Number> value;  ///< By variable. The logicals are computed from the columns.
    std::vector<Number> price;
    std::vector<Number> slope;
    std::vector<double> row_size;    ///< Σ |a·x|
    std::vector<double> slope_size;  ///< |c| + Σ |a·y|

    void evaluate(const Tableau& tableau) {
        slope = std::vector<Number>(tableau.true_cost.begin(), tableau.true_cost.end());
        slope_size.resize(slope.size());
        std::ranges::transform(tableau.true_cost, slope_size.begin(), [](double cost) { return std::abs(cost); });
        row_size.resize(price.size());
        for (int i = 0; i < tableau.row_count; ++i) {
            const auto row = tableau.by_row[i];
            Number logical;
            double size = 0;
            for (const auto& [j, coefficient] : row.first(row.size() - 1)) {
                logical.add_product(-coefficient, value[j]);
                size += std::abs(coefficient * static_cast<double>(value[j]));
            }
            value[tableau.column_count + i] = logical;
            row_size[i] = size;
            const auto rounded_price = static_cast<double>(price[i]);
            if (rounded_price == 0) continue;
            for (const auto& [j, coefficient] : row) {
                slope[j].add_product(-coefficient, price[i]);
                slope_size[j] += std::abs(coefficient * rounded_price);
            }
        }
    }

    [[nodiscard]] Range room(const Tableau& tableau, int j) const {
        return {-value[j].minus(tableau.true_bounds[j].lower), -value[j].minus(tableau.true_bounds[j].upper)};
    }

    /// How far a variable can move before any of its rows changes by more than the rounding of its data.
    [[nodiscard]] double grain(const Tableau& tableau, int j) const {
        double least = tableau.by_column[j].empty() ? 0 : infinity;
        for (const auto& [i, coefficient] : tableau.by_column[j])
            least = std::min(least, data_rounding * row_size[i] / std::abs(coefficient));
        return least;
    }

    /// The error that the objective may have. Doubles cannot hold the values more exactly than the last term says.
    [[nodiscard]] double allowed_error(const Tableau& tableau) const {
        double objective = tableau.offset;
        double size = 0;
        for (int j = 0; j < tableau.column_count; ++j) {
            const double term = tableau.true_cost[j] * static_cast<double>(value[j]);
            objective += term;
            size += std::abs(term);
        }
        return objective_tolerance * std::max(std::abs(objective), tableau.least_objective) + epsilon * size;
    }

    [[nodiscard]] Defects defects(const Tableau& tableau) const {
        Defects found;
        bool is_infeasible = false;
        double violations = 0;
        double gap = 0;
        const double negligible_slope =
            std::max(slope_tolerance * tableau.least_cost, last_digits * tableau.greatest_cost);
        for (int j = 0; j < tableau.variable_count(); ++j) {
            const Range free = room(tableau, j);
            if (!std::isfinite(static_cast<double>(value[j]) + static_cast<double>(slope[j]))) return {NAN, NAN};
            if (const double violation = free.violation(0); violation > 0 && violation > grain(tableau, j)) {
                found.primal = std::max(found.primal, violation);
                violations += violation;
                is_infeasible = is_infeasible || violation * std::abs(tableau.unit(j)) > bound_tolerance;
            }
            if (slope_size[j] == 0) continue;
            const double blur = j < tableau.column_count ? 0 : noise * row_size[j - tableau.column_count];
            for (const auto& [way, distance] : {std::pair(-1, free.lower), std::pair(1, free.upper)}) {
                const double gain = noise * slope_size[j] - way * static_cast<double>(slope[j]);
                const bool is_open = std::abs(distance) > farthest_bound;
                if (gain <= (is_open ? negligible_slope : 0)) continue;
                gap += is_open ? infinity : gain * (std::abs(distance) + blur);
                const bool can_move = way > 0 ? tableau.can_rise(j) : tableau.can_fall(j);
                found.dual = std::max(found.dual, can_move ? gain : std::numeric_limits<double>::min());
            }
        }
        const double allowed = allowed_error(tableau);
        if (!is_infeasible && violations * tableau.greatest_cost <= allowed) found.primal = 0;
        if (gap <= allowed) found.dual = 0;
        return found;
    }
};

/// Solves `B·correction = residual` or its transpose. The residual is magnified, since a solve drops tiny numbers.
template <class Solve, class Apply>
void correct(SparseVector& residual, const Solve& solve, const Apply& apply) {
    double greatest = 0;
    for (const int row : residual.places) greatest = std::max(greatest, std::abs(residual[row]));
    if (greatest < least_residual) return;
    for (const int row : residual.places) residual.values[row] /= greatest;
    solve(residual);
    for (const int row : residual.places) apply(row, residual[row] * greatest);
}

void correct_values(Tableau& tableau, Residuals<DoubleDouble>& point) {
    tableau.scratch.clear();
    for (int row = 0; row < tableau.row_count; ++row) {
        const int logical = tableau.column_count + row;
        if (tableau.place[logical] == Place::basic) continue;
        if (const double off = point.value[logical].minus(tableau.value[logical]); off != 0)
            tableau.scratch.add(row, off);
    }
    correct(
        tableau.scratch, [&](SparseVector& vector) { tableau.factors.solve(vector); },
        [&](int row, double step) {
            point.value[tableau.basic[row]].add(step);
            point.value[tableau.basic[row]].normalise();
        });
}

void correct_prices(Tableau& tableau, Residuals<DoubleDouble>& point) {
    tableau.scratch.clear();
    for (int row = 0; row < tableau.row_count; ++row) {
        if (const auto off = static_cast<double>(point.slope[tableau.basic[row]]); off != 0)
            tableau.scratch.add(row, off);
    }
    correct(
        tableau.scratch, [&](SparseVector& vector) { tableau.factors.solve_transposed(vector); },
        [&](int row, double step) {
            point.price[row].add(step);
            point.price[row].normalise();
        });
    for (const int j : tableau.basic) {
        if (j >= tableau.column_count) point.price[j - tableau.column_count] = {};
    }
}

}  // namespace

Defects defects_of(const Tableau& tableau) {
    Residuals<PlainDouble> point(tableau);
    point.evaluate(tableau);
    return point.defects(tableau);
}

double proven_bound(Tableau& tableau) {
    if (tableau.greatest_cost > widest_plain_costs * tableau.least_cost) std::ignore = PreciseSolution(tableau);
    double bound = tableau.offset;
    double size = 0;
    for (int j = 0; j < tableau.variable_count(); ++j) {
        double term = tableau.true_cost[j] * tableau.value[j];
        if (const double slope = tableau.reduced_cost[j]; slope != 0) {
            const double gain = tableau.true_bounds[j].plus(-tableau.value[j]).times(slope).lower;
            if (gain > -infinity || std::abs(slope) > slope_tolerance * tableau.least_cost) term += gain;
        }
        bound += term;
        size += std::abs(term);
    }
    return bound - data_rounding * size;
}

PreciseSolution::PreciseSolution(Tableau& tableau) {
    Residuals<DoubleDouble> point(tableau);
    point.evaluate(tableau);
    for (int round = 0; round < corrections; ++round) {
        correct_values(tableau, point);
        correct_prices(tableau, point);
        point.evaluate(tableau);
        defects_ = point.defects(tableau);
        if (!defects_.any()) break;
    }
    for (int j = 0; j < tableau.variable_count(); ++j) {
        Range room = point.room(tableau, j);
        const bool is_basic = tableau.place[j] == Place::basic;
        if (is_basic) {
            // 0.1 + 0.2 − 0.3 is no shortage that a penalty should be paid for.
            const double grain = point.grain(tableau, j);
            tableau.value[j] = static_cast<double>(point.value[j]);
            if (std::abs(room.lower) <= grain) {
                tableau.value[j] = tableau.true_bounds[j].lower;
                room = {0, tableau.true_bounds[j].width()};
            } else if (std::abs(room.upper) <= grain) {
                tableau.value[j] = tableau.true_bounds[j].upper;
                room = {-tableau.true_bounds[j].width(), 0};
            }
        } else {
            room = tableau.true_bounds[j].plus(-tableau.value[j]);
        }
        room_.push_back(room);
        slope_.push_back(is_basic ? 0 : static_cast<double>(point.slope[j]));
    }
    tableau.reduced_cost = slope_;
    for (int row = 0; row < tableau.row_count; ++row) tableau.dual[row] = static_cast<double>(point.price[row]);
}

}  // namespace nimby::lp
