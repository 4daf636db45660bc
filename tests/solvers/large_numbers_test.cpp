#include "nimby/lib/support/random.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"
#include "nimby/tests/support/exact_program.hpp"
#include "nimby/tests/support/random_models.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;
using lp::Model;
using lp::Range;

namespace {

/// The solver's answer in the terms of `exact_minimum`, or no number if it proved nothing.
double minimum_of(const Model& model, const Settings& settings = {}) {
    const mip::Solution solution = mip::solve(model, mip::strategy_from(settings));
    if (solution.status == Status::infeasible) return infinity;
    if (solution.status == Status::unbounded) return -infinity;
    if (solution.status != Status::optimal || solution.bound != solution.objective) return NAN;
    return model.maximise ? -solution.objective : solution.objective;
}

void check_against_rationals(LargeNumbers large) {
    const std::array<Settings, 3> strategies{
        {{}, {{"branching", "strong"}, {"simplex", "primal"}}, {{"presolve", "off"}, {"cuts", "on"}}}};
    for (std::uint64_t seed = 0; seed < case_count(600); ++seed) {
        const Model model = badly_scaled_model(seed, seed % 2 == 0, large);
        const double exact = exact_minimum(model);
        const double found = minimum_of(model, strategies.at(seed % strategies.size()));
        // A solution in doubles is no nearer to the true one than their spacing at the shift.
        const double allowed = 1e-7 * std::max(std::abs(exact), 1.0) + 100 * epsilon * large.shift;
        BOOST_TEST((std::isinf(exact) ? found == exact : std::abs(found - exact) <= allowed),
                   fmt::format("seed {}, penalty {}, M {}, shift {}: {} for {}", seed, large.penalty, large.big_m,
                               large.shift, found, exact));
    }
}

/// Buys `demand` from two suppliers, at 9 and at 7, and pays the penalty for each unit too few or too many.
Model purchase(double penalty, double first_stock, double second_stock, double demand) {
    Model model{.columns = {{{0, first_stock}, 9}, {{0, second_stock}, 7}, {.cost = penalty}, {.cost = penalty}}};
    model.add_row({{0, 1}, {1, 1}, {2, 1}, {3, -1}}, Range::exactly(demand));
    return model;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(large_numbers_test)

BOOST_AUTO_TEST_CASE(penalties) {
    for (const double penalty : {1e4, 1e6, 1e9, 1e12, 1e15}) check_against_rationals({.penalty = penalty});
}

BOOST_AUTO_TEST_CASE(big_m_rows) {
    for (const double big_m : {1e6, 1e9}) check_against_rationals({.big_m = big_m});
}

BOOST_AUTO_TEST_CASE(shifted_columns) {
    for (const double shift : {1e6, 1e9}) check_against_rationals({.shift = shift});
}

BOOST_AUTO_TEST_CASE(all_three_at_once) {
    check_against_rationals({.penalty = 1e12, .big_m = 1e6, .shift = 1e6});
}

BOOST_AUTO_TEST_CASE(what_rounding_leaves_of_a_zero_coefficient_misleads_nothing) {
    for (std::uint64_t seed = 0; seed < case_count(1500); ++seed) {
        const Model clean = random_model(seed, 7, seed % 3 == 0);
        Model model{.maximise = clean.maximise, .offset = clean.offset, .columns = clean.columns};
        Random random(seed);
        for (int i = 0; i < clean.row_count(); ++i) {
            std::vector<lp::Entry> entries(clean.matrix[i].begin(), clean.matrix[i].end());
            const int column = random.integer(0, clean.column_count() - 1);
            const auto has_it = [&](int row) {
                return std::ranges::count(clean.matrix[row], column, &lp::Entry::index) > 0;
            };
            // On a bounded column, such a coefficient moves the row by less than any tolerance.
            if (i > 0 && has_it(0) && !has_it(i) && !entries.empty() &&
                clean.columns[column].bounds.width() < infinity)
                entries.push_back({column, random.uniform(-1, 1) * std::pow(10, -random.integer(15, 18))});
            model.add_row(entries, clean.rows[i]);
        }
        // An equation can still make it decide, so any value from the clean optimum to the exact one is right.
        const auto [least, greatest] = std::minmax({exact_minimum(clean), exact_minimum(model)});
        const double found = minimum_of(model);
        if (std::isnan(found) && greatest > least + 1e-6) continue;  // There the solver may prove nothing.
        BOOST_TEST((least - 1e-6 <= found && found <= greatest + 1e-6),
                   fmt::format("seed {}: {} for {} to {}", seed, found, least, greatest));
    }
}

BOOST_AUTO_TEST_CASE(a_penalty_does_not_hide_the_cheaper_supplier) {
    for (const double penalty : {1e6, 1e9, 1e12, 1e18}) {
        Model model = purchase(penalty, 100, 100, 100);
        BOOST_TEST(minimum_of(model) == 700);
        model.add_column({{0, 1}, 1, true});
        BOOST_TEST(minimum_of(model) == 700);
    }
}

BOOST_AUTO_TEST_CASE(the_rounding_of_decimals_is_no_shortage) {
    Model model = purchase(1e15, 0.1, 0.7, 0.8);
    BOOST_TEST(is_near(minimum_of(model), 5.8));
    model.add_column({{0, 1}, 1, true});
    BOOST_TEST(is_near(minimum_of(model), 5.8));
}

BOOST_AUTO_TEST_SUITE_END()
