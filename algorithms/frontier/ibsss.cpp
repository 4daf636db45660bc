// Phases 1 and 2 of Interactive Big Square Small Square (section 4.2 and Appendix D of the thesis). Its lists are
// `candidate_squares` (LCES), `incumbents` (LIFV) and each square's `points` (LFDP); phase 3 keeps the others.
//
// The appendix drops a square when an incumbent merely ties with its bounds. That loses no efficient pair of
// values, but it can lose another site that has them. So the incumbent must be strictly better here, and
// `ties=prune` gives the printed rule.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) and minimise W(x) = Σ v_j·d(x, p_j) over the region, and keep
// the squares that may hold an efficient site. Phase 1 divides squares down to the side α, and phase 2 on to β.
// Each square gets an upper bound on L and a lower bound on W, its sample sites join the incumbents, and it is
// pruned if an incumbent dominates that pair of bounds.
//
// Guarantee: the squares that are left hold every efficient site. With `ties=prune` they hold a site for every
// efficient pair of values.
//
// Source: Nadirler (2004).
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/frontier/regions.hpp"
#include "nimby/algorithms/models/biobjective_mip.hpp"
#include "nimby/algorithms/models/tolerances.hpp"
#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/algorithms/planar/samples.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// A bound and an incumbent that differ by less than this share are tied. The solvers prove no more than that.
constexpr double tie = 1e-9;

/// The option `sites`, in the task's plane. Throws an InputError for one that is not feasible.
std::vector<Point> given_sites(const Task& task) {
    std::vector<Point> sites;
    if (!task.options.has("sites")) return sites;
    const Instance& instance = task.instance;
    const double rounding = tie * instance.region().bounds().longer_side() +
                            tolerances::moved_site * instance.region().bounds().moved(task.origin).resolution();
    for (const std::string& text : split(task.options.text("sites"), ';')) {
        in_context("option sites", [&] {
            const auto numbers = require_numbers(text, 2, "X,Y");
            const Point given{numbers[0], numbers[1]};
            const Point site =
                (instance.geography() != nullptr ? instance.geography()->to_plane(given) : given) - task.origin;
            sites.push_back(instance.region().closest_point(site));
            if (!(distance(Metric::l2, site, sites.back()) <= rounding))
                refuse("{} is not in the feasible region", in_quotes(text));
        });
    }
    return sites;
}

struct RatedSquare {
    Square square;
    double cost = 0;
};

class Phases {
public:
    explicit Phases(const Task& task)
        : options_(task.options.with_default("inside-solver", task.options.text("subproblems"))),
          task_{task.instance, task.objective, options_, task.control, task.registry,
                false,         nullptr,        {},       task.origin},
          uses_mip_(options_.text("subproblems") == "mip" && task.instance.metric() != Metric::l2),
          prunes_ties_(options_.text("ties") == "prune"),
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
        whole.bound = corner_bound(task_.instance.metric(), *whole.points, whole.patch.box());
        const double alpha = options_.has("alpha") ? options_.number("alpha") : whole.box.width() / 8;
        for (const Point site : given_sites(task_)) incumbents_.insert(sieve_.rate(site));
        sample(whole);
        if (incumbents_.empty()) refuse("with samples=0, the option sites must give the incumbents");
        candidate_squares_.push_back({whole, sieve_.cost().least_in(whole.patch)});
        run_phase(1, [&] { branch_down_to(alpha); });
        Frontier frontier;
        frontier.phase1_squares = kept_squares();
        run_phase(2, [&] {
            for (RatedSquare& rated : candidate_squares_) solve_maximin(rated.square);
            prune();
            counters_["phase2_first_area_eliminated"] = log_.pruned_share(2);
            if (options_.has("beta")) branch_down_to(options_.number("beta"));
        });

        frontier.segments = incumbents_.segments();
        frontier.squares = kept_squares();
        for (const RatedSquare& rated : candidate_squares_) log_.note(rated.square, BoxFate::kept, 2);
        frontier.regions = merge_into_regions(frontier.squares);
        for (CandidateRegion& region : frontier.regions) describe(region, whole.patch);
        add_to(counters_, log_.counters());
        add_to(counters_, bounds_.counters());
        frontier.counters = counters_;
        frontier.status = task_.control.status_or(status_);
        certify_by_squares(frontier);
        return frontier;
    }

private:
    [[nodiscard]] std::vector<KeptSquare> kept_squares() const {
        std::vector<KeptSquare> kept;
        kept.reserve(candidate_squares_.size());
        for (const auto& [square, cost] : candidate_squares_) kept.push_back({square.box, {square.bound, cost}});
        return kept;
    }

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
            const bool is_large =
                rated.square.box.width() > side * (1 + tolerances::side_rounding) && !rated.square.is_tiny();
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
        for (const Point site : sample_sites(square.box, square.patch, options_, task_.control)) {
            if (incumbents_.empty() || !task_.control.should_stop()) incumbents_.insert(sieve_.rate(site));
        }
    }

    RatedSquare rate(Square square, double parent_cost) {
        if (task_.control.should_stop()) return {std::move(square), parent_cost};
        // In the thesis a square has its own bound even where its parent's was tighter.
        if (phase_ == 1 && uses_mip_)
            square.bound = corner_bound(task_.instance.metric(), *square.points, square.patch.box());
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
        add_to(counters_, cheapest.counters);
        ++counters_["lps"];
        // A hair less, because a cost that the solver's tolerance left too high could prune an efficient site.
        return {std::move(square), std::max(parent_cost, cheapest.bound * (1 - model_tolerances::level))};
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
        const Result farthest = maximin_by_mip(filtered, settings_, task_.control.quiet());
        add_to(counters_, farthest.counters);
        ++counters_["mips"];
        square.bound = std::min(square.bound, farthest.bound * (1 + model_tolerances::level));
    }

    void prune() {
        std::erase_if(candidate_squares_, [&](const RatedSquare& rated) {
            const double level = rated.square.bound;
            if (!incumbents_.dominates({level, rated.cost})) {
                if (!prunes_ties_ || incumbents_.cost_at(level * (1 - tie)) > rated.cost * (1 + tie)) return false;
                ++counters_["pruned_on_ties"];
            }
            log_.note(rated.square, BoxFate::pruned, phase_);
            return true;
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
            const auto ends = mip.extremes(region.ideal.least);
            counters_["region_solves"] += mip.counters["mips"];
            add_to(counters_, mip.counters);
            if (!ends) return;
            region.nadir = {ends->front().least, ends->back().total};
            region.extremes.assign(ends->begin(), ends->end());
            return;
        }
        const Frontier own = sieve_.frontier_of(patch, task_.control.quiet());
        if (task_.control.stopped()) return;
        region.ideal = ideal_of(own.segments);
        region.nadir = nadir_of(own.segments);
        region.extremes = {own.segments.front().from, own.segments.back().to};
    }

    Options options_;
    Task task_;
    bool uses_mip_;
    bool prunes_ties_;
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
        .options =
            OptionSpecs{
                OptionSpec::positive("alpha", "",
                                     "the side at which phase 1 stops; by default 1/8 of the region's"),
                OptionSpec::positive("beta", "", "the side at which phase 2 stops; by default it divides nothing"),
                OptionSpec::choice("next", "highest-bound", "the square to divide next",
                                   {"highest-bound", "lowest-cost"}),
                OptionSpec::choice("subproblems", "mip", "what solves them; for l2 it is always sieve",
                                   {"mip", "sieve"}),
                OptionSpec::choice("ties", "keep",
                                   "Appendix D prunes a square whose bounds an incumbent only equals",
                                   {"keep", "prune"}),
                OptionSpec::text("sites", "", "known sites X,Y;X,Y;... that join the first incumbents"),
                bound_option("white,inside-points"), max_boxes_option(), thesis_preset_option()} +
            sample_options(0) + model_options(),
        .takes_bounds = true,
        .run = [](const Task& task) { return Phases(task).run(); }};
}

}  // namespace nimby
