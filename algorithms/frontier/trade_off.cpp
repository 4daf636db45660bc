#include "nimby/algorithms/frontier/trade_off.hpp"

#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/frontier/curve_following.hpp"
#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

using namespace general;

constexpr int most_creases = 3;
/// Down to this depth, screening a cell costs more than bounding its second criterion, so that comes first.
constexpr int depth_of_large_cells = 12;
/// A site or a chord is kept if it gains this share of the gap, so that its cell is finished once it is small.
constexpr double gain_share = Outcomes::search_share / 2;
/// The two ends are found to this share of the gap, where their bounds are of second order.
constexpr double end_share = 1e-5;

class EfficientSet {
public:
    struct Node : Plane::Cell {
        Outcome ideal;

        friend bool operator<(const Node& a, const Node& b) {
            return a.ideal.total > b.ideal.total || (a.ideal.total == b.ideal.total && a.depth < b.depth);
        }
    };

    EfficientSet(const Outcomes& outcomes, Envelope& chords, const Outcome& ideal, const RunControl& control)
        : outcomes_(&outcomes), model_(&outcomes.model()), chords_(&chords), ideal_(ideal), control_(&control) {}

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
                node, [&](const Face& face) { examine(face.polygon, face, node, most_creases, left); })) {
            try_site(node.box.centre(), node);
            return true;
        }
        if (left.box.empty()) return false;
        node.box = left.box.grown(4 * model_->plane().rounding()).intersection(node.box);
        node.ideal = {std::min(node.ideal.least, left.ideal.least), std::max(node.ideal.total, left.ideal.total)};
        return true;
    }

    double evaluations = 0;

private:
    /// What the chords do not yet cover of a cell.
    struct Left {
        Box box;
        Outcome ideal{-infinity, infinity};

        void include(const ConvexCell& polygon, const Outcome& best) {
            box.include(bounding_box(polygon));
            ideal = {std::max(ideal.least, best.least), std::min(ideal.total, best.total)};
        }
    };

    /// An outcome with at most this level and at least that cost is within the search's share of a known site.
    [[nodiscard]] double level_to_beat(double cost) const {
        if (!std::isfinite(cost)) return cost;
        const double level = chords_->level_at(cost + outcomes_->slack({0, cost}, Outcomes::search_share).total);
        return level == -infinity ? level : level + outcomes_->slack({level, 0}, Outcomes::search_share).least;
    }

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

    [[nodiscard]] bool covers(std::span<const RatedSite> chain) const {
        for (std::size_t k = chain.size() == 1 ? 0 : 1; k < chain.size(); ++k) {
            if (!outcomes_->covers(*chords_, chain[k == 0 ? 0 : k - 1], chain[k], Outcomes::search_share))
                return false;
        }
        return true;
    }

    void examine(ConvexCell polygon, const Face& face, const Node& node, int creases, Left& left) {
        polygon = model_->outer(std::move(polygon), face, node);
        if (polygon.empty()) return;
        const Ceiling first = model_->ceiling(0, polygon);
        const double highest = first.at(highest_site(polygon, first));
        if (highest <= level_to_beat(node.ideal.total)) return;
        const Ceiling second = model_->ceiling(1, polygon);
        if (first.planes.empty() || second.planes.empty()) {
            try_site(Extent(polygon).centre, node);
            left.include(polygon, {highest, -second.at(highest_site(polygon, second))});
            return;
        }
        const std::vector<RatedSite> chain = efficient_corners(polygon, first, second);
        if (covers(chain)) return;
        if (const auto crease = creases > 0 ? model_->crease_in(polygon) : std::nullopt) {
            for (ConvexCell& part : crease->parts_of(polygon))
                examine(std::move(part), face, node, creases - 1, left);
            return;
        }
        const ConvexCell inner = model_->inner(polygon, face, node);
        if (!inner.empty()) offer(inner == polygon ? chain : efficient_corners(inner, first, second));
        if (inner.empty() || !model_->is_of_second_order()) try_site(Extent(polygon).centre, node);
        if (!covers(chain)) left.include(polygon, {chain.back().least, chain.front().total});
    }

    [[nodiscard]] bool gains(const RatedSite& a, const RatedSite& b) const {
        return !outcomes_->covers(*chords_, a, b, gain_share);
    }

    /// Nothing if a value is not finite, or rough ones show that the site gains nothing. It does no better than
    /// hoped.
    std::optional<RatedSite> rate_if_useful(RatedSite hoped) {
        const Point site = hoped.location = model_->plane().bounds().clamp(hoped.location);
        if (!model_->has_data_in({site, site})) return std::nullopt;
        std::array<bool, 2> is_known{};
        for (const auto care : {general::Field::Care::glance, general::Field::Care::close}) {
            for (std::size_t k = 0; k < 2; ++k) {
                if (is_known[k]) continue;
                const auto rough = model_->field(k).rough_at(site, care);
                is_known[k] = !rough;
                const double score = rough ? model_->criterion(k).sign() * *rough : model_->score(k, site);
                if (!std::isfinite(score)) return std::nullopt;
                if (k == 0) hoped.least = rough ? std::min(hoped.least, score) : score;
                if (k == 1) hoped.total = rough ? std::max(hoped.total, -score) : -score;
                if (rough && std::isfinite(hoped.least + hoped.total) && !gains(hoped, hoped)) return std::nullopt;
            }
        }
        ++evaluations;
        if (!is_known[0]) hoped.least = model_->score(0, site);
        if (!is_known[1]) hoped.total = -model_->score(1, site);
        return std::isfinite(hoped.least + hoped.total) ? std::optional(hoped) : std::nullopt;
    }

    void keep(const std::optional<RatedSite>& site) {
        if (site && gains(*site, *site)) chords_->insert(*site);
    }

    void try_site(Point site, const Node& node) {
        if (node.box.contains(site) && model_->admits(site, node))
            keep(rate_if_useful({{infinity, -infinity}, site}));
    }

    void offer(const std::vector<RatedSite>& chain) {
        if (chain.size() == 1) keep(rate_if_useful(chain[0]));
        std::optional<RatedSite> before;
        bool has_rated = false;
        for (std::size_t k = 1; k < chain.size(); ++k) {
            const bool follows_rated = std::exchange(has_rated, gains(chain[k - 1], chain[k]));
            if (!has_rated) continue;
            const auto a = follows_rated ? before : rate_if_useful(chain[k - 1]);
            const auto b = before = rate_if_useful(chain[k]);
            if (a && b && is_nearly(*a, chain[k - 1]) && is_nearly(*b, chain[k]) && gains(*a, *b) &&
                outcomes_->chord_error(*a, *b) <= 1 &&
                model_->has_data_in(LineSegment{a->location, b->location}.box())) {
                chords_->insert(*a, *b);
            } else {
                keep(b);
                keep(a);
            }
        }
    }

    /// Where the ceilings are far above the true values, the proof of a chord would fail too.
    [[nodiscard]] bool is_nearly(const RatedSite& site, const RatedSite& hoped) const {
        const Outcome slack = outcomes_->slack(site, 2);
        return hoped.least - site.least <= slack.least && site.total - hoped.total <= slack.total;
    }

    const Outcomes* outcomes_;
    const Approximation* model_;
    Envelope* chords_;
    Outcome ideal_;
    const RunControl* control_;
};

/// Where all is piecewise linear the search's chords are exact already.
bool has_curves(const Approximation& model) {
    const auto is_curved = [&](std::size_t k) {
        return model.criterion(k).decays || model.problem().gauge_of(model.criterion(k)).crease_normals().empty();
    };
    const auto is_known = [&](std::size_t k) { return model.criterion(k).form != Criterion::Form::function; };
    return model.is_of_second_order() && is_known(0) && is_known(1) && (is_curved(0) || is_curved(1));
}

/// On a town a nuisance may be infinite, and within rounding of one its value means nothing.
bool is_off_the_towns(const Outcomes& outcomes, const RatedSite& site) {
    const Approximation& model = outcomes.model();
    const Point nudged = site.location + Point{model.plane().rounding(), 0};
    for (std::size_t k = 0; k < 2; ++k) {
        const double score = k == 0 ? site.least : -site.total;
        if (model.criterion(k).decays && std::abs(model.score(k, nudged) - score) > std::abs(score) / 8)
            return false;
    }
    return std::isfinite(site.least + site.total);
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

/// Two chords of one curve may miss each other by less than the gap, which is no jump.
void close_small_jumps(const Outcomes& outcomes, Segments& segments) {
    for (std::size_t k = 1; k < segments.size(); ++k) {
        const RatedSite moved = outcomes.worsened(segments[k].from, -1);
        const auto reached = cheapest_at(segments, moved.least);
        const auto before = cheapest_at(segments, outcomes.worsened(segments[k - 1].to, 1).least);
        const double growth = reached && before ? (reached->total - segments[k].from.total) +
                                                      (segments[k - 1].to.total - before->total)
                                                : 0;
        if (moved.total - growth <= segments[k - 1].to.total) segments[k].from_open = false;
        if (outcomes.worsened(segments[k].from, 1).least <= segments[k - 1].to.least)
            segments[k - 1].to_open = false;
    }
}

}  // namespace

Frontier trade_off(const Problem& problem, double gap, const RunControl& control, const std::vector<Box>& boxes) {
    const std::vector<Criterion> pair = problem.pair();
    require_subjects(problem, pair);
    const Approximation model(boxes.empty() ? without_ties(problem, pair, control) : problem, pair,
                              Outcomes::series_share * gap, control);
    const auto end_for = [&](std::size_t k) {
        const double end_gap =
            model.is_of_second_order() ? std::max(end_share * gap, 64 * epsilon) : gain_share * gap;
        return maximise(model, std::array{k == 0 ? 1.0 : 0.0, k == 1 ? 1.0 : 0.0}, end_gap, control.quiet(),
                        boxes);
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
        if (criterion.form == Criterion::Form::least) return usual.level;
        return criterion.decays || criterion.raster || criterion.form == Criterion::Form::function ? 0
                                                                                                   : usual.cost;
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
