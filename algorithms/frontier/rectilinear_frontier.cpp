// The first stage of the exact frontier for `l1` and `linf`. frontier_sieve.hpp has the formulation and all
// steps.
//
// This is best-first branch and bound over the quadtree of the point index, in order of each square's least W. A
// square with the least cost c is dominated if its L is at most the greatest L that a known site reaches at the
// cost c. That level is the threshold for `PointIndex::screen`, as the incumbent is in the maximin search.
//
// A dense cell has a nested index over its cluster of points. The search goes on in that index, and treats the
// empty rest of the cell as plain boxes.
#include <deque>
#include <map>

#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/tracer.hpp"

namespace nimby {
namespace {

using sieve::PointList;

/// Squares of this level and below are searched depth first, without a place in the queue.
constexpr int deepest_queued_level = 4;
constexpr std::size_t most_waiting_cells = 4096;
/// Where the farthest site is so many cells from the points, the lines through the median are traced first.
constexpr double cells_for_median_lines = 8;
/// Beside a cluster, a box is halved while it sees more than so many times √N points, down to a share of the
/// cluster's side.
constexpr std::size_t rows_seen = 24;
constexpr double parts_beside_cluster = 64;
/// A point within this share of a cell's side from its edge may have been put in the next cell.
constexpr double cell_margin = 1e-2;
/// A point is kept if it may be nearest at a level that exceeds the bound by this many of its tolerances.
constexpr double reach_margin = 4;

/// The first stage, over the squares of the index.
class QuadtreeSearch {
public:
    QuadtreeSearch(const FrontierSieve& sieve, const RatedSite& top, const RunControl& control)
        : sieve_(&sieve),
          index_(&sieve.index()),
          control_(&control),
          is_turned_(sieve.instance().metric() == Metric::linf),
          greatest_level_(top.least),
          tracer_(sieve.instance(), sieve.cost().separable(), control) {
        add(top);
    }

    Frontier run(const Patch& region) {
        const double least_cost = sieve_->cost().least_in(region);
        if (greatest_level_ > cells_for_median_lines * index_->least_weight() * index_->grid().cell_side())
            search_median_lines(region);
        search(region);
        tracer_.finish();
        Segments segments = tracer_.exact.segments();
        for (FrontierSegment& segment : segments) {
            for (RatedSite* end : {&segment.from, &segment.to}) {
                end->location = region.box().clamp(is_turned_ ? turned_back(end->location) : end->location);
                end->least = std::max(0.0, end->least);
            }
        }
        return {.segments = std::move(segments),
                .bound = {greatest_level_, least_cost},
                .counters = {{"nodes", squares_ + tracer_.boxes}, {"cells", tracer_.cells}}};
    }

private:
    /// The whole index or that of a dense cell, and a box in which it lacks no point.
    struct IndexedPart {
        const sieve::PointIndex* index;
        Box complete_in;
        Box bounds;  ///< Of a cluster.
    };

    struct Node {
        const IndexedPart* source;  ///< Null for the empty part of a cell beside its cluster.
        sieve::Square square;
        Patch patch;
    };

    /// Takes the squares of a patch in order of their least W.
    void search(const Patch& patch) {
        queue_.emplace(sieve_->cost().least_in(patch), Node{&whole_, index_->grid().root(), patch});
        while (!queue_.empty() && !control_->should_stop()) {
            auto next = queue_.extract(queue_.begin());
            control_->report(tracer_.known.level_at(next.key()), greatest_level_);
            visit(next.mapped(), next.key());
            if (tracer_.waiting() > most_waiting_cells) tracer_.finish();
        }
    }

    void add(RatedSite site) {
        if (is_turned_) site.location = turned(site.location);
        tracer_.add(site);
    }

    /// A site with an L of at most this is dominated if its W is at least `cost`.
    [[nodiscard]] double threshold_at(double cost) const {
        const double level = tracer_.known.level_at(cost);
        return level == -infinity ? level : level - Envelope::clear_margin * tracer_.known.level_tolerance(level);
    }

    [[nodiscard]] Patch in_frame(const Patch& patch) const {
        if (!is_turned_) return patch;
        std::vector<ConvexCell> pieces = patch.pieces();
        for (ConvexCell& piece : pieces) piece = turned(std::move(piece));
        return Patch(std::move(pieces));
    }

    /// Straight away from a row of points, the efficient sites run along an axis through the median. Knowing that
    /// run from the start rules out its many neighbours, which would each be efficient for a while.
    void search_median_lines(const Patch& region) {
        const Patch whole = in_frame(region);
        const Point median = sieve_->cost().separable().median();
        for (const int axis : {0, 1}) {
            Box line = whole.box();
            line.low[axis] = line.high[axis] = median[axis];
            const auto part = whole.part(line);
            if (!part) continue;
            std::vector<ConvexCell> pieces = part->pieces();
            for (ConvexCell& piece : pieces) {
                for (Point& vertex : piece) vertex = region.box().clamp(is_turned_ ? turned_back(vertex) : vertex);
            }
            search(Patch(std::move(pieces)));
        }
    }

    void add_beside_cluster(const Patch& patch, const Box& box) {
        auto part = patch.part(box);
        if (!part) return;
        const double cost = sieve_->cost().least_in(*part);
        queue_.emplace(cost, Node{nullptr, {}, std::move(*part)});
    }

    /// A dense cell has a grid of its own over its points. The rest of the cell is empty.
    void visit_cell(const Node& node, double cost) {
        const auto [nested, dense] = node.source->index->nested_in(node.square);
        const auto inner = nested == nullptr ? std::nullopt : node.patch.part(dense);
        if (!inner) {
            finish(node, cost);
            return;
        }
        const Box cell = node.source->index->grid().box_of(node.square);
        nested_.push_back(
            {nested, cell.grown(-cell_margin * cell.longer_side()).intersection(node.source->complete_in), dense});
        queue_.emplace(cost, Node{&nested_.back(), nested->grid().root(), *inner});
        Box rest = node.patch.box();
        for (const int axis : {0, 1}) {
            for (const bool is_high : {false, true}) {
                const double edge = is_high ? dense.high[axis] : dense.low[axis];
                if (edge <= rest.low[axis] || edge >= rest.high[axis]) continue;
                const auto halves = rest.split(axis, edge);
                rest = halves[is_high ? 0 : 1];
                add_beside_cluster(node.patch, halves[is_high ? 1 : 0]);
            }
        }
    }

    void visit(const Node& node, double cost) {
        if (tracer_.rules_out({greatest_level_, cost})) return;
        if (node.source == nullptr || node.source->index->is_remote(node.square)) {
            finish(node, cost);
        } else if (node.square.level == 0) {
            visit_cell(node, cost);
        } else {
            divide(node, cost);
        }
    }

    void divide(const Node& node, double cost) {
        const sieve::PointIndex& index = *node.source->index;
        const sieve::PointGrid& grid = index.grid();
        const double threshold = threshold_at(cost);
        for (std::uint32_t which = 0; which < 4; ++which) {
            const sieve::Square square = node.square.child(which);
            if (!grid.has(square)) continue;
            ++squares_;
            auto survivor =
                index.screen(square, node.patch, infinity, threshold, sieve::PointIndex::Screening::light);
            if (!survivor) continue;
            Patch& patch = survivor->patch;
            const auto representative = grid.representative(square);
            // A small square keeps its parent's cost, which is nearly its own and saves two searches among the
            // knots.
            if (square.level < deepest_queued_level && square.level > 0 && representative.exists()) {
                visit({node.source, square, std::move(patch)}, cost);
                continue;
            }
            const double own_cost = sieve_->cost().least_in(patch);
            if (!representative.exists() && square.level > 0) add(sieve_->rate(patch.site()));
            queue_.emplace(own_cost, Node{node.source, square, std::move(patch)});
        }
    }

    /// Hands a patch to the tracer (tracer.hpp).
    void finish(const Node& node, double cost) {
        const Patch& patch = node.patch;
        const Box& box = patch.box();
        const IndexedPart& source = node.source == nullptr ? whole_ : *node.source;
        const double threshold = threshold_at(cost);
        double bound = std::min(greatest_level_, source.index->rough_corner_bound(box, threshold));
        // Beside a cluster, the representatives of the whole index are too far apart.
        if (&source == &whole_ && !nested_.empty()) bound = std::min(bound, index_->corner_bound(box, threshold));
        if (tracer_.rules_out({bound, cost})) return;
        const double reach = bound + reach_margin * tracer_.known.level_tolerance(bound);
        const Box around = box.grown(reach / index_->least_weight());
        const bool is_complete =
            source.complete_in.contains(around.low) && source.complete_in.contains(around.high);
        PointList& points = gathered_;
        points.resize(0);
        // A long box that touches a cluster sees all of it. Its halves see less, and most of them are ruled out.
        const bool may_halve = &source == &whole_ && std::ranges::any_of(nested_, [&](const IndexedPart& cluster) {
            return box.longer_side() > cluster.bounds.longer_side() / parts_beside_cluster &&
                   nearest_distance(Metric::linf, box, cluster.bounds) < box.longer_side() / 2;
        });
        if (!(is_complete ? source.index : index_)
                 ->gather_undominated(box, reach, tracer_.slack(bound), may_halve ? most_seen_ : SIZE_MAX,
                                      points)) {
            for (const Box& half : box.split(box.longer_axis(), box.centre()[box.longer_axis()]))
                add_beside_cluster(patch, half);
            return;
        }
        if (points.size() == 0) index_->gather(box, index_->corner_bound(box), points);
        if (is_turned_) points.turn();
        tracer_.search(in_frame(patch), points, bound);
    }

    const FrontierSieve* sieve_;
    const sieve::PointIndex* index_;
    const RunControl* control_;
    bool is_turned_;
    double greatest_level_;
    Tracer tracer_;
    PointList gathered_;
    IndexedPart whole_{index_, {{-infinity, -infinity}, {infinity, infinity}}};
    std::deque<IndexedPart> nested_;
    std::size_t most_seen_ = rows_seen * static_cast<std::size_t>(std::sqrt(sieve_->instance().size()));
    std::multimap<double, Node> queue_;
    double squares_ = 0;
};

}  // namespace

Frontier rectilinear_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                              const RunControl& control) {
    return QuadtreeSearch(sieve, top, control).run(patch);
}

}  // namespace nimby
