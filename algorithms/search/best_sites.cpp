#include "nimby/algorithms/search/best_sites.hpp"

#include <numeric>

#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/algorithms/search/local_search.hpp"

namespace nimby::search {
namespace {

/// The first cells are always searched locally. That finds a good site early, and finishes a long, thin region at
/// once.
constexpr int depth_of_first_cells = 4;

/// Down to this depth cells wait for their turn, so that the most promising of some thousands is searched first.
constexpr int depth_of_ranked_cells = 12;

/// If more sites are to follow, a cell is searched down to this share below the threshold. Otherwise each round,
/// whose threshold is only a little lower than the last, would search all the same cells again.
constexpr double foresight = 0.1;

/// One search for the best site, which can go on for the next best.
class BestSite {
public:
    struct Node : Plane::Cell {
        Score::Estimate estimate;
        /// The round whose threshold has shrunk it, if any. It is of no use in a later one.
        std::size_t shrunk_in = 0;

        friend bool operator<(const Node& a, const Node& b) {
            return a.estimate.bound < b.estimate.bound ||
                   (a.estimate.bound == b.estimate.bound && a.depth < b.depth);
        }
    };

    BestSite(const Plane& plane, Score& score, double gap, const RunControl& control)
        : plane_(&plane), score_(&score), gap_(gap), control_(&control) {}

    void start_round(bool is_last) {
        ++round_;
        is_last_round_ = is_last;
        best.reset();
        threshold_ = -infinity;
    }

    bool rate(Node& node) {
        const Score::Estimate own = score_->estimate(node.box, is_last_round_ ? threshold_ : -infinity);
        node.estimate = {std::min(node.estimate.bound, own.bound), own.at_centre};
        return can_beat(node) || (!is_last_round_ && node.shrunk_in == 0);
    }

    bool wants(const Node& node) {
        if (++asked_ % 256 == 0) control_->report(best ? best->value : infinity, node.estimate.bound);
        return can_beat(node);
    }

    /// A cell's bound says more of its size than of its promise, until it is a quarter of the size at which cuts
    /// begin.
    [[nodiscard]] bool is_urgent(const Node& node) const {
        return best && node.depth > depth_of_ranked_cells && can_beat(node) && node.shrunk_in == 0 &&
               !score_->is_simple_in(node, node.estimate.bound / 4);
    }

    bool visit(Node& node) {
        if (node.shrunk_in != 0 && node.shrunk_in != round_) return false;
        if (node.estimate.at_centre > threshold_ && plane_->admits(node.box.centre(), node))
            take(node.box.centre(), node.estimate.at_centre);
        if (node.depth > depth_of_first_cells && !score_->is_simple_in(node, node.estimate.bound)) return true;
        ++local_searches;
        const bool is_kept = node.shrunk_in == 0 && !is_last_round_;
        double level = is_kept ? threshold_ - foresight * std::abs(threshold_) : threshold_;
        const SiteTaker taker = [&](Point site, double value) {
            if (!best || value > threshold_) take(site, value);
            return level = std::min(threshold_, with_gap(value));
        };
        const Box left = search_locally(*plane_, node, *score_, level, taker, *control_);
        if (left.longer_side() > node.box.longer_side() / 2) return true;
        if (is_kept && left.empty()) node.estimate.bound = std::min(node.estimate.bound, level);
        if (is_kept) set_aside.push_back(node);
        node.shrunk_in = round_;
        node.box = left;
        return !left.empty();
    }

    std::optional<Candidate> best;
    /// Cells as they were before this round shrank them. The next round needs them whole.
    std::vector<Node> set_aside;
    double local_searches = 0;

private:
    [[nodiscard]] bool can_beat(const Node& node) const { return !best || node.estimate.bound > threshold_; }

    [[nodiscard]] double with_gap(double value) const {
        return std::isinf(value) ? value : value + gap_ * std::abs(value);
    }

    void take(Point site, double value) {
        best = {plane_->bounds().clamp(site), value};
        threshold_ = with_gap(value);
    }

    const Plane* plane_;
    Score* score_;
    double gap_;
    const RunControl* control_;
    std::size_t round_ = 0;
    bool is_last_round_ = true;
    double threshold_ = -infinity;
    std::size_t asked_ = 0;
};

/// What the searches have found so far, in scores.
struct Findings {
    std::vector<Alternative> sites;
    /// Of the last round, if it was stopped before it had a site.
    double open_bound = infinity;
    Counters counters;
};

/// Adds sites until the shortlist is full, no more fit, or the run is stopped.
void extend(Findings& findings, Plane plane, Score& score, const Request& request, const RunControl& control) {
    const std::size_t wanted = request.shortlist.count;
    const auto keep_apart = [&] {
        std::vector<Point> earlier;
        for (const Alternative& site : findings.sites) earlier.push_back(site.location);
        if (wanted > 1) plane.keep_apart_from(earlier, request.shortlist.apart);
    };
    keep_apart();
    // A cell that one round has finished goes back under that round's value, so that a later site of equal value
    // finishes it too. The two rounds then share the gap.
    BestSite collector(plane, score, request.gap / (wanted > 1 ? 2 : 1), control);
    BranchAndBound search(plane, collector);
    collector.start_round(findings.sites.size() + 1 == wanted);
    if (request.starts.empty()) search.add({plane.root(), {}});
    for (const auto& [box, bound] : request.starts) {
        if (const Plane::Cell cell = plane.cell_in(box); !cell.box.empty()) search.add({cell, {bound}});
    }
    for (;;) {
        search.run(control);
        const double open =
            control.stopped() && search.first() != nullptr ? search.first()->estimate.bound : -infinity;
        findings.open_bound = open;
        if (!collector.best) break;
        const double value = collector.best->value;
        const double proven =
            request.gap <= rounding_gap || std::isinf(value) ? value : value + request.gap * std::abs(value);
        findings.sites.push_back({collector.best->location, value, std::max(open, proven)});
        if (findings.sites.size() == wanted || control.stopped()) break;
        for (BestSite::Node& node : std::exchange(collector.set_aside, {})) {
            node.estimate.bound = std::min(node.estimate.bound, collector.best->value);
            search.put_back(node);
        }
        keep_apart();
        collector.start_round(findings.sites.size() + 1 == wanted);
    }
    add_to(findings.counters, {{"nodes", search.visited()}, {"leaves", collector.local_searches}});
}

}  // namespace

Result best_sites(const Problem& problem, const Request& request, const RunControl& control) {
    Findings findings;
    if (request.nearest_point) {
        extend(findings, Plane(problem), *distance_score(problem, request.nearest_point), request, control);
    } else {
        const Problem layered = problem.with_points_as_layer();
        Plane outside(layered);
        const std::size_t conditions = outside.conditions().size();
        outside.exclude_avoided_areas(layered);
        extend(findings, outside, *distance_score(layered), request, control);
        // Whatever is still feasible lies in an avoided area, where L is 0.
        if (findings.sites.size() < request.shortlist.count && outside.conditions().size() > conditions &&
            !control.stopped())
            extend(findings, Plane(layered), *flat_score(), request, control);
    }

    Result result =
        findings.sites.empty()
            ? result_without_site(control.status_or(Status::infeasible), findings.open_bound)
            : Result{control.status_or(request.gap <= rounding_gap ? Status::optimal : Status::within_tolerance),
                     findings.sites[0].location, findings.sites[0].value, findings.sites[0].bound};
    result.counters = std::move(findings.counters);
    result.alternatives = std::move(findings.sites);
    return result;
}

/// Each rule in turn is left out for good if the others still leave no site. Buffers are tried last, so that they
/// alone are named if they alone suffice.
std::vector<std::size_t> clashing_rules(const Problem& problem, const RunControl& control) {
    std::vector<std::size_t> clash(problem.rules().size());
    std::iota(clash.begin(), clash.end(), 0);
    std::vector<std::size_t> order = clash;
    std::ranges::stable_partition(order,
                                  [&](std::size_t k) { return problem.rules()[k].kind != Rule::Kind::buffer; });
    for (const std::size_t rule : order) {
        std::vector<std::size_t> others = clash;
        std::erase(others, rule);
        if (others.empty()) break;
        Findings findings;
        extend(findings, Plane(problem.with_only_rules(others)), *flat_score(), {}, control.quiet());
        if (control.stopped()) break;
        if (findings.sites.empty()) clash = std::move(others);
    }
    return clash;
}

}  // namespace nimby::search
