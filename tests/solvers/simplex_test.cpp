#include "nimby/solvers/lp/simplex.hpp"

#include "nimby/solvers/lp/parametric.hpp"
#include "nimby/solvers/mps/mps.hpp"
#include "nimby/tests/support/random_models.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::lp;
using namespace nimby::testing;

namespace {

std::vector<SimplexSettings> all_settings() {
    std::vector<SimplexSettings> all;
    for (const Algorithm algorithm : {Algorithm::dual, Algorithm::primal}) {
        for (const Pricing pricing : {Pricing::standard, Pricing::devex, Pricing::steepest_edge}) {
            for (const bool perturbs : {true, false}) all.push_back({algorithm, pricing, perturbs});
        }
    }
    return all;
}

/// The dual objective of the solver's prices, computed here. If it equals a feasible point's, both are optimal.
double dual_objective(const Model& model, const std::vector<double>& duals) {
    const auto best_of = [&](Range range, double slope) {
        if (std::abs(slope) < 1e-7) return 0.0;
        return model.maximise ? range.times(slope).upper : range.times(slope).lower;
    };
    std::vector<double> slopes(model.columns.size());
    double sum = model.offset;
    for (int i = 0; i < model.row_count(); ++i) {
        sum += best_of(model.rows[i], duals[i]);
        for (const auto& [j, coefficient] : model.matrix[i]) slopes[j] -= duals[i] * coefficient;
    }
    for (int j = 0; j < model.column_count(); ++j)
        sum += best_of(model.columns[j].bounds, slopes[j] + model.columns[j].cost);
    return sum;
}

double certified_optimum(Model model) {
    Simplex simplex(std::move(model));
    BOOST_TEST_REQUIRE((simplex.solve() == Status::optimal));
    BOOST_TEST(is_near(dual_objective(simplex.model(), simplex.duals()), simplex.objective(), 1e-7));
    BOOST_TEST(simplex.model().violation_at(simplex.values()) < 1e-7);
    return simplex.objective();
}

/// The least total violation of the rows, which is zero just if the model is feasible.
double least_violation(const Model& model) {
    Model elastic{.columns = model.columns};
    for (Column& column : elastic.columns) column.cost = 0;
    for (int i = 0; i < model.row_count(); ++i) {
        std::vector<Entry> entries(model.matrix[i].begin(), model.matrix[i].end());
        for (const double sign : {1, -1}) entries.push_back({elastic.add_column({.cost = 1}), sign});
        elastic.add_row(entries, model.rows[i]);
    }
    return certified_optimum(elastic);
}

/// The best gain along a short direction that no bound stops, which is not zero just if there is an improving ray.
double best_ray(Model model) {
    model.offset = 0;
    const auto cone = [](Range range, double open) {
        return Range{std::isinf(range.lower) ? -open : 0, std::isinf(range.upper) ? open : 0};
    };
    for (Column& column : model.columns) column.bounds = cone(column.bounds, 1);
    for (Range& row : model.rows) row = cone(row, infinity);
    return std::abs(certified_optimum(model));
}

void check_status(Simplex& simplex, Status status) {
    const Model& model = simplex.model();
    if (status == Status::optimal) {
        BOOST_TEST(model.violation_at(simplex.values()) < 1e-7);
        BOOST_TEST(is_near(dual_objective(model, simplex.duals()), simplex.objective(), 1e-7));
    } else if (status == Status::infeasible) {
        BOOST_TEST(least_violation(model) > 1e-7);
    } else {
        BOOST_TEST((status == Status::unbounded), name_of(status));
        BOOST_TEST((least_violation(model) < 1e-7 && best_ray(model) > 1e-9));
    }
}

void expect(const Model& model, Status status, double value = 0) {
    for (const SimplexSettings& settings : all_settings()) {
        Simplex simplex(model, settings);
        BOOST_TEST(name_of(simplex.solve()) == name_of(status));
        if (status == Status::optimal) BOOST_TEST(is_near(simplex.objective(), value, 1e-10));
    }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(simplex_test)

BOOST_AUTO_TEST_CASE(random_programs_satisfy_duality_before_and_after_a_bound_changes) {
    std::map<Status, int> seen;
    const auto settings = all_settings();
    for (std::uint64_t seed = 0; seed < case_count(1500); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            Simplex simplex(random_model(seed, seed % 10 == 0 ? 60 : 9, false),
                            settings[seed / 10 % settings.size()]);
            const Status status = simplex.solve();
            ++seen[status];
            check_status(simplex, status);
            simplex.set_column_bounds(0, {1, 2});
            check_status(simplex, simplex.solve());
        }
    }
    BOOST_TEST(seen.size() == 3U);
}

BOOST_AUTO_TEST_CASE(beales_cycling_example_ends) {
    Model model{.columns = {{.cost = -0.75}, {.cost = 150}, {.cost = -0.02}, {.cost = 6}}};
    model.add_row({{0, 0.25}, {1, -60}, {2, -0.04}, {3, 9}}, Range::at_most(0));
    model.add_row({{0, 0.5}, {1, -90}, {2, -0.02}, {3, 3}}, Range::at_most(0));
    model.add_row({{2, 1}}, Range::at_most(1));
    expect(model, Status::optimal, -0.05);
}

BOOST_AUTO_TEST_CASE(degenerate_shapes) {
    Model split{.columns = {{{-5, -1}, 1}, {{}, 2}}};
    split.add_row({{0, 1}, {1, 1}}, Range::at_most(0.1));
    split.add_row({{0, 3}, {1, 3}}, Range::at_least(0.3));
    expect(split, Status::optimal, 1.2);

    Model single_point{.maximise = true, .columns = {{.cost = 1}, {.cost = 1}}};
    single_point.add_row({{0, 1}, {1, 2}}, Range::at_most(0));
    expect(single_point, Status::optimal, 0);

    Model empty{.offset = 4, .columns = {{{-3, 7}, 2}}};
    expect(empty, Status::optimal, -2);
    empty.add_row({}, {-1, 1});
    expect(empty, Status::optimal, -2);
    empty.add_column({.cost = -1});
    expect(empty, Status::unbounded);
    empty.add_row({}, Range::at_least(1));
    expect(empty, Status::infeasible);
    expect({}, Status::optimal, 0);
}

BOOST_AUTO_TEST_CASE(a_moving_right_hand_side_has_its_breakpoints) {
    // Buy p units from suppliers who have 2 at 1 each and 3 at 4 each.
    Model model{.columns = {{{0, 2}, 1}, {{0, 3}, 4}}};
    model.add_row({{0, 2}, {1, 2}}, Range::at_least(0));
    ParametricProgram program(model, {{0, 2}});
    for (const auto& [amount, cost, next] : {std::array{1.0, 1.0, 2.0}, {3.0, 6.0, 5.0}}) {
        BOOST_TEST((program.solve_at(amount) == Status::optimal));
        BOOST_TEST(is_near(program.simplex().objective(), cost));
        BOOST_TEST(is_near(program.next_breakpoint(), next));
    }
    BOOST_TEST((program.solve_at(5.5) == Status::infeasible));
}

BOOST_AUTO_TEST_CASE(mps_reads_back_what_was_written) {
    for (std::uint64_t seed = 0; seed < case_count(200); ++seed) {
        const Model model = random_model(seed, 8, seed % 2 == 0);
        const Model back = read_mps(to_mps(model, true));
        BOOST_TEST((back.rows == model.rows && back.maximise == model.maximise && back.offset == model.offset));
        BOOST_TEST(to_mps(back) == to_mps(model));
        for (int j = 0; j < model.column_count(); ++j)
            BOOST_TEST((back.columns[j].bounds == model.columns[j].bounds));
    }
}

BOOST_AUTO_TEST_CASE(fixed_mps_may_have_spaces_in_names) {
    const Model model = read_mps(
        "NAME\r\nROWS\r\n N  THE COST\r\n E  ROW ONE\r\nCOLUMNS\r\n"
        "    MY X      THE COST  1.0D+01        ROW ONE   2\r\n"
        "RHS\r\n              ROW ONE   4              THE COST  3\r\n"
        "RANGES\r\n    R         ROW ONE   -1\r\nBOUNDS\r\n UP B         MY X      -2\r\nENDATA\r\n");
    BOOST_TEST((model.rows.at(0) == Range{3, 4} && model.columns.at(0).bounds == Range{-infinity, -2}));
    BOOST_TEST((model.columns[0].cost == 10 && model.offset == -3 && model.column_names[0] == "MY X"));
}

BOOST_AUTO_TEST_CASE(malformed_mps_gets_its_line_and_cause) {
    const std::string start = "NAME a\nROWS\n N c\n L r\nCOLUMNS\n";
    const std::vector<std::pair<std::string, std::string>> faults{
        {start + " x s 1\nENDATA\n", "line 6: the row 's' is not declared"},
        {start + " x r one\nENDATA\n", "line 6: 'one' is not a number"},
        {start + " x r nan\nENDATA\n", "line 6: 'nan' is not a number"},
        {start + " x r 1\n y r 1\n x r 2\nENDATA\n", "line 8: the column 'x' has two entries"},
        {start + " x r 1\nBOUNDS\n UP b y 1\nENDATA\n", "line 8: the column 'y' is not declared"},
        {start + " x r 1\nBOUNDS\n SC b x 1\nENDATA\n", "line 8: the bound type 'SC'"},
        {start + " x r 1\nQUADOBJ\n x x 1\nENDATA\n", "line 7: 'QUADOBJ' is not a section"},
        {start + " x r 1\n", "without ENDATA"},
        {"ROWS\n Q r\n", "line 2: the row type 'Q'"},
        {"x,y\n1,2\n", "line 1"},
    };
    for (const auto& fault : faults) BOOST_TEST(mentions(refusal([&] { read_mps(fault.first); }), fault.second));
}

BOOST_AUTO_TEST_SUITE_END()
