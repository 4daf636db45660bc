#include "nimby/algorithms/spaces/boxes.hpp"

#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/algorithms/dimensions/published.hpp"
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/network/search.hpp"
#include "nimby/algorithms/search/branch_and_bound.hpp"

namespace nimby {
namespace {

/// A box whose bound is within a narrower gap would be as small as the rounding of its corners.
constexpr double narrowest_box_gap = 1e-11;

/// With this many blocks waiting, about a gigabyte, the search gives up.
constexpr std::size_t most_blocks = 4'000'000;

/// A bound on a cell from its table; see VertexQuery.
using TableBound = std::function<double(std::size_t vertices, std::span<const double> distances)>;

/// L of a network or of the globe with that bound as its only ceiling. The table comes from the field's own
/// planes.
class BoundedField final : public general::Field {
public:
    BoundedField(std::unique_ptr<general::Field> field, TableBound bound)
        : field_(std::move(field)), bound_(std::move(bound)) {
        absolute_noise_ = field_->noise(0);
        relative_noise_ = field_->noise(1) - absolute_noise_;
    }

    double at(Point site) override { return field_->at(site); }

    general::Ceiling ceiling(const ConvexCell& polygon, double sign) override {
        general::Ceiling own = field_->ceiling(polygon, sign);
        if (sign < 0 || own.planes.empty()) return own;
        general::Ceiling level{polygon[0]};
        level.cap(bound_(polygon.size(), own.table_on(polygon)));
        return level;
    }

private:
    std::unique_ptr<general::Field> field_;
    TableBound bound_;
};

class BestBlock {
public:
    struct Node : dimensions::BoxSpace::Cell {
        double bound = infinity;
        /// Those that can be nearest in it.
        std::vector<std::uint32_t> points;

        friend bool operator<(const Node& a, const Node& b) { return a.bound < b.bound; }
    };

    BestBlock(const Task& task, const dimensions::BoxSpace& space, TableBound bound)
        : task_(&task),
          cloud_(task.problem->cloud()),
          space_(&space),
          bound_(std::move(bound)),
          gap_(task.options.number("tolerance")) {}

    bool rate(Node& node) {
        const Metric metric = task_->instance.metric();
        const std::vector<double> table = corner_table(*cloud_, metric, node, node.points);
        const auto [top, inside] = space_->admits(node.centre())
                                       ? dimensions::HighestPoint{0, node.centre()}
                                       : highest_point(*space_, node, std::array{dimensions::Hyperplane()});
        if (top == -infinity) return false;
        if (const double own = inside ? dimensions::least_among(*cloud_, metric, node.points, *inside) : -infinity;
            inside && own > value)
            std::tie(site, value) = std::pair(*inside, own);
        node.bound = std::min(node.bound, bound_(std::size_t{1} << space_->dimensions(), table));
        waiting_ += node.bound > threshold() ? 1 + node.points.size() / sizeof(Node) : 0;
        return node.bound > threshold();
    }

    bool wants(const Node& node) {
        task_->control.report(value, node.bound);
        is_full = waiting_ > most_blocks;
        waiting_ -= 1 + node.points.size() / sizeof(Node);
        return node.bound > threshold() && !is_full;
    }

    static bool is_urgent(const Node& /*node*/) { return false; }
    static bool visit(const Node& /*node*/) { return true; }

    [[nodiscard]] double threshold() const { return value * (1 + gap_); }

    dimensions::Vector site{};
    double value = -infinity;
    bool is_full = false;

private:
    const Task* task_;
    const Cloud* cloud_;
    const dimensions::BoxSpace* space_;
    TableBound bound_;
    double gap_;
    std::size_t waiting_ = 0;
};

Result search_blocks(const Task& task, const TableBound& bound) {
    const dimensions::BoxSpace space(*task.problem->cloud());
    BestBlock collector(task, space, bound);
    search::BranchAndBound search(space, collector);
    search.add({{space.bounds()}, infinity, dimensions::protected_points_of(*task.problem->cloud())});
    search.run(task.control);
    const double open = search.first() == nullptr ? -infinity : search.first()->bound;
    return space.result_at(
        task.control.status_or(collector.is_full ? Status::memory_limit : Status::within_tolerance),
        collector.site, collector.value, std::max(open, collector.threshold()), {{"nodes", search.visited()}});
}

Result search_boxes(const Task& task) {
    const Problem& problem = *task.problem;
    const BoundSet bounds(task, "bound");
    if (task.options.text("bound") == "none") refuse("the method boxes needs a bound");
    const TableBound bound = [&](std::size_t vertices, std::span<const double> table) {
        return bounds(vertices, table);
    };
    if (problem.cloud() != nullptr) return search_blocks(task, bound);
    const auto wrap = [&](const Criterion& criterion, std::unique_ptr<general::Field> field) {
        if (criterion.form == Criterion::Form::least)
            field = std::make_unique<BoundedField>(std::move(field), bound);
        return field;
    };
    const double gap = task.options.number("tolerance");
    if (problem.network() != nullptr)
        return network::best_sites(problem, *task.goal, gap, task.shortlist, task.control, wrap);
    return general::best_sites(
        problem, *task.goal, gap, task.shortlist, task.control, 0,
        [&](const Problem& same, const Criterion& criterion, double accuracy, const RunControl& control) {
            return wrap(criterion, general::field_of(same, criterion, accuracy, control));
        });
}

}  // namespace

Method boxes_method() {
    return {.name = "boxes",
            .source = "this project, after Hansen, Peeters and Thisse 1981",
            .summary = "On a network, the globe or m dimensions: plain branch and bound on the registered bounds.",
            .complexity = "grows with 2^m, and with 1/tolerance where sites tie",
            .guarantee = Guarantee::tolerance,
            .scope = {.traits = {Trait::layers, Trait::rules, Trait::distances, Trait::limits, Trait::decays},
                      .shortlists = true,
                      .spaces = {SpaceKind::network, SpaceKind::globe, SpaceKind::dimensions}},
            .options = {bound_option("white"), OptionSpec::number("tolerance", "1e-6", "the relative gap to prove",
                                                                  narrowest_box_gap, 0.5)},
            .takes_bounds = true,
            .run = search_boxes};
}

}  // namespace nimby
