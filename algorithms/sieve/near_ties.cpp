#include "nimby/algorithms/sieve/near_ties.hpp"

#include "nimby/algorithms/planar/rectilinear_cell.hpp"
#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/model/exact_demand.hpp"

namespace nimby::sieve {
namespace {

using ExactWeightedPoint = BasicWeightedPoint<Rational>;
using ExactCandidate = BasicCandidate<Rational>;

/// Raises `best` to the optimum of `cell`, taking in points only as they turn out to be nearest.
void improve(std::optional<ExactCandidate>& best, const ExactCell& cell,
             const std::vector<ExactWeightedPoint>& points, const RunControl& control) {
    std::vector<ExactWeightedPoint> subset(points.begin(),
                                           points.size() <= 32 ? points.end() : points.begin() + 1);
    while (!control.should_stop()) {
        auto found = rectilinear_optimum<Rational>(cell, subset, best ? best->value : Rational(-1));
        if (!found) return;
        const ExactWeightedPoint* nearest = nullptr;
        for (const ExactWeightedPoint& point : points) {
            if (Rational away = rectilinear_distance(point, found->location); away < found->value) {
                found->value = std::move(away);
                nearest = &point;
            }
        }
        if (!best || found->value > best->value) best = std::move(found);
        if (nearest == nullptr) return;
        subset.push_back(*nearest);
    }
}

/// The least power of ten of which every protected point's coordinates, as typed, are whole multiples; nothing if
/// they have more digits than doubles tell apart.
std::optional<Rational> grain_of(const kernels::Columns& points) {
    constexpr double most_steps = 1e15;
    double scale = 1;
    double greatest = 1;
    for (std::size_t i = 0; i < 2 * points.size; ++i) {
        const double coordinate = i % 2 == 0 ? points.x[i / 2] : points.y[i / 2];
        while (scale <= most_steps && std::round(coordinate * scale) / scale != coordinate) scale *= 10;
        greatest = std::max(greatest, std::abs(coordinate));
    }
    if (greatest * scale > most_steps) return std::nullopt;
    return 1 / Rational(scale);
}

/// The instance in rationals, in the frame of the search: moved to its origin, and turned for `linf`.
class ExactFrame {
public:
    ExactFrame(const Instance& instance, Point origin, double margin, const RunControl& control)
        : instance_(&instance),
          demand_(instance),
          shift_{origin.x, origin.y},
          is_turned_(instance.metric() == Metric::linf),
          margin_(margin),
          pieces_(exact_pieces(instance.region().description())),
          control_(&control) {
        for (ExactCell& piece : pieces_) {
            for (ExactPoint& vertex : piece) vertex = vertex - shift_;
            bounds_.push_back(bounding_box(rounded(piece)).grown(margin));
            outlines_.push_back(rounded(piece));
        }
        if (const auto grain =
                allows_exact_blocks(instance) ? grain_of(instance.protected_columns()) : std::nullopt)
            step_ = weight(0) * *grain / 2;
    }

    /// With equal weights, a local maximum inside the region lies between two opposite facets, so its value is
    /// half the distance between two points, a whole number of steps. If the next step above the best is out of a
    /// tie's reach, only the region's edges there can hold a better site.
    void solve(const NearTie& tie, double tie_margin) {
        if (!(tie.value + tie_margin < next_step_)) {
            solve(tie.square, tie.box, tie.points, pieces_near(tie.square));
            return;
        }
        const Box around = tie.square.grown(2 * margin_);
        std::vector<ExactCell> edges;
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            const ConvexCell& outline = outlines_[k];
            for (std::size_t from = 0; from < outline.size() && bounds_[k].touches(around); ++from) {
                const std::size_t to = (from + 1) % outline.size();
                if (!clip(ConvexCell{outline[from], outline[to]}, around).empty())
                    edges.push_back({pieces_[k][from], pieces_[k][to]});
            }
        }
        if (!edges.empty()) solve(tie.square, tie.box, tie.points, edges);
    }

    /// Whether nothing in a block is better than the best, once the site that attains its bound has been tried.
    bool settles(const LatticeBlock& block) {
        const auto [bound, site] = bound_of(block);
        if (!best_ || bound > best_->value)
            solve({site, site}, std::nullopt, block.points, pieces_near({site, site}));
        return best_ && bound <= best_->value;
    }

    [[nodiscard]] bool is_above(const LatticeBlock& block) const {
        return !best_ || bound_of(block).first > best_->value;
    }

    [[nodiscard]] std::optional<ExactCandidate> best() const {
        if (!best_) return std::nullopt;
        return ExactCandidate{(is_turned_ ? turned_back(best_->location) : best_->location) + shift_,
                              best_->value};
    }

private:
    [[nodiscard]] std::vector<ExactCell> pieces_near(const Box& square) const {
        std::vector<ExactCell> near;
        for (std::size_t k = 0; k < pieces_.size(); ++k) {
            if (bounds_[k].touches(square.grown(margin_))) near.push_back(pieces_[k]);
        }
        return near;
    }

    /// Raises `best_` to the optimum of the cells within `square` and, in the turned frame, within `box`.
    void solve(const Box& square, const std::optional<Box>& box, std::span<const std::uint32_t> ids,
               const std::vector<ExactCell>& cells) {
        std::vector<ExactWeightedPoint> points;
        for (const ExactCell& whole : cells) {
            ExactCell cell = clip(whole, square.grown(margin_));
            if (is_turned_) cell = turned(cell);
            if (box) cell = clip(cell, box->grown(margin_));
            if (cell.empty()) continue;
            for (const std::uint32_t id : ids.subspan(points.size()))
                points.push_back({is_turned_ ? turned(location(id)) : location(id), weight(id)});
            improve(best_, cell, points, *control_);
        }
        if (!best_ || step_ == 0) return;
        const Rational steps = best_->value / step_;
        next_step_ = rounded(Rational((steps.get_num() / steps.get_den() + 1) * step_));
    }

    [[nodiscard]] ExactPoint location(std::uint32_t id) const {
        return demand_.location(instance_->index_of_protected(id)) - shift_;
    }
    [[nodiscard]] Rational weight(std::uint32_t id) const {
        return demand_.weight(instance_->index_of_protected(id));
    }

    /// The block's bound in rationals, and where it is attained.
    [[nodiscard]] std::pair<Rational, Point> bound_of(const LatticeBlock& block) const {
        const Box box = block.box.grown(margin_);
        ExactPoint gaps;
        Point site;
        for (const int axis : {0, 1}) {
            std::vector<Rational> positions;
            for (const std::uint32_t id : block.lines[axis]) positions.push_back(location(id)[axis]);
            const auto [gap, place] = widest_gap<Rational>(positions, box.low[axis], box.high[axis]);
            gaps[axis] = gap;
            site[axis] = rounded(place);
        }
        const Rational length = is_turned_ ? std::max(gaps.x, gaps.y) : Rational(gaps.x + gaps.y);
        return {weight(block.points.front()) * length, site};
    }

    const Instance* instance_;
    ExactDemand demand_;
    ExactPoint shift_;
    bool is_turned_;
    double margin_;
    std::vector<ExactCell> pieces_;
    std::vector<ConvexCell> outlines_;  ///< The pieces in doubles.
    std::vector<Box> bounds_;
    const RunControl* control_;
    std::optional<ExactCandidate> best_;
    Rational step_;  ///< Zero if the values of local maxima are not known to be multiples of anything.
    double next_step_ = -infinity;
};

}  // namespace

bool allows_exact_blocks(const Instance& instance) {
    return instance.has_equal_weights() && instance.table().long_numbers.empty();
}

std::optional<ExactCandidate> decide_near_ties(const Instance& instance, Point origin, double margin,
                                               const SearchState& state) {
    ExactFrame frame(instance, origin, margin, *state.control);
    for (const NearTie& tie : state.near_ties) {
        if (tie.value >= state.threshold()) frame.solve(tie, state.tie_margin);
        if (state.control->should_stop()) return std::nullopt;
    }
    std::vector<const LatticeBlock*> unsettled;
    for (const LatticeBlock& block : state.tied_blocks) {
        if (block.bound >= state.threshold() && !frame.settles(block)) unsettled.push_back(&block);
        if (state.control->should_stop()) return std::nullopt;
    }
    if (std::ranges::any_of(unsettled, [&](const LatticeBlock* block) { return frame.is_above(*block); }))
        return std::nullopt;
    if (!frame.best()) throw std::logic_error("no near tie lies in the exact region");
    return frame.best();
}

}  // namespace nimby::sieve
