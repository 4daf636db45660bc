// Skriver and Andersen's biobjective Big Square Small Square: all squares are divided at each level, down to a
// given side, and a square goes when the centre of some square dominates the bounds on both its criteria.
//
// The paper bounds W by its gradient test, and where that fails by the points' nearest distances to the square.
// That is `cost-bound=gradient`. The default, `tangent`, is ours and is never weaker for l1 and linf.
//
// Formulation: minimise W, and either maximise L or minimise the nuisance, over the region.
//
// Guarantee: the squares that are kept hold every efficient site. The gap is what their bounds prove for the
// centres.
//
// Source: Skriver and Andersen (2003). It is known here from the survey in Nadirler (2004), and not from the
// paper's own text.
#include "nimby/algorithms/convex/service_cost.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/frontier/trade_off.hpp"
#include "nimby/algorithms/published/box_objective.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// The gap that the squares prove is found by trying ever wider ones, each this many times the last.
constexpr double first_gap = 1e-12;
constexpr double gap_growth = 1.02;
constexpr double widest_gap = 1e6;

struct RatedSquare {
    Square square;
    double cost;
};

/// Hansen, Peeters and Thisse's bound on W: each point is as near as it is to the box.
double cost_by_distances(const Instance& instance, const Box& box) {
    double total = 0;
    for (std::size_t i = 0; i < instance.size(); ++i)
        total += instance.service_weight(i) * nearest_distance(instance.metric(), box, instance.location(i));
    return total;
}

/// Skriver and Andersen's test. W is convex, so a corner from which its steepest descent leads away from the box
/// on both axes is the box's cheapest site. Returns W there, if there is such a corner.
std::optional<double> cost_by_gradient(const Instance& instance, const Box& box) {
    for (const Point corner : box.corners()) {
        Tangent total;
        for (std::size_t i = 0; i < instance.size(); ++i) {
            const Tangent term =
                tangent_of(instance.metric(), {instance.location(i), instance.service_weight(i)}, corner);
            total = {total.value + term.value, total.gradient + term.gradient};
        }
        const Point inward = box.centre() - corner;
        if (total.gradient.x * inward.x >= 0 && total.gradient.y * inward.y >= 0) return total.value;
    }
    return std::nullopt;
}

Frontier run_frontier_bsss(const Task& task) {
    // The only problem with traits that it is given has the criteria nuisance and minsum.
    const bool is_named = task.problem != nullptr;
    if (is_named && task.options.was_given("pair") && task.options.text("pair") != "nuisance")
        refuse("--criteria and pair=maximin contradict each other");
    const bool is_nuisance = is_named || task.options.text("pair") == "nuisance";
    const Options options = task.options.with_default("tolerance", "1");
    const Task first_criterion{task.instance, is_nuisance ? Objective::nuisance : Objective::maximin, options,
                               task.control, task.registry};
    BoxObjective first(first_criterion);
    const ServiceCost cost(task.instance);
    Envelope sites = is_named ? envelope_for(*task.problem) : Envelope(task.instance);
    SquareLog log(task);
    const std::string& cost_bound = options.text("cost-bound");
    Counters tests;
    const auto least_cost_in = [&](const Patch& patch) {
        if (cost_bound == "tangent") return cost.least_in(patch);
        if (cost_bound == "gradient") {
            const auto least = cost_by_gradient(task.instance, patch.box());
            add_to(tests, {{"gradient_tests", 1}, {"gradient_tests_passed", least ? 1 : 0}});
            if (least) return *least;
        }
        return cost_by_distances(task.instance, patch.box());
    };
    const auto examine = [&](Square square) {
        const Point site = square.patch.site();
        // On a demand point the nuisance is infinite.
        const double score = first.examine(square);
        if (!is_named || score > -infinity || square.patch.box().longer_side() == 0)
            sites.insert({{std::max(score, -1e300), cost(site)}, site});
        const double least_cost = least_cost_in(square.patch);
        return RatedSquare{std::move(square), least_cost};
    };
    std::vector level{examine(Square::around(task.instance))};
    const double side = options.has("side") ? options.number("side") : level[0].square.box.width() / 128;
    Status status = Status::within_tolerance;
    for (bool has_divided = true; has_divided && !task.control.should_stop() && status != Status::memory_limit;) {
        has_divided = false;
        std::vector<RatedSquare> next;
        for (RatedSquare& rated : level) {
            if (std::ssize(next) > options.integer("max-boxes")) status = Status::memory_limit;
            if (rated.square.box.width() <= side * (1 + tolerances::side_rounding) || rated.square.is_tiny() ||
                status == Status::memory_limit || task.control.should_stop()) {
                next.push_back(std::move(rated));
                continue;
            }
            has_divided = true;
            task.control.report(first.best.value, infinity);
            log.note(rated.square, BoxFate::split);
            for (Square& quarter : rated.square.quarters()) next.push_back(examine(std::move(quarter)));
        }
        std::erase_if(next, [&](const RatedSquare& rated) {
            const bool is_dominated = sites.dominates({rated.square.bound, rated.cost});
            if (is_dominated) log.note(rated.square, BoxFate::pruned);
            return is_dominated;
        });
        level = std::move(next);
    }
    Frontier frontier{.status = task.control.status_or(status),
                      .segments = sites.segments(),
                      .is_nuisance = is_nuisance && !is_named};
    for (const auto& [square, least_cost] : level) {
        log.note(square, BoxFate::kept);
        frontier.squares.push_back({square.box, {square.bound, least_cost}});
    }
    frontier.counters = log.counters();
    add_to(frontier.counters, tests);
    add_to(frontier.counters, first.counters());
    if (is_named) frontier.axes = task.problem->axes();
    certify_by_squares(frontier);
    return frontier;
}

}  // namespace

void certify_by_squares(Frontier& frontier) {
    if (frontier.segments.empty()) throw Stopped();
    frontier.bound = ideal_of(frontier.segments);
    const double greatest = std::abs(frontier.bound.least);
    frontier.gap = 0;
    for (const auto& [box, ideal] : frontier.squares) {
        frontier.bound = {std::max(frontier.bound.least, ideal.least),
                          std::min(frontier.bound.total, ideal.total)};
        const double unit = frontier.axes.are_classic() ? greatest : std::abs(ideal.least);
        const auto suffices = [&, best = ideal](double gap) {
            const auto site = cheapest_at(frontier.segments, best.least - gap * unit);
            return site && site->total <= best.total * (1 + gap);
        };
        while (frontier.gap < infinity && !suffices(frontier.gap))
            frontier.gap = frontier.gap > widest_gap ? infinity : std::max(gap_growth * frontier.gap, first_gap);
    }
}

FrontierMethod frontier_bsss_method() {
    return {
        .name = "bsss",
        .source = "Skriver and Andersen 2003",
        .summary = "Divides all squares at each level, and keeps those that no centre dominates.",
        .complexity = "O(N) for each square",
        .guarantee = Guarantee::tolerance,
        .scope = {.traits = {Trait::pairs},
                  .further =
                      [](const Problem& problem, const Goal& /*goal*/) {
                          const bool is_known =
                              !problem.has(Trait::pairs) ||
                              problem.axes().names == std::array<std::string, 2>{"nuisance", "minsum"};
                          return is_known ? "" : "takes only maximin or nuisance, against minsum";
                      }},
        .options =
            OptionSpecs{
                OptionSpec::positive("side", "", "of the last squares; by default 1/128 of the region's"),
                OptionSpec::choice("pair", "maximin",
                                   "nuisance is as --criteria nuisance,minsum, but is also given as L = -nuisance",
                                   {"maximin", "nuisance"}),
                OptionSpec::choice("cost-bound", "tangent", "the bound on W in a square; gradient as published",
                                   {"tangent", "gradient", "distances"}),
                bound_option("drezner-wesolowsky"), filter_option(), max_boxes_option()} +
            decay_options(),
        .takes_bounds = true,
        .run = run_frontier_bsss};
}

}  // namespace nimby
