// Morales, Carrizosa and Conde's global cost: minimise a·Σ v·d + b·Σ v·f(d), the cost of transport plus the social
// cost.
//
// It is Big Square Small Square with a Lagrangian bound. In a square, give each town a variable t for the distance
// in its social cost, between its least and its greatest distance, and relax t ≤ d(x) with a multiplier λ ≥ 0:
//
//     Σ min over t of (b·v·f(t) + λ·t)  +  min over x of (a·W(x) - Σ λ·d(x)).
//
// The first minima have closed forms. With W replaced by its tangent plane the second is concave, so a corner
// attains it. The multipliers start at the social cost's slopes, and take a few subgradient steps.
//
// Guarantee: no site is better by more than the relative `tolerance`.
//
// Source: Morales, Carrizosa and Conde (1997). It is known here from the survey in Nadirler (2004), and not from
// the paper's own text.
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

class GlobalCost {
public:
    explicit GlobalCost(const Task& task)
        : metric_(task.instance.metric()),
          decay_(decay_from(task.options.values())),
          transport_(task.goal->weight_of("minsum")),
          social_(task.goal->weight_of("nuisance")),
          steps_(task.options.flag("lagrangian") ? task.options.integer("steps") : -1) {
        for (std::size_t i = 0; i < task.instance.size(); ++i) {
            if (task.instance.service_weight(i) > 0)
                towns_.push_back({task.instance.location(i), task.instance.service_weight(i)});
        }
    }

    [[nodiscard]] double at(Point site) const {
        double cost = 0;
        for (const auto& [location, weight] : towns_) {
            const double away = distance(metric_, location, site);
            cost += weight * (transport_ * away + social_cost(away));
        }
        return cost;
    }

    /// It stops as soon as the bound reaches `enough`.
    double bound_in(const Box& box, double enough) {
        terms_.clear();
        Tangent transport;
        double best = 0;
        for (const WeightedPoint& town : towns_) {
            Term term{town.weight, nearest_distance(metric_, box, town.location),
                      farthest_distance(metric_, box, town.location)};
            best += town.weight * (transport_ * term.least + social_cost(term.greatest));
            if (steps_ < 0) continue;
            for (std::size_t k = 0; k < 4; ++k)
                term.at_corner[k] = distance(metric_, town.location, box.corners()[k]);
            const Tangent tangent = tangent_of(metric_, town, box.centre());
            transport = {transport.value + tangent.value, transport.gradient + tangent.gradient};
            term.multiplier =
                town.weight * steepness(term.least > 0 ? tangent.value / town.weight : term.greatest);
            terms_.push_back(term);
        }
        for (std::int64_t step = 0; step <= steps_ && best < enough; ++step) {
            ++relaxations;
            std::array<double, 4> corners{};
            double value = 0;
            for (std::size_t k = 0; k < 4; ++k)
                corners[k] =
                    transport_ * (transport.value + dot(transport.gradient, box.corners()[k] - box.centre()));
            for (Term& term : terms_) {
                term.chosen =
                    std::clamp(distance_of_steepness(term.multiplier / term.weight), term.least, term.greatest);
                value += term.weight * social_cost(term.chosen) + term.multiplier * term.chosen;
                for (std::size_t k = 0; k < 4; ++k) corners[k] -= term.multiplier * term.at_corner[k];
            }
            const auto corner = static_cast<std::size_t>(std::ranges::min_element(corners) - corners.begin());
            value += corners[corner];
            if (!std::isfinite(value)) break;
            best = std::max(best, value);
            // Polyak's step, aimed at the bound that would drop the square.
            double squares = 0;
            for (const Term& term : terms_) squares += std::pow(term.chosen - term.at_corner[corner], 2);
            if (squares == 0 || enough == infinity) break;
            for (Term& term : terms_)
                term.multiplier = std::max(
                    term.multiplier + (enough - value) / squares * (term.chosen - term.at_corner[corner]), 0.0);
        }
        return best;
    }

    double relaxations = 0;

private:
    struct Term {
        double weight;
        double least;
        double greatest;
        std::array<double, 4> at_corner{};
        double multiplier = 0;
        double chosen = 0;
    };

    [[nodiscard]] double social_cost(double away) const { return social_ == 0 ? 0 : social_ * decay_(away); }
    [[nodiscard]] double steepness(double away) const {
        return away == 0 ? 0 : decay_.rate * social_cost(away) / (decay_.kind == Decay::Kind::power ? away : 1);
    }
    /// The inverse of `steepness`.
    [[nodiscard]] double distance_of_steepness(double slope) const {
        if (slope == 0) return infinity;
        const double ratio = decay_.rate * social_ / slope;
        return decay_.kind == Decay::Kind::power ? std::pow(ratio, 1 / (decay_.rate + 1))
                                                 : std::log(ratio) / decay_.rate;
    }

    Metric metric_;
    Decay decay_;
    double transport_;
    double social_;
    std::int64_t steps_;
    std::vector<WeightedPoint> towns_;
    std::vector<Term> terms_;
};

Result run_morales(const Task& task) {
    GlobalCost cost(task);
    SquareLog log(task);
    Candidate best{task.instance.region().pieces()[0][0], cost.at(task.instance.region().pieces()[0][0])};
    const auto enough = [&] { return best.value * (1 - task.options.number("tolerance")); };
    const auto examine = [&](Square& square) {
        if (const double value = cost.at(square.patch.site()); value < best.value)
            best = {square.patch.site(), value};
        square.bound = std::max(square.depth == 0 ? 0 : square.bound, cost.bound_in(square.patch.box(), enough()));
    };
    std::vector<Square> level{Square::around(task.instance)};
    examine(level.front());
    Status status = Status::within_tolerance;
    double bound = infinity;
    while (!level.empty()) {
        std::vector<Square> next;
        for (const Square& square : level) {
            if (std::ssize(next) > task.options.integer("max-boxes")) status = Status::memory_limit;
            if (square.bound >= enough() || square.is_tiny() || status == Status::memory_limit ||
                task.control.should_stop()) {
                log.note(square, square.bound >= enough() ? BoxFate::pruned : BoxFate::kept);
                bound = std::min(bound, square.bound);
                continue;
            }
            log.note(square, BoxFate::split);
            task.control.report(best.value, infinity);
            for (Square& quarter : square.quarters()) {
                examine(quarter);
                next.push_back(std::move(quarter));
            }
        }
        level = std::move(next);
    }
    Counters counters = log.counters();
    counters["relaxations"] = cost.relaxations;
    return {task.control.status_or(status), best.location, best.value, std::min(bound, best.value), counters};
}

}  // namespace

Method morales_method() {
    return {
        .name = "morales",
        .source = "Morales, Carrizosa and Conde 1997",
        .summary = "For a mix of minsum and nuisance: divides all squares at each level, with a Lagrangian bound.",
        .complexity = "O(N) for each step in each square",
        .guarantee = Guarantee::tolerance,
        .scope = {.objectives = {Objective::other_minimum},
                  .further =
                      [](const Problem& /*problem*/, const Goal& goal) {
                          return goal.mixes("minsum", "nuisance") ? "" : "needs a mix of minsum and nuisance";
                      }},
        .options = OptionSpecs{tolerance_option(),
                               OptionSpec::flag("lagrangian", "on",
                                                "off leaves only the bound of Hansen, Peeters and Thisse"),
                               OptionSpec::integer("steps", "3", "subgradient steps in each square", 0, 1000),
                               max_boxes_option()} +
                   decay_options(),
        .run = run_morales};
}

}  // namespace nimby
