// The factorization against products with the matrix itself, and the propagator against enumeration.
#include <numeric>

#include "nimby/lib/support/random.hpp"
#include "nimby/solvers/lp/factorization.hpp"
#include "nimby/solvers/mip/propagator.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

using Dense = std::vector<double>;

lp::SparseVector sparse(const Dense& values) {
    lp::SparseVector vector(static_cast<int>(values.size()));
    for (int i = 0; i < std::ssize(values); ++i) {
        if (values[i] != 0) vector.add(i, values[i]);
    }
    return vector;
}

/// Its entry in `row` outweighs all its others, so columns with different such rows are independent.
Dense random_column(Random& random, int size, int row) {
    Dense column(size);
    for (int k = random.integer(0, 4); k > 0; --k) column[random.integer(0, size - 1)] = random.uniform(-1, 1);
    column[row] = random.uniform(5, 9);
    return column;
}

/// Factorizes the columns, and returns the basis by the rows that hold them, with unit columns where none does.
std::vector<Dense> factorized(lp::Factorization& factors, const std::vector<Dense>& columns) {
    lp::SparseMatrix matrix;
    for (const Dense& column : columns) {
        for (const int row : sparse(column).places) matrix.add(row, column[row]);
        matrix.end_line();
    }
    std::vector<Dense> basis;
    for (const int held : factors.factorize(matrix)) {
        basis.push_back(held < 0 ? Dense(columns.size()) : columns[held]);
        if (held < 0) basis.back()[basis.size() - 1] = 1;
    }
    return basis;
}

/// The greatest residual of both solves.
double residual(lp::Factorization& factors, const std::vector<Dense>& basis, const Dense& right) {
    lp::SparseVector forward = sparse(right);
    lp::SparseVector backward = sparse(right);
    factors.solve(forward);
    factors.solve_transposed(backward);
    double worst = 0;
    for (int i = 0; i < std::ssize(basis); ++i) {
        double product = 0;
        for (const int j : forward.places) product += basis[j][i] * forward[j];
        double transposed = 0;
        for (const int j : backward.places) transposed += basis[i][j] * backward[j];
        worst = std::max({worst, std::abs(product - right[i]), std::abs(transposed - right[i])});
    }
    return worst;
}

/// Four integers from 0 to 3, and a few rows of small whole coefficients.
lp::Model random_integer_model(Random& random) {
    lp::Model model;
    for (int j = 0; j < 4; ++j) model.add_column({{0, 3}, 1.0 * random.integer(-2, 2), true});
    for (int rows = random.integer(1, 4); rows > 0; --rows) {
        std::vector<lp::Entry> entries;
        for (int j = 0; j < 4; ++j) entries.push_back({j, 0.1 * random.integer(-3, 3)});
        const double limit = 0.1 * random.integer(-5, 5);
        model.add_row(entries, random.integer(0, 3) == 0 ? lp::Range::exactly(limit) : lp::Range::at_most(limit));
    }
    return model;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(parts_test)

BOOST_AUTO_TEST_CASE(solves_stay_right_through_updates) {
    for (std::uint64_t seed = 0; seed < case_count(60); ++seed) {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        Random random(seed);
        // The large ones take the sparse solves.
        const int size = seed % 3 == 0 ? 200 : random.integer(1, 20);
        std::vector<Dense> columns;
        for (int j = 0; j < size; ++j) columns.push_back(random_column(random, size, (j + 3) % size));
        lp::Factorization factors;
        std::vector<Dense> basis = factorized(factors, columns);
        for (const Dense& column : columns) BOOST_TEST(std::ranges::count(basis, column) == 1);
        for (int update = 0; update < 20; ++update) {
            const Dense entering = random_column(random, size, random.integer(0, size - 1));
            BOOST_TEST(residual(factors, basis, entering) < 1e-9);
            lp::SparseVector solved = sparse(entering);
            factors.solve(solved);
            const int row =
                std::ranges::max(solved.places, {}, [&](int place) { return std::abs(solved[place]); });
            factors.update(row, solved);
            basis[row] = entering;
        }
        BOOST_TEST(factors.updates() == 20);
    }
}

BOOST_AUTO_TEST_CASE(a_dependent_column_gives_way_to_a_unit_column) {
    lp::Factorization factors;
    const std::vector<Dense> columns{{1, 2, 3}, {0, 4, 1}, {1, 6, 4}};
    const std::vector<Dense> basis = factorized(factors, columns);
    BOOST_TEST(std::ranges::count_if(
                   basis, [&](const Dense& column) { return std::ranges::count(columns, column) == 0; }) == 1);
    BOOST_TEST(residual(factors, basis, {1, -2, 5}) < 1e-12);
}

BOOST_AUTO_TEST_CASE(propagation_loses_no_solution_and_can_be_undone) {
    std::size_t tightened = 0;
    std::size_t refuted = 0;
    for (std::uint64_t seed = 0; seed < 100 + case_count(500); ++seed) {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        Random random(seed);
        const lp::Model model = random_integer_model(random);
        const double cutoff = random.integer(-3, 6);
        mip::Propagator domain(model);
        domain.set_cutoff(cutoff);
        domain.wake_all();
        const bool may_be_feasible = domain.tighten(0, {1, 3}) && domain.propagate();
        for (unsigned bits = 0; bits < 256; ++bits) {
            const Dense values{1.0 * (bits & 3U), 1.0 * (bits >> 2U & 3U), 1.0 * (bits >> 4U & 3U),
                               1.0 * (bits >> 6U)};
            if (values[0] < 1 || model.violation_at(values) > 1e-9 || model.objective_at(values) > cutoff)
                continue;
            BOOST_TEST(may_be_feasible);
            for (int j = 0; j < 4; ++j) BOOST_TEST(domain.bounds(j).violation(values[j]) == 0);
        }
        refuted += may_be_feasible ? 0 : 1;
        tightened += may_be_feasible && domain.changes_since(0).size() > 1 ? 1 : 0;
        domain.undo(0);
        BOOST_TEST(std::ranges::count(domain.all_bounds(), lp::Range{0, 3}) == 4);
    }
    BOOST_TEST((tightened > 10 && refuted > 10));
}

BOOST_AUTO_TEST_CASE(propagation_follows_a_chain_to_an_unbounded_column) {
    lp::Model model;
    const int binary = model.add_column({{0, 1}, 0, true});
    const int whole = model.add_column({{0, 100}, 0, true});
    const int free = model.add_column({{-infinity, infinity}});
    model.add_row({{whole, 2}, {binary, -7}}, lp::Range::at_least(0));
    model.add_row({{free, 2}, {whole, -1}}, lp::Range::at_least(1));
    mip::Propagator domain(model);
    BOOST_TEST((domain.tighten(binary, {1, 1}) && domain.propagate()));
    BOOST_TEST((domain.bounds(whole) == lp::Range{4, 100} && domain.bounds(free) == lp::Range::at_least(2.5)));
}

BOOST_AUTO_TEST_SUITE_END()
