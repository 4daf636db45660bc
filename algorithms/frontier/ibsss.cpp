// Phases 1 and 2 of Interactive Big Square Small Square (section 4.2 and Appendix D of the thesis). Its lists are
// `candidate_squares` (LCES), `incumbents` (LIFV) and each square's `points` (LFDP); phase 3 keeps the others.
//
// The appendix drops a square on a tie, which can lose an efficient site. Here the incumbent must be strictly
// better.
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/frontier/regions.hpp"
#include "nimby/algorithms/models/biobjective_mip.hpp"
#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/algorithms/planar/squares.hpp"

namespace nimby {
namespace {

struct RatedSquare {
    Square square;
    double cost = 0;
};

class Phases {
public:
    explicit Phases(const Task& task)
        : options_(task.options.with_default("inside-solver", task.options.text("subproblems"))),
          task_{task.instance, task.objective, options_, task.control, task.registry},
          uses_mip_(options_.text("subproblems") == "mip" && task.instance.metric() != Metric::l2),
          settings_(model_settings(task)),
          sieve_(task.instance, task.control),
          bounds_(task_, "bound"),
          log_(task),
          incumbents_(task.instance) {
        if (uses_mip_ && task.instance.size() > most_model_points)
            refuse("the MIP takes at most {} points; use --set subproblems=sieve", most_model_points);
    }

    Frontier run() {
        Square whole = Square::around(task_.instance);
        whole.bound = least_farthest(task_.instance.metric(), *whole.points, whole.patch.box());
        const double alpha = options_.has("alpha") ? options_.number("alpha") : whole.box.width() / 8;
        sample(whole);
        candidate_squares_.push_back({whole, sieve_.cost().least_in(whole.patch)});
        run_phase(1, [&] { branch_down_to(alpha); });
        run_phase(2, [&] {
            for (RatedSquare& rated : candidate_squares_) solve_maximin(rated.square);
            prune();
            if (options_.has("beta")) branch_down_to(options_.number("beta"));
        });

        Frontier frontier{.segments = incumbents_.segments()};
        for (const auto& [square, cost] : candidate_squares_) {
            log_.note(square, BoxFate::kept, 2);
            frontier.squares.push_back({square.box, {square.bound, cost}});
        }
        frontier.regions = merge_into_regions(frontier.squares);
        for (CandidateRegion& region : frontier.regions) describe(region, whole.patch);
        add_to(counters_, log_.counters());
        frontier.counters = counters_;
        frontier.status = task_.control.status_or(status_);
        certify_by_squares(frontier);
        return frontier;
    }

private:
    template <class Work>
    void run_phase(int phase, const Work& work) {
        const Stopwatch clock;
        phase_ = phase;
        counters_[counter("solves")] = 0;
        work();
        counters_[counter("seconds")] = clock.seconds();
        counters_[counter("area_eliminated")] = log_.pruned_share(phase);
        counters_[counter("squares")] = static_cast<double>(candidate_squares_.size());
    }

    [[nodiscard]] std::string counter(std::string_view name) const {
        return fmt::format("phase{}_{}", phase_, name);
    }

    void branch_down_to(double side) {
        const bool by_cost = options_.text("next") == "lowest-cost";
        const auto rank = [&](const RatedSquare& rated) {
            const bool is_large = rated.square.box.width() > side * (1 + 1e-9) && !rated.square.is_tiny();
            return std::pair(is_large, by_cost ? -rated.cost : rated.square.bound);
        };
        while (!task_.control.should_stop() && !candidate_squares_.empty()) {
            const auto next = std::ranges::max_element(candidate_squares_, {}, rank);
            if (!rank(*next).first) break;
            if (std::ssize(candidate_squares_) > options_.integer("max-boxes")) {
                status_ = Status::memory_limit;
                break;
            }
            const RatedSquare parent = std::move(*next);
            candidate_squares_.erase(next);
            task_.control.report(incumbents_.level_at(infinity), parent.square.bound);
            log_.note(parent.square, BoxFate::split, phase_);
            if (phase_ == 1 && parent.square.depth > 0) sample(parent.square);
            for (Square& quarter : parent.square.quarters())
                candidate_squares_.push_back(rate(std::move(quarter), parent.cost));
            prune();
        }
    }

    void sample(const Square& square) {
        Random random = random_for(square.box, task_.control);
        for (const Point site :
             square.patch.sample(static_cast<std::size_t>(options_.integer("samples")), random)) {
            if (incumbents_.empty() || !task_.control.should_stop()) incumbents_.insert(sieve_.rate(site));
        }
    }

    RatedSquare rate(Square square, double parent_cost) {
        if (task_.control.should_stop()) return {std::move(square), parent_cost};
        square.filter_points(task_.instance.metric());
        if (phase_ == 1) {
            square.bound = std::min(square.bound, bounds_(square.patch, *square.points));
            ++counters_[counter("solves")];
        } else {
            solve_maximin(square);
        }
        ++counters_[counter("solves")];
        if (!uses_mip_) {
            const double cost = sieve_.cost().least_in(square.patch);
            return {std::move(square), cost};
        }
        const Result cheapest = minsum_by_lp(part_of(square.patch), settings_.strategy, task_.control.quiet());
        // A hair less, because a cost that the solver's tolerance left too high could prune an efficient site.
        return {std::move(square), std::max(parent_cost, cheapest.bound * (1 - 1e-11))};
    }

    void solve_maximin(Square& square) {
        if (task_.control.should_stop()) return;
        ++counters_[counter("solves")];
        if (!uses_mip_) {
            square.bound = std::min(square.bound, sieve_.farthest_in(square.patch, task_.control).second);
            return;
        }
        square.filter_points(task_.instance.metric());
        const Instance filtered =
            Instance::of(*square.points, task_.instance.metric(), Region::from_pieces(square.patch.pieces()));
        square.bound =
            std::min(square.bound, maximin_by_mip(filtered, settings_, task_.control.quiet()).bound * (1 + 1e-11));
    }

    void prune() {
        std::erase_if(candidate_squares_, [&](const RatedSquare& rated) {
            const bool is_dominated = incumbents_.beats({rated.square.bound, rated.cost});
            if (is_dominated) log_.note(rated.square, BoxFate::pruned, phase_);
            return is_dominated;
        });
    }

    [[nodiscard]] Instance part_of(const Patch& patch) const {
        return task_.instance.with_region(Region::from_pieces(patch.pieces()));
    }

    /// The nadir comes from the two lexicographic optima, so that it does not depend on which of several ties a
    /// solver finds.
    void describe(CandidateRegion& region, const Patch& whole) {
        const Patch patch = part_in(whole, region.boxes).value();
        region.nadir = {-infinity, infinity};
        if (task_.control.should_stop()) return;
        if (uses_mip_) {
            BiobjectiveMip mip(part_of(patch), settings_, task_.control);
            const auto cheapest = mip.cheapest_from(0);
            const auto farthest = mip.cheapest_from(region.ideal.least * (1 - 1e-11));
            counters_["region_solves"] += mip.counters["mips"];
            if (cheapest && farthest) region.nadir = {cheapest->least, farthest->total};
            return;
        }
        const Frontier own = sieve_.frontier_of(patch, task_.control.quiet());
        if (task_.control.stopped()) return;
        region.ideal = ideal_of(own.segments);
        region.nadir = nadir_of(own.segments);
    }

    Options options_;
    Task task_;
    bool uses_mip_;
    ModelSettings settings_;
    FrontierSieve sieve_;
    BoundSet bounds_;
    SquareLog log_;
    Envelope incumbents_;
    std::vector<RatedSquare> candidate_squares_;
    Counters counters_;
    Status status_ = Status::within_tolerance;
    int phase_ = 1;
};

}  // namespace

FrontierMethod ibsss_method() {
    return {
        .name = "ibsss",
        .source = "Nadirler 2004, section 4.2",
        .summary = "Phases 1 and 2: the squares that may hold efficient sites, merged into regions.",
        .complexity = "a few subproblems for each square",
        .guarantee = Guarantee::tolerance,
        .options = OptionSpecs{OptionSpec::positive(
                                   "alpha", "", "the side at which phase 1 stops; by default 1/8 of the region's"),
                               OptionSpec::positive(
                                   "beta", "", "the side at which phase 2 stops; by default it divides nothing"),
                               OptionSpec::choice("next", "highest-bound", "the square to divide next",
                                                  {"highest-bound", "lowest-cost"}),
                               OptionSpec::choice("subproblems", "mip",
                                                  "what solves them; for l2 it is always sieve", {"mip", "sieve"}),
                               bound_option("white,inside-points"), max_boxes_option()} +
                   model_options(),
        .takes_bounds = true,
        .run = [](const Task& task) { return Phases(task).run(); }};
}

}  // namespace nimby
