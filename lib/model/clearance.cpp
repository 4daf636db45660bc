#include "nimby/lib/model/clearance.hpp"

namespace nimby {
namespace {

bool is_among(std::span<const std::uint32_t> features, std::uint32_t feature) {
    return std::ranges::find(features, feature) != features.end();
}

/// Null if all features have the same figure.
template <class Combine>
std::shared_ptr<const std::vector<std::vector<double>>> by_node(const SegmentTree& tree,
                                                                const std::vector<double>& figures,
                                                                const Combine& combine) {
    if (std::ranges::adjacent_find(figures, std::not_equal_to()) == figures.end()) return nullptr;
    std::vector<double> leaves;
    leaves.reserve(tree.runs().size());
    for (const SegmentTree::Run& run : tree.runs()) leaves.push_back(figures[run.feature]);
    return std::make_shared<const std::vector<std::vector<double>>>(combined_by_level(std::move(leaves), combine));
}

}  // namespace

/// A depth-first search that enters the children of each node in the order of their least possible clearance. The
/// three metrics are constants here because this is the inner loop of every search among layers.
template <Metric norm, bool is_classic>
class Clearance::Descent {
public:
    const Clearance& clearance;
    Point site;
    double limit;
    double enough;
    double reach;
    std::span<const std::uint32_t> except;
    Least least{};

    Least run() && {
        if (!clearance.tree().runs().empty()) enter(clearance.tree().levels().size() - 1, 0);
        return least;
    }

private:
    /// The distance to the box along one axis. As (t + |t|) / 2, the greater of t and 0 needs no branch, and the
    /// processor could not predict one here.
    [[nodiscard]] double gap(const Box& box, int axis) const {
        const double outside = std::max(box.low[axis] - site[axis], site[axis] - box.high[axis]);
        return (outside + std::abs(outside)) / 2;
    }

    [[nodiscard]] double distance_to(const Box& box) const {
        if constexpr (is_classic) return length(norm, gap(box, 0), gap(box, 1));
        return clearance.gauge_.least_in({site - box.high, site - box.low});
    }

    void enter(std::size_t level, std::size_t node) {
        const SegmentTree& tree = clearance.tree();
        if (level == 0) {
            scan(tree.runs()[node], tree.levels()[0][node]);
            return;
        }
        const auto [first, end] = tree.children(level, node);
        const Box* boxes = tree.levels()[level - 1].data();
        std::array<double, SegmentTree::fan_out> bounds{};
        bounds.fill(infinity);
        for (std::size_t child = first; child < end; ++child) {
            const double bound = clearance.weights_.at(level - 1, child) * distance_to(boxes[child]) -
                                 clearance.radii_.at(level - 1, child);
            // An infinite weight times a distance of zero is NaN, which this turns into infinity.
            bounds[child - first] = bound < infinity ? bound : infinity;
        }
        for (;;) {
            std::size_t next = 0;
            for (std::size_t k = 1; k < bounds.size(); ++k) next = bounds[k] < bounds[next] ? k : next;
            if (!(bounds[next] < limit)) return;
            bounds[next] = infinity;
            enter(level - 1, first + next);
        }
    }

    void scan(const SegmentTree::Run& run, const Box& box) {
        if (is_among(except, run.feature)) return;
        Obstacle obstacle = clearance.obstacle_on(run, {});
        const auto measure = [&](const LineSegment& segment) {
            obstacle.segment = segment;
            const double value =
                is_classic ? obstacle.clearance(norm, site) : obstacle.clearance(clearance.gauge_, site);
            if (value < limit) {
                least = {value, obstacle};
                limit = value;
            }
            return true;
        };
        // A point is its own box, which is in the cache already.
        run.first == run.last ? measure({box.low, box.low}) : clearance.tree().for_each_segment(run, measure);
        if (least.value + least.obstacle.weight * reach <= enough) limit = -infinity;
    }
};

Clearance Clearance::weighted(Layer layer, const Gauge& gauge) {
    Clearance clearance(std::move(layer), gauge);
    const std::vector<double>& weights = clearance.layer_.weights();
    clearance.is_weighted_ = true;
    clearance.weights_ = {weights.empty() ? 1 : weights[0], by_node(clearance.tree(), weights, std::ranges::min)};
    return clearance;
}

Clearance Clearance::with_radii(Layer layer, std::vector<double> radii, const Gauge& gauge) {
    Clearance clearance(std::move(layer), gauge);
    clearance.radii_ = {radii.empty() ? 0 : radii[0], by_node(clearance.tree(), radii, std::ranges::max)};
    return clearance;
}

Clearance::Least Clearance::least_at(Point site, double limit, double enough, double reach,
                                     std::span<const std::uint32_t> except) const {
    if (!gauge_.is_classic()) return Descent<Metric::l2, false>{*this, site, limit, enough, reach, except}.run();
    switch (gauge_.metric()) {
        case Metric::l1:
            return Descent<Metric::l1, true>{*this, site, limit, enough, reach, except}.run();
        case Metric::linf:
            return Descent<Metric::linf, true>{*this, site, limit, enough, reach, except}.run();
        case Metric::l2:
            break;
    }
    return Descent<Metric::l2, true>{*this, site, limit, enough, reach, except}.run();
}

std::optional<std::uint32_t> Clearance::area_at(Point site, std::span<const std::uint32_t> except) const {
    for (const std::uint32_t feature : tree().areas_at(site)) {
        if (!(is_weighted_ && layer_.weight(feature) == infinity) && !is_among(except, feature)) return feature;
    }
    return std::nullopt;
}

}  // namespace nimby
