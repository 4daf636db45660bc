#include <deque>
#include <map>

#include "nimby/algorithms/frontier/facet_regions.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"

namespace nimby {
namespace {

using sieve::PointList;

/// Squares of this level and below are searched depth first, without a place in the queue.
constexpr int deepest_queued_level = 4;
constexpr std::size_t most_waiting_cells = 4096;

using KnotRanges = std::array<KnotRange, 2>;

/// Visits the edges of a convex polygon of outcomes that face towards less W. No other can be efficient.
template <class Visit>
void for_each_cheap_edge(const std::vector<RatedSite>& corners, const Visit& visit) {
    if (corners.size() <= 2) {
        visit(corners.front(), corners.back());
        return;
    }
    const auto offset = [&](std::size_t k) {
        return Point{corners[k].least - corners[0].least, corners[k].total - corners[0].total};
    };
    double turn = 0;
    for (std::size_t k = 2; k < corners.size(); ++k) turn += cross(offset(k - 1), offset(k));
    for (std::size_t k = 0, before = corners.size() - 1; k < corners.size(); before = k++) {
        if ((corners[k].least - corners[before].least) * turn >= 0) visit(corners[before], corners[k]);
    }
}

/// The second stage, within a small patch and in the rectilinear frame.
class Tracer {
public:
    Tracer(const FrontierSieve& sieve, const RunControl& control)
        : exact(sieve.instance()), known(sieve.instance()), cost_(&sieve.cost().separable()), control_(&control) {}

    void add(const RatedSite& site) {
        exact.insert(site);
        known.insert(site);
    }

    /// Whether nothing that is no better than `ideal` could add to the frontier.
    [[nodiscard]] bool rules_out(const Outcome& ideal) const {
        return known.beats(ideal) || exact.matches({ideal}, {ideal});
    }

    /// Cuts along the coordinates of the points that can be nearest, until none crosses the box.
    void search(const Patch& patch, const PointList& inherited, double bound, std::size_t depth = 0) {
        const Box& box = patch.box();
        ++boxes;
        const double own_bound = kernels::least_farthest(Metric::l1, inherited.columns(), box).value;
        bound = std::min(bound, own_bound);
        if (rules_out({bound, (*cost_)(box.clamp(cost_->median()))}) || control_->should_stop()) return;
        if (depth == lists_.size()) lists_.emplace_back();
        PointList& points = lists_[depth];
        points.resize(0);
        points.append(inherited, sieve::select_near(Metric::l1, inherited, box,
                                                    bound + 4 * known.level_tolerance(bound), scratch_));
        if (points.size() == 0) points = inherited;

        const int longer = box.longer_axis();
        const auto along = central_coordinate(points, box, longer);
        const auto across = along ? std::nullopt : central_coordinate(points, box, 1 - longer);
        if (!along && !across) {
            trace_linear_patch(patch, points);
            return;
        }
        // Cutting only the short side of a long box would leave a long list as long as it is.
        const bool halves =
            across && points.size() > 8 && box.longer_side() > 4 * (box.high - box.low)[1 - longer];
        const int axis = along || halves ? longer : 1 - longer;
        const double position = halves ? box.centre()[longer] : along.value_or(across.value_or(0));
        auto parts = box.split(axis, position);
        if (cost_->median()[axis] > position) std::swap(parts[0], parts[1]);
        for (const Box& half : parts) {
            if (const auto part = patch.part(half)) search(*part, points, bound, depth + 1);
        }
    }

    /// Traces the waiting cells to the end. Each round halves them all, so that each is judged by the chords of
    /// all.
    void finish() {
        while (!waiting_.empty()) {
            for (const auto& [facet, cell, crossing, ideal, axis, knot] : std::exchange(waiting_, {})) {
                if (known.beats(ideal)) continue;
                for (const Keep side : {Keep::below, Keep::above})
                    trace(facet, clip(cell, axis, knot, side), crossing);
            }
        }
    }

    [[nodiscard]] std::size_t waiting() const { return waiting_.size(); }

    Envelope exact;
    /// It also holds chords of W, which are nowhere below it. They prune cells long before they are traced.
    Envelope known;
    double boxes = 0;
    double cells = 0;

private:
    static std::optional<double> central_coordinate(const PointList& points, const Box& box, int axis) {
        std::optional<double> found;
        double best_margin = 0;
        for (const double position : axis == 0 ? points.x : points.y) {
            if (const double margin = std::min(position - box.low[axis], box.high[axis] - position);
                margin > best_margin) {
                best_margin = margin;
                found = position;
            }
        }
        return found;
    }

    void trace_linear_patch(const Patch& patch, const PointList& points) {
        const Box& box = patch.box();
        std::vector<Facet<double>>& facets = facets_;
        facets.clear();
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Facet<double> facet{points[i], points.x[i] <= box.low.x, points.y[i] <= box.low.y};
            const auto hides = [&](const Facet<double>& a, const Facet<double>& b) {
                return std::ranges::all_of(box.corners(),
                                           [&](Point corner) { return a.at(corner) <= b.at(corner); });
            };
            if (std::ranges::any_of(facets, [&](const auto& other) { return hides(other, facet); })) continue;
            std::erase_if(facets, [&](const auto& other) { return hides(facet, other); });
            facets.push_back(facet);
        }
        patch.for_each_piece([&](const ConvexCell& piece) {
            for_each_facet_region(facets, piece,
                                  [&](const Facet<double>& facet, const ConvexCell& part) { trace(facet, part); });
        });
    }

    /// Where L is one facet. A tangent plane of W stands in for W; where no knot of W crosses the cell, it is W.
    void trace(const Facet<double>& facet, ConvexCell cell, KnotRanges crossing = {}) {
        if (cell.empty() || (static_cast<std::int64_t>(++cells) % 256 == 0 && control_->should_stop()) ||
            control_->stopped())
            return;
        const Box box = bounding_box(cell);
        Point anchor = box.low;
        Point slope;
        double height = 0;
        std::array<std::size_t, 2> knots{};
        for (const int axis : {0, 1}) {
            const AxisCost<double>& on_axis = cost_->on(axis);
            auto& [first, end] = crossing[axis];
            first = on_axis.rank(box.low[axis], crossing[axis]);
            end = on_axis.rank(box.high[axis], crossing[axis]);
            if (end > first && on_axis.knots()[end - 1].position == box.high[axis]) --end;
            knots[axis] = end - first;
            const std::size_t middle = first + knots[axis] / 2;
            if (end > first) anchor[axis] = on_axis.knots()[middle].position;
            slope[axis] = on_axis.slope_before(middle);
            height += end > first ? on_axis.knots()[middle].value : on_axis(anchor[axis], crossing[axis]);
        }
        Outcome ideal{-infinity, infinity};
        relaxed_.clear();
        for (const Point vertex : cell) {
            relaxed_.push_back({{facet.at(vertex), height + dot(slope, vertex - anchor)}, vertex});
            ideal = {std::max(ideal.least, relaxed_.back().least), std::min(ideal.total, relaxed_.back().total)};
        }
        if (known.beats(ideal)) return;

        const bool is_linear = knots[0] + knots[1] == 0;
        const auto rated = [&](RatedSite site) {
            site.total = cost_->on(0)(site.location.x, crossing[0]) + cost_->on(1)(site.location.y, crossing[1]);
            return site;
        };
        bool may_matter = false;
        for_each_cheap_edge(relaxed_, [&](const RatedSite& from, const RatedSite& to) {
            if (known.beats(from, to) || exact.matches(from, to)) return;
            may_matter = true;
            (is_linear ? exact : known).insert(rated(from), rated(to));
        });
        if (is_linear || !may_matter) return;
        const int axis = knots[0] >= knots[1] ? 0 : 1;
        waiting_.push_back({facet, std::move(cell), crossing, ideal, axis, anchor[axis]});
    }

    /// A cell that a knot of W crosses, to be cut there.
    struct Waiting {
        Facet<double> facet;
        ConvexCell cell;
        KnotRanges crossing;
        Outcome ideal;
        int axis;
        double knot;
    };

    std::vector<Waiting> waiting_;
    // These keep their memory from cell to cell. There is one list for each depth.
    std::deque<PointList> lists_;
    std::vector<Facet<double>> facets_;
    std::vector<RatedSite> relaxed_;
    const SeparableCost<double>* cost_;
    const RunControl* control_;
    std::vector<std::uint32_t> scratch_;
};

/// The first stage, over the squares of the index.
class GridWalk {
public:
    GridWalk(const FrontierSieve& sieve, const RatedSite& top, const RunControl& control)
        : sieve_(&sieve),
          index_(&sieve.index()),
          control_(&control),
          is_turned_(sieve.instance().metric() == Metric::linf),
          greatest_(top.least),
          tracer_(sieve, control) {
        add(top);
    }

    Frontier run(const Patch& region) {
        const double least_cost = sieve_->cost().least_in(region);
        queue_.emplace(least_cost, Node{index_->grid().root(), region});
        while (!queue_.empty() && !control_->should_stop()) {
            auto next = queue_.extract(queue_.begin());
            control_->report(tracer_.known.level_at(next.key()), greatest_);
            visit(next.mapped(), next.key());
            if (tracer_.waiting() > most_waiting_cells) tracer_.finish();
        }
        tracer_.finish();
        Segments segments = tracer_.exact.segments();
        for (FrontierSegment& segment : segments) {
            for (RatedSite* end : {&segment.from, &segment.to})
                end->location = region.box().clamp(is_turned_ ? turned_back(end->location) : end->location);
        }
        return {.segments = std::move(segments),
                .bound = {greatest_, least_cost},
                .counters = {{"nodes", squares_ + tracer_.boxes}, {"cells", tracer_.cells}}};
    }

private:
    struct Node {
        sieve::Square square;
        Patch patch;
    };

    void add(RatedSite site) {
        if (is_turned_) site.location = turned(site.location);
        tracer_.add(site);
    }

    /// A site with an L of at most this is dominated if its W is at least `cost`.
    [[nodiscard]] double threshold_at(double cost) const {
        const double level = tracer_.known.level_at(cost);
        return level == -infinity ? level : level - 8 * tracer_.known.level_tolerance(level);
    }

    void visit(const Node& node, double cost) {
        if (tracer_.rules_out({greatest_, cost})) return;
        if (node.square.level == 0) {
            finish(node.patch, cost);
            return;
        }
        const sieve::PointGrid& grid = index_->grid();
        const double threshold = threshold_at(cost);
        for (std::uint32_t which = 0; which < 4; ++which) {
            const sieve::Square square = node.square.child(which);
            if (!grid.has(square)) continue;
            const Box box = grid.box_of(square).intersection(node.patch.box());
            ++squares_;
            const auto witness = grid.witness(square);
            if (box.empty() || index_->bound_by(witness, box) <= threshold) continue;
            const bool is_worth_asking =
                square.level == 0 || !witness.exists() || index_->spans_square(square.level, threshold);
            if (is_worth_asking && threshold > 0 && index_->neighbours_cover(square, box, threshold)) continue;
            auto patch = node.patch.part(box);
            if (!patch) continue;
            if (is_worth_asking && square.level > 0 &&
                index_->rough_least_farthest(patch->box(), threshold) <= threshold)
                continue;
            // A small square keeps its parent's cost, which is nearly its own and saves two searches among the
            // knots.
            if (square.level < deepest_queued_level && square.level > 0 && witness.exists()) {
                visit({square, std::move(*patch)}, cost);
                continue;
            }
            const double own_cost = sieve_->cost().least_in(*patch);
            if (!witness.exists() && square.level > 0) add(sieve_->rate(patch->site()));
            queue_.emplace(own_cost, Node{square, std::move(*patch)});
        }
    }

    void finish(const Patch& patch, double cost) {
        const double bound = std::min(greatest_, index_->rough_least_farthest(patch.box(), threshold_at(cost)));
        if (tracer_.rules_out({bound, cost})) return;
        PointList& points = gathered_;
        points.resize(0);
        index_->gather(patch.box(), bound + 4 * tracer_.known.level_tolerance(bound), points);
        if (points.size() == 0) index_->gather(patch.box(), index_->least_farthest(patch.box()), points);
        if (!is_turned_) {
            tracer_.search(patch, points, bound);
            return;
        }
        std::vector<ConvexCell> pieces = patch.pieces();
        points.turn();
        for (ConvexCell& piece : pieces) piece = turned(std::move(piece));
        tracer_.search(Patch(std::move(pieces)), points, bound);
    }

    const FrontierSieve* sieve_;
    const sieve::PointIndex* index_;
    const RunControl* control_;
    bool is_turned_;
    double greatest_;
    Tracer tracer_;
    PointList gathered_;
    std::multimap<double, Node> queue_;
    double squares_ = 0;
};

}  // namespace

Frontier rectilinear_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                              const RunControl& control) {
    return GridWalk(sieve, top, control).run(patch);
}

}  // namespace nimby
