#include "nimby/algorithms/frontier/cheapest_path.hpp"

namespace nimby {
namespace {

constexpr double good_share = 0.25;

/// Walks along one axis from knot to knot, up or down.
class AxisWalk {
public:
    AxisWalk(const AxisCost<double>& cost, bool is_up, double low, double high)
        : cost_(&cost),
          is_up_(is_up),
          end_(is_up ? high : low),
          position_(std::clamp(cost.median(), low, high)),
          gap_(cost.rank(position_)) {
        if (!is_up && gap_ > 0 && cost.knots()[gap_ - 1].position == position_) --gap_;
        value_ = cost(position_);
    }

    [[nodiscard]] double position() const { return position_; }
    [[nodiscard]] double value() const { return value_; }
    /// The rise of the cost for each unit of the next step; infinite at the end.
    [[nodiscard]] double slope() const {
        return position_ == end_ ? infinity : (is_up_ ? 1 : -1) * cost_->slope_before(gap_);
    }

    void step() {
        const auto& knots = cost_->knots();
        const bool has_knot = is_up_ ? gap_ < knots.size() && knots[gap_].position < end_
                                     : gap_ > 0 && knots[gap_ - 1].position > end_;
        if (!has_knot) {
            position_ = end_;
            value_ = (*cost_)(end_);
            return;
        }
        const auto& knot = is_up_ ? knots[gap_++] : knots[--gap_];
        position_ = knot.position;
        value_ = knot.value;
    }

private:
    const AxisCost<double>* cost_;
    bool is_up_;
    double end_;
    double position_;
    std::size_t gap_;  ///< The next step lies just before this knot.
    double value_ = 0;
};

}  // namespace

std::vector<RatedSite> cheapest_path(const SeparableCost<double>& cost, const Facet<double>& facet,
                                     const Box& box) {
    AxisWalk across(cost.on(0), facet.east, box.low.x, box.high.x);
    AxisWalk up(cost.on(1), facet.north, box.low.y, box.high.y);
    std::vector<RatedSite> path;
    while (true) {
        const Point site{across.position(), up.position()};
        path.push_back({{facet.at(site), across.value() + up.value()}, site});
        const double least = std::min(across.slope(), up.slope());
        if (least == infinity) return path;
        for (AxisWalk* walk : {&across, &up}) {
            if (walk->slope() == least) walk->step();
        }
    }
}

bool path_crosses(const SeparableCost<double>& cost, const Facet<double>& facet,
                  const std::array<KnotRange, 2>& knots) {
    double first_shared = 0;
    double last_shared = infinity;
    double widest = 0;
    for (const int axis : {0, 1}) {
        const double way = (axis == 0 ? facet.east : facet.north) ? 1 : -1;
        const auto [first, last] = std::minmax({way * cost.on(axis).slope_before(knots[axis].first),
                                                way * cost.on(axis).slope_before(knots[axis].end)});
        first_shared = std::max(first_shared, first);
        last_shared = std::min(last_shared, last);
        widest = std::max(widest, last - first);
    }
    return last_shared - first_shared >= good_share * widest;
}

}  // namespace nimby
