#include "nimby/algorithms/network/along_fields.hpp"

#include "nimby/algorithms/criteria/enclosure.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::network {
namespace {

using general::Ceiling;
using general::Crease;
using general::EnclosedTerm;
using general::Enclosure;
using Form = Criterion::Form;

/// The cost of a path is a sum whose rounding depends on the end that it was added up from. Over n edges it is off
/// by at most n·ε/2 of itself, and by about √n·ε/2 where the errors fall on both sides. So this covers the worst
/// case for 512 edges, and the usual case for a quarter of a million.
constexpr double path_rounding = 256 * epsilon;

/// min(rising + t, falling - t).
struct Tent {
    double rising;
    double falling;

    [[nodiscard]] double at(double offset) const { return std::min(rising + offset, falling - offset); }
    [[nodiscard]] double peak() const { return (falling - rising) / 2; }

    [[nodiscard]] Interval range_in(Interval offsets) const {
        return {std::min(at(offsets.low), at(offsets.high)), at(std::clamp(peak(), offsets.low, offsets.high))};
    }

    /// Between its chord and its tangent in the middle, with the offset as x.
    [[nodiscard]] Enclosure enclosed_in(Interval offsets) const {
        const double middle = (offsets.low + offsets.high) / 2;
        const Tangent tangent{at(middle), {middle < peak() ? 1.0 : -1.0, 0}};
        if (peak() <= offsets.low || peak() >= offsets.high) return {tangent, tangent, range_in(offsets)};
        const double first = at(offsets.low);
        const double last = at(offsets.high);
        return {
            {(first + last) / 2, {(last - first) / (offsets.high - offsets.low), 0}}, tangent, range_in(offsets)};
    }
};

/// What both kinds share: a range for each edge, and a tent for each town that matters on one edge.
class AlongField : public general::Field {
public:
    AlongField(const Problem& problem, Criterion criterion, const Focus& focus)
        : network_(problem.network()),
          criterion_(std::move(criterion)),
          decay_(problem.decay()),
          focus_(&focus),
          offset_noise_(problem.rounding() * network_->greatest_rate()) {
        relative_noise_ = path_rounding;
    }

    double at(Point site) final {
        const double offset = offset_of(site);
        return range_on(edge(), {offset, offset}).low;
    }

    Ceiling ceiling(const ConvexCell& polygon, double sign) final {
        Ceiling found{polygon[0]};
        if (!focus_->segment) {
            const auto top_of = [&](Interval range) { return sign > 0 ? range.high : -range.low; };
            double top = -infinity;
            for (const std::uint32_t number : focus_->edges) top = std::max(top, top_of(range_of_edge(number)));
            if (focus_->edges.size() == 1 && is_at_hand(edge())) top = top_of(range_on(edge(), focus_->offsets));
            found.cap(top);
            return found;
        }
        const Interval offsets = offsets_of(polygon);
        terms_.clear();
        for (const auto& [weight, tent] : tents_on(edge())) terms_.push_back({weight, tent.enclosed_in(offsets)});
        const Ceiling by_offset =
            ceiling_of(criterion_, decay_, terms_, {{offsets.low, 0}, {offsets.high, 0}}, sign);
        for (const Tangent& plane : by_offset.planes)
            found.planes.push_back(
                {by_offset.height(plane, {offset_of(polygon[0]), 0}), plane.gradient.x * slope()});
        return found;
    }

    /// The peak nearest to the middle. Of a greatest term, only the towns that can lead count.
    std::optional<Crease> crease_in(const ConvexCell& polygon) final {
        const Interval offsets = offsets_of(polygon);
        const double middle = (offsets.low + offsets.high) / 2;
        const double floor = criterion_.form == Form::greatest ? range_on(edge(), offsets).low : -infinity;
        double nearest = infinity;
        for (const auto& [weight, tent] : tents_on(edge())) {
            if (!(std::abs(tent.peak() - middle) < std::abs(nearest - middle))) continue;
            const Interval range = tent.range_in(offsets);
            if (floor == -infinity || weight * (criterion_.decays ? decay_(range.low) : range.high) >= floor)
                nearest = tent.peak();
        }
        const double margin = offset_noise_ + path_rounding * offsets.high;
        if (!(nearest > offsets.low + margin && nearest < offsets.high - margin)) return std::nullopt;
        const LineSegment& segment = focus_->segment.value();
        return Crease{segment.to - segment.from,
                      segment.at((nearest - focus_->offsets.low) / (focus_->offsets.high - focus_->offsets.low))};
    }

protected:
    struct WeightedTent {
        double weight;
        Tent tent;
    };

    [[nodiscard]] virtual Interval range_of_edge(std::uint32_t number) const = 0;
    [[nodiscard]] virtual bool is_at_hand(const Network::Edge& edge) const = 0;
    virtual void add_tents(const Network::Edge& edge, std::vector<WeightedTent>& tents) const = 0;

    Interval range_on(const Network::Edge& edge, Interval offsets) {
        terms_.clear();
        for (const auto& [weight, tent] : tents_on(edge))
            terms_.push_back({weight, Enclosure::level(tent.range_in(offsets))});
        return range_of(criterion_, decay_, terms_);
    }

    const Network* network_;
    Criterion criterion_;
    DecayCurve decay_;
    const Focus* focus_;
    double offset_noise_;
    std::vector<EnclosedTerm> terms_;

private:
    [[nodiscard]] const Network::Edge& edge() const { return network_->edges()[focus_->edges.front()]; }

    const std::vector<WeightedTent>& tents_on(const Network::Edge& edge) {
        if (std::exchange(edge_of_tents_, &edge) == &edge) return tents_;
        tents_.clear();
        add_tents(edge, tents_);
        return tents_;
    }

    /// The gradient of the offset.
    [[nodiscard]] Point slope() const {
        const auto& [from, to] = focus_->segment.value();
        return from == to
                   ? Point{}
                   : ((focus_->offsets.high - focus_->offsets.low) / dot(to - from, to - from)) * (to - from);
    }
    [[nodiscard]] double offset_of(Point site) const {
        const auto [low, high] = focus_->offsets;
        const auto& [from, to] = focus_->segment.value();
        return site == to ? high : std::clamp(low + dot(slope(), site - from), low, high);
    }
    [[nodiscard]] Interval offsets_of(const ConvexCell& polygon) const {
        Interval offsets{infinity, -infinity};
        for (const Point vertex : polygon)
            offsets = {std::min(offsets.low, offset_of(vertex)), std::max(offsets.high, offset_of(vertex))};
        return offsets;
    }

    const Network::Edge* edge_of_tents_ = nullptr;
    std::vector<WeightedTent> tents_;
};

/// L, from the labels at an edge's two ends. Each is one side of a tent.
class NearestAlong final : public AlongField {
public:
    NearestAlong(const Problem& problem, const Criterion& criterion, const Focus& focus,
                 const std::vector<double>& weights)
        : AlongField(problem, criterion, focus), labels_(*network_, weights) {
        const double lightest = std::ranges::min(weights);
        for (const double weight : weights)
            absolute_noise_ =
                std::max(absolute_noise_, offset_noise_ * std::min(weight < infinity ? weight : 0,
                                                                   tolerances::deciding_weight_ratio * lightest));
    }

private:
    /// The line from one end meets that from the other no lower than L's greatest value.
    [[nodiscard]] Interval range_of_edge(std::uint32_t number) const override {
        const Network::Edge& edge = network_->edges()[number];
        const auto leader_at = [&](std::uint32_t node) {
            NearestLabels::Label first{};
            labels_.for_each_at(node, [&](const NearestLabels::Label& label) { first = label; });
            return first;
        };
        const auto [w, a] = leader_at(edge.from);
        const auto [v, b] = leader_at(edge.to);
        return {std::min(w * a, v * b), w * v / (w + v) * (a + b + edge.cost)};
    }

    [[nodiscard]] bool is_at_hand(const Network::Edge& /*edge*/) const override { return true; }

    void add_tents(const Network::Edge& edge, std::vector<WeightedTent>& tents) const override {
        labels_.for_each_at(edge.from,
                            [&](const auto& label) { tents.push_back({label.weight, {label.cost, infinity}}); });
        labels_.for_each_at(edge.to, [&](const auto& label) {
            tents.push_back({label.weight, {infinity, label.cost + edge.cost}});
        });
    }

    NearestLabels labels_;
};

/// Any criterion of the served towns. A place at the cost r from a node is within r of that node's cost to each
/// town.
class ServiceAlong final : public AlongField {
public:
    ServiceAlong(const Problem& problem, const Criterion& criterion, const Focus& focus, TownCosts& costs)
        : AlongField(problem, criterion, focus), costs_(&costs), ranges_(network_->edges().size()) {
        for (const double weight : costs.weights())
            steepest_ = criterion.form == Form::sum ? steepest_ + weight : std::max(steepest_, weight);
        if (is_linear()) absolute_noise_ = offset_noise_ * steepest_;
        costs.add_listener([this](std::span<const double> row, std::span<const double> to_nodes) {
            to_nodes.empty() ? take_table() : take_row(row, to_nodes);
        });
    }

private:
    /// The ranges around a node are worked out for so many radii, each √2 times the next.
    static constexpr int radii = 32;

    [[nodiscard]] bool is_linear() const { return !criterion_.decays && criterion_.form != Form::function; }

    [[nodiscard]] Interval range_of_edge(std::uint32_t number) const override { return ranges_[number]; }
    [[nodiscard]] bool is_at_hand(const Network::Edge& edge) const override { return costs_->has_rows_of(edge); }

    void add_tents(const Network::Edge& edge, std::vector<WeightedTent>& tents) const override {
        const std::span<const double> from = costs_->row(edge.from);
        const std::span<const double> to = costs_->row(edge.to);
        for (std::size_t i = 0; i < from.size(); ++i)
            tents.push_back({costs_->weights()[i], {from[i], to[i] + edge.cost}});
    }

    void take_table() {
        for (std::size_t k = 0; k < ranges_.size(); ++k)
            ranges_[k] = range_on(network_->edges()[k], {0, network_->edges()[k].cost});
    }

    void take_row(std::span<const double> row, std::span<const double> to_nodes) {
        const auto range_within = [&](double radius) {
            terms_.clear();
            for (std::size_t i = 0; i < row.size(); ++i)
                terms_.push_back({costs_->weights()[i], Enclosure::level({row[i] - radius, row[i] + radius})});
            return range_of(criterion_, decay_, terms_);
        };
        const double value = range_within(0).low;
        const double widest = std::ranges::max(to_nodes);
        std::array<std::optional<Interval>, radii> known;
        for (std::size_t k = 0; k < ranges_.size(); ++k) {
            const Network::Edge& edge = network_->edges()[k];
            const double radius = (to_nodes[edge.from] + to_nodes[edge.to] + edge.cost) / 2;
            Interval own{value - steepest_ * radius, value + steepest_ * radius};
            if (!is_linear()) {
                if (!(radius < widest)) continue;
                const int step =
                    radius > 0 ? std::min(std::ilogb(widest / radius * (widest / radius)), radii - 1) : radii - 1;
                std::optional<Interval>& range = known.at(static_cast<std::size_t>(step));
                if (!range) range = range_within(widest * std::exp2(-step / 2.0));
                own = *range;
            }
            ranges_[k] = {std::max(ranges_[k].low, own.low), std::min(ranges_[k].high, own.high)};
        }
    }

    TownCosts* costs_;
    std::vector<Interval> ranges_;
    /// How fast a linear criterion can change with the offset.
    double steepest_ = 0;
};

}  // namespace

std::unique_ptr<general::Field> along_field(const Problem& problem, const Criterion& criterion, const Focus& focus,
                                            TownCosts& costs) {
    if (criterion.form == Form::least)
        return std::make_unique<NearestAlong>(problem, criterion, focus, weights_on_network(problem));
    return std::make_unique<ServiceAlong>(problem, criterion, focus, costs);
}

}  // namespace nimby::network
