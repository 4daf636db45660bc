// Skriver and Andersen's biobjective Big Square Small Square: all squares are divided at each level, down to a
// given side, and a square goes when the centre of some square dominates the bounds on both its criteria.
#include "nimby/algorithms/convex/service_cost.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/published/box_objective.hpp"

namespace nimby {
namespace {

struct RatedSquare {
    Square square;
    double cost;
};

Frontier run(const Task& task) {
    const bool is_nuisance = task.options.text("pair") == "nuisance";
    const Options options = task.options.with_default("tolerance", "1");
    const Task first_criterion{task.instance, is_nuisance ? Objective::nuisance : Objective::maximin, options,
                               task.control, task.registry};
    BoxObjective first(first_criterion);
    const ServiceCost cost(task.instance);
    Envelope sites(task.instance);
    SquareLog log(task);
    const auto examine = [&](Square square) {
        const Point site = square.patch.site();
        // On a demand point the nuisance is infinite.
        sites.insert({{std::max(first.examine(square), -1e300), cost(site)}, site});
        const double least_cost = cost.least_in(square.patch);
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
            if (rated.square.box.width() <= side * (1 + 1e-9) || rated.square.is_tiny() ||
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
            const bool is_dominated = sites.beats({rated.square.bound, rated.cost});
            if (is_dominated) log.note(rated.square, BoxFate::pruned);
            return is_dominated;
        });
        level = std::move(next);
    }
    Frontier frontier{
        .status = task.control.status_or(status), .segments = sites.segments(), .is_nuisance = is_nuisance};
    for (const auto& [square, least_cost] : level) {
        log.note(square, BoxFate::kept);
        frontier.squares.push_back({square.box, {square.bound, least_cost}});
    }
    frontier.counters = log.counters();
    certify_by_squares(frontier);
    return frontier;
}

}  // namespace

void certify_by_squares(Frontier& frontier) {
    frontier.bound = ideal_of(frontier.segments);
    const double unit = std::abs(frontier.bound.least);
    frontier.gap = 0;
    for (const auto& [box, ideal] : frontier.squares) {
        frontier.bound = {std::max(frontier.bound.least, ideal.least),
                          std::min(frontier.bound.total, ideal.total)};
        const auto suffices = [&, best = ideal](double gap) {
            const auto site = cheapest_at(frontier.segments, best.least - gap * unit);
            return site && site->total <= best.total * (1 + gap);
        };
        while (frontier.gap < infinity && !suffices(frontier.gap))
            frontier.gap = frontier.gap > 1e6 ? infinity : std::max(1.02 * frontier.gap, 1e-12);
    }
}

FrontierMethod frontier_bsss_method() {
    return {
        .name = "bsss",
        .source = "Skriver and Andersen 2003",
        .summary = "Divides all squares at each level, and keeps those that no centre dominates.",
        .complexity = "O(N) for each square",
        .guarantee = Guarantee::tolerance,
        .options =
            OptionSpecs{OptionSpec::positive("side", "", "of the last squares; by default 1/128 of the region's"),
                        OptionSpec::choice(
                            "pair", "maximin",
                            "the criterion against W; nuisance is the paper's, and is given as L = -nuisance",
                            {"maximin", "nuisance"}),
                        bound_option("drezner-wesolowsky"), max_boxes_option()} +
            decay_options(),
        .takes_bounds = true,
        .run = run};
}

}  // namespace nimby
