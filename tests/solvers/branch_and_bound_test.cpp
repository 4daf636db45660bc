#include "nimby/solvers/mip/branch_and_bound.hpp"

#include <set>

#include "nimby/algorithms/models/site_model.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/solvers/lp/simplex.hpp"
#include "nimby/solvers/mip/collapsed_relaxation.hpp"
#include "nimby/solvers/mip/cuts/cuts.hpp"
#include "nimby/solvers/mip/presolve/ordering.hpp"
#include "nimby/solvers/mip/presolve/probing.hpp"
#include "nimby/tests/support/random_models.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;
using lp::Model;
using lp::Range;

namespace {

/// The best objective over all values of the integer columns from `first` on, as a minimisation.
double enumerate(lp::Simplex& simplex, int first) {
    const Model& model = simplex.model();
    while (first < model.column_count() && !model.columns[first].is_integer) ++first;
    if (first == model.column_count()) {
        const Status status = simplex.solve();
        if (status != Status::optimal) return status == Status::infeasible ? infinity : -infinity;
        return model.maximise ? -simplex.objective() : simplex.objective();
    }
    const Range bounds = model.columns[first].bounds;
    double best = infinity;
    for (int value = static_cast<int>(bounds.lower); value <= bounds.upper; ++value) {
        simplex.set_column_bounds(first, Range::exactly(value));
        best = std::min(best, enumerate(simplex, first + 1));
    }
    simplex.set_column_bounds(first, bounds);
    return best;
}

/// Every option away from its default, one at a time.
std::vector<Settings> all_strategies() {
    std::vector<Settings> all;
    const mip::Rules rules = mip::default_rules();
    for (const OptionSpec& option : mip::strategy_options()) {
        std::vector<std::string> values = option.choices;
        if (option.name == "branching") values = rules.branching.names();
        if (option.name == "selection") values = rules.selection.names();
        for (const std::string& value : values) {
            if (value != option.fallback) all.push_back({{option.name, value}});
        }
    }
    return all;
}

Model knapsacks() {
    Random random(5);
    Model model{.maximise = true};
    for (int j = 0; j < 24; ++j) model.add_column({{0, 1}, random.uniform(20, 40), true, j % 3});
    for (int i = 0; i < 6; ++i) {
        std::vector<lp::Entry> entries;
        for (int j = 0; j < 24; ++j) entries.push_back({j, 1.0 * random.integer(1, 30)});
        model.add_row(entries, Range::at_most(150));
    }
    model.add_row({{0, 1}, {1, -1}}, Range::exactly(0));
    model.add_row({{2, 1}, {3, 1}, {4, 1}}, Range::at_least(1));
    return model;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(branch_and_bound_test)

BOOST_AUTO_TEST_CASE(every_strategy_agrees_with_enumeration) {
    std::vector<Settings> strategies = all_strategies();
    strategies.push_back({});
    strategies.push_back({{"presolve", "off"}, {"propagation", "off"}, {"cuts", "off"}});
    for (std::uint64_t seed = 0; seed < case_count(250); ++seed) {
        const Model model = random_model(seed, 11, true);
        lp::Simplex simplex(model);
        const double best = enumerate(simplex, 0);
        for (const Settings& settings : strategies) {
            BOOST_TEST_CONTEXT("seed " << seed << ' ' << Json::object_of(settings).dump()) {
                const mip::Solution solution = mip::solve(model, mip::strategy_from(settings));
                if (std::isinf(best)) {
                    BOOST_TEST(name_of(solution.status) == (best > 0 ? "infeasible" : "unbounded"));
                    continue;
                }
                BOOST_TEST_REQUIRE(name_of(solution.status) == "optimal");
                BOOST_TEST(is_near(solution.objective, model.maximise ? -best : best, 1e-7));
                BOOST_TEST(model.violation_at(solution.values.value()) < 1e-7);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(every_option_changes_the_search_and_not_the_answer) {
    const Instance instance(generate("uniform", 80));
    const std::array models{knapsacks(),
                            SiteModel::maximin(instance.protected_points(), instance.region().pieces()[0]).model};
    const auto trace_of = [&](const Settings& settings) {
        std::vector<Counters> trace;
        for (const Model& model : models) {
            const mip::Solution solution = mip::solve(model, mip::strategy_from(settings));
            BOOST_TEST(is_near(solution.objective, mip::solve(model, mip::strategy_from()).objective, 1e-9));
            trace.push_back(solution.counters);
        }
        return trace;
    };
    std::set traces{trace_of({})};
    for (const Settings& settings : all_strategies())
        BOOST_TEST(traces.insert(trace_of(settings)).second, Json::object_of(settings).dump());
}

BOOST_AUTO_TEST_CASE(the_collapsed_relaxation_has_the_optimum_of_the_whole_one) {
    for (std::uint64_t seed = 1; seed <= case_count(20); ++seed) {
        const Instance instance(generate("uniform", 30, seed, {{"weights", seed % 2 == 0 ? "narrow" : "none"}}));
        Model model = SiteModel::maximin(instance.protected_points(), instance.region().pieces()[0]).model;
        model.maximise = false;
        for (lp::Column& column : model.columns) column.cost = -column.cost;
        // As at a node: probed, and then presolved.
        mip::Propagator domain(model);
        BOOST_TEST_REQUIRE(mip::probe(model, domain, RunControl()));
        const Model node =
            mip::presolve(model, domain.all_bounds(), mip::Arithmetic::rounding, RunControl())->model;
        const auto collapsed = mip::solve_collapsed(node, mip::Propagator(node).all_bounds(), {}, RunControl());
        lp::Simplex whole(node);
        BOOST_TEST_REQUIRE((whole.solve() == Status::optimal && collapsed.has_value()));
        BOOST_TEST(is_near(node.objective_at(collapsed->values), whole.objective(), 1e-9));
        BOOST_TEST(node.violation_at(collapsed->values) < 1e-9);
    }
}

BOOST_AUTO_TEST_CASE(a_shuffled_model_is_put_in_order_and_keeps_its_answer) {
    const Instance instance(generate("uniform", 60));
    const Model model = SiteModel::maximin(instance.protected_points(), instance.region().pieces()[0]).model;
    Model shuffled{.maximise = true, .columns = model.columns};
    for (int i = 0; i < model.row_count(); ++i) {
        const int row = i * 101 % model.row_count();
        shuffled.add_row(model.matrix[row], model.rows[row]);
    }
    BOOST_TEST((mip::in_local_order(shuffled).has_value() && !mip::in_local_order(model).has_value()));
    const mip::Solution solution = mip::solve(shuffled, mip::strategy_from());
    BOOST_TEST(is_near(solution.objective, mip::solve(model, mip::strategy_from()).objective, 1e-9));
    BOOST_TEST(model.violation_at(solution.values.value()) < 1e-9);
}

BOOST_AUTO_TEST_CASE(probing_gives_up_on_long_rows_that_tell_nothing) {
    Model model{.columns = {3000, {{0, 1}, 1, true}}};
    std::vector<lp::Entry> all;
    for (int j = 0; j < model.column_count(); ++j) all.push_back({j, 1});
    model.add_row(all, Range::exactly(1));
    mip::Propagator domain(model);
    BOOST_TEST(mip::probe(model, domain, RunControl()));
    BOOST_TEST(domain.work() < 100 * all.size());
}

BOOST_AUTO_TEST_CASE(limits_and_cutoffs_are_reported_with_a_true_bound) {
    const Model model = knapsacks();
    const double best = mip::solve(model, mip::strategy_from()).objective;
    const mip::Solution limited = mip::solve(model, mip::strategy_from({{"node-limit", "2"}}));
    BOOST_TEST(
        (limited.status == Status::node_limit && limited.counters.at("nodes") == 2 && limited.bound > best));
    const mip::Solution rough = mip::solve(model, mip::strategy_from({{"gap", "0.2"}}));
    BOOST_TEST(
        (rough.status == Status::within_tolerance && rough.bound >= best && rough.bound <= 1.2 * rough.objective));
    BOOST_TEST(
        (mip::solve(model, mip::strategy_from(), RunControl({.time_limit = 0})).status == Status::time_limit));
    mip::Strategy strategy = mip::strategy_from();
    strategy.cutoff = best + 0.01;
    BOOST_TEST((mip::solve(model, strategy).status == Status::infeasible));
    strategy.cutoff = best - 0.01;
    BOOST_TEST(is_near(mip::solve(model, strategy).objective, best));
}

BOOST_AUTO_TEST_CASE(a_triangle_of_conflicts_gives_its_clique) {
    Model model{.columns = {3, {{0, 1}, -1, true}}};
    for (int j = 0; j < 3; ++j) model.add_row({{j, 2}, {(j + 1) % 3, 2}}, Range::at_most(3));
    const auto cuts = mip::ConflictGraph(model).clique_cuts(std::vector{0.5, 0.5, 0.5});
    BOOST_TEST((cuts.size() == 1 && cuts[0].entries.size() == 3 && cuts[0].limit == 1));
}

BOOST_AUTO_TEST_CASE(the_model_has_the_size_that_the_thesis_prints) {
    const Instance instance = load_instance("example-4.1").instance;
    const auto build = [&](std::optional<double> big_m) {
        return SiteModel::maximin(instance.protected_points(), instance.region().pieces()[0], big_m).model;
    };
    const Model model = build({});
    BOOST_TEST((model.column_count() == 7 * 6 + 3 + 4 * 6 && model.integer_count() == 4 * 6 &&
                model.row_count() == 12 * 6 + 4));
    BOOST_TEST(model.matrix[2][1].value == -200);
    BOOST_TEST(mentions(refusal([&] { build(199); }), "at least 200"));
}

BOOST_AUTO_TEST_SUITE_END()
