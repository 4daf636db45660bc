#include "nimby/algorithms/frontier/trade_off.hpp"

#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/frontier/chord_finder.hpp"
#include "nimby/algorithms/frontier/curve_following.hpp"
#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

using namespace general;

/// Down to this depth, screening a cell costs more than bounding its second criterion, so that comes first.
constexpr int depth_of_large_cells = 12;

class EfficientSet : public ChordFinder {
public:
    struct Node : Plane::Cell {
        Outcome ideal;

        friend bool operator<(const Node& a, const Node& b) {
            return a.ideal.total > b.ideal.total || (a.ideal.total == b.ideal.total && a.depth < b.depth);
        }
    };

    EfficientSet(const Outcomes& outcomes, Envelope& chords, const Outcome& ideal, const RunControl& control)
        : ChordFinder(outcomes, chords), model_(&outcomes.model()), ideal_(ideal), control_(&control) {}

    static bool rate(const Node& /*node*/) { return true; }
    static bool is_urgent(const Node& /*node*/) { return false; }

    [[nodiscard]] bool wants(const Node& node) const {
        const double level = level_to_beat(node.ideal.total);
        if (node.depth % 8 == 0) control_->report(level, ideal_.least);
        return level < ideal_.least;
    }

    bool visit(Node& node) {
        const bool is_large = node.depth <= depth_of_large_cells;
        if ((!is_large && is_screened_out(node)) || model_->excludes(node.box)) return false;
        if (node.open.any() || is_large) {
            const ConvexCell whole = cell_of(node.box);
            const Ceiling cost = model_->ceiling(1, whole);
            node.ideal.total = std::max(node.ideal.total, -cost.at(highest_site(whole, cost)));
            if (is_screened_out(node)) return false;
        }
        Left left;
        if (!model_->for_each_face(
                node, [&](const Face& face) { examine(face.polygon, face, node, node.ideal.total, left); })) {
            try_site(node.box.centre(), node);
            return true;
        }
        if (left.box.empty()) return false;
        node.box = left.box.grown(search::Plane::cut_margin * model_->plane().rounding()).intersection(node.box);
        node.ideal = {std::min(node.ideal.least, left.ideal.least), std::max(node.ideal.total, left.ideal.total)};
        return true;
    }

private:
    bool is_screened_out(Node& node) {
        const double level = level_to_beat(node.ideal.total);
        if (node.ideal.least <= level) return true;
        // A glance at a sum costs as much as its ceiling, so it pays only where it spares cutting the cell into
        // faces.
        if (model_->criterion(0).form == Criterion::Form::sum && node.open.none()) return false;
        const auto [is_at_most, site, bound] = model_->field(0).screen(node.box, level);
        node.ideal.least = std::min(node.ideal.least, bound);
        if (site) try_site(*site, node);
        return is_at_most;
    }

    const Approximation* model_;
    Outcome ideal_;
    const RunControl* control_;
};

/// Where all is piecewise linear the search's chords are exact already. Curves are followed in the plane only.
bool has_curves(const Approximation& model) {
    const auto is_curved = [&](std::size_t k) {
        return model.criterion(k).decays || model.problem().gauge_of(model.criterion(k)).crease_normals().empty();
    };
    const auto is_known = [&](std::size_t k) { return model.criterion(k).form != Criterion::Form::function; };
    return model.is_of_second_order() && model.problem().globe() == nullptr && is_known(0) && is_known(1) &&
           (is_curved(0) || is_curved(1));
}

/// The end that is closest to the ideal, if that is within the gap.
std::optional<RatedSite> site_for_both(const Outcomes& outcomes, const Segments& segments, const Outcome& ideal) {
    std::optional<RatedSite> best;
    double least = 1;
    const Outcome slack = outcomes.slack(ideal, 1);
    const auto in_units = [](double shortfall, double unit) { return shortfall > 0 ? shortfall / unit : 0; };
    for (const FrontierSegment& segment : segments) {
        for (const RatedSite& end : {segment.from, segment.to}) {
            const double shortfall = std::max(in_units(ideal.least - end.least, slack.least),
                                              in_units(end.total - ideal.total, slack.total));
            if (shortfall < least) std::tie(best, least) = std::pair(end, shortfall);
        }
    }
    return best;
}

}  // namespace

Frontier trade_off(const Problem& problem, double gap, const RunControl& control, const std::vector<Box>& boxes) {
    const std::vector<Criterion> pair = problem.pair();
    require_subjects(problem, pair);
    const Approximation model(boxes.empty() ? without_ties(problem, pair, control) : problem, pair,
                              Outcomes::series_share * gap, control);
    const auto end_for = [&](std::size_t k) {
        return maximise(model, std::array{k == 0 ? 1.0 : 0.0, k == 1 ? 1.0 : 0.0}, gap_for_ends(model, gap),
                        control.quiet(), boxes);
    };
    const Optimum farthest = end_for(0);
    Frontier frontier{
        .status = farthest.status, .gap = infinity, .bound = {farthest.bound, -infinity}, .axes = problem.axes()};
    if (!farthest.best) return frontier;
    const Optimum cheapest = end_for(1);
    frontier.bound.total = -cheapest.bound;
    const Candidate cheap = cheapest.best.value_or(*farthest.best);
    const Outcomes outcomes(model, gap, gap_units(problem, {farthest.best->value, cheap.value}));

    Envelope searched = envelope_for(problem);
    for (const Point site : {farthest.best->location, cheap.location}) {
        if (const RatedSite rated = outcomes.rate(site); is_off_the_towns(outcomes, rated)) searched.insert(rated);
    }
    EfficientSet collector(outcomes, searched, frontier.bound, control);
    search::BranchAndBound search(model.plane(), collector);
    for (const Box& box : boxes.empty() ? std::vector{model.plane().bounds()} : boxes) {
        if (const Plane::Cell cell = model.plane().cell_in(box); !cell.box.empty())
            search.add({cell, frontier.bound});
    }
    search.run(control);
    frontier.segments = searched.segments();
    frontier.status = control.status_or(stopped_early(farthest.status) ? farthest.status : cheapest.status);
    frontier.counters = {{"nodes", search.visited()}, {"evaluations", collector.evaluations}};
    if (stopped_early(frontier.status)) return frontier;
    if (frontier.segments.empty()) refuse("every feasible site lies on a town, where the nuisance is infinite");

    frontier.gap = gap;
    if (const auto site = site_for_both(outcomes, frontier.segments, frontier.bound)) {
        const RatedSite rated = outcomes.rate(site->location);
        frontier.segments = {{rated, rated}};
    } else if (has_curves(model)) {
        Envelope traced = envelope_for(problem);
        follow_curves(outcomes, searched, traced, control);
        traced.insert(frontier.segments.front().from);
        traced.insert(frontier.segments.back().to);
        frontier.segments = traced.segments();
    }
    close_small_jumps(outcomes, frontier.segments);
    return frontier;
}

Envelope envelope_for(const Problem& problem) {
    const Envelope::Rounding usual = Envelope::Rounding::of(problem.instance());
    const auto rounding_of = [&](const Criterion& criterion) {
        const double rate =
            goes_along(problem, criterion) ? problem.network()->greatest_rate() : length_of_unit(problem);
        if (criterion.form == Criterion::Form::least) return rate * usual.level;
        return criterion.decays || criterion.raster || criterion.form == Criterion::Form::function
                   ? 0
                   : rate * usual.cost;
    };
    const std::vector<Criterion> pair = problem.pair();
    return Envelope(Envelope::Rounding{usual.site, rounding_of(pair[0]), rounding_of(pair[1])});
}

Frontier exchanged(Frontier frontier) {
    const auto exchange = [](Outcome& outcome) { outcome = {-outcome.total, -outcome.least}; };
    std::ranges::reverse(frontier.segments);
    std::ranges::reverse(frontier.site_sets);
    for (FrontierSegment& segment : frontier.segments) {
        segment = {segment.to, segment.from, segment.to_open, segment.from_open};
        exchange(segment.from);
        exchange(segment.to);
    }
    exchange(frontier.bound);
    for (auto* squares : {&frontier.squares, &frontier.phase1_squares}) {
        for (KeptSquare& square : *squares) exchange(square.ideal);
    }
    for (CandidateRegion& region : frontier.regions) {
        exchange(region.ideal);
        exchange(region.nadir);
        std::ranges::reverse(region.extremes);
        std::ranges::for_each(region.extremes, exchange);
    }
    const auto [names, signs] = frontier.axes;
    frontier.axes = {{names[1], names[0]}, {-signs.y, -signs.x}};
    return frontier;
}

Problem in_usual_order(const Problem& problem) {
    const auto rank = [](const Criterion& criterion) {
        return criterion.form == Criterion::Form::least ? 0 : criterion.decays ? 1 : 2;
    };
    Measures measures = problem.measures();
    if (measures.pair.empty() || rank(measures.pair[0]) <= rank(measures.pair[1])) return problem;
    std::ranges::reverse(measures.pair);
    return problem.with_measures(std::move(measures));
}

}  // namespace nimby
