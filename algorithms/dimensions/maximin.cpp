#include "nimby/algorithms/dimensions/maximin.hpp"

#include "nimby/algorithms/dimensions/cloud_tree.hpp"
#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/algorithms/search/branch_and_bound.hpp"

namespace nimby::dimensions {
namespace {

using Town = CloudTree::Town;

/// Down to this depth blocks wait for their turn, with a bound of their own. Deeper ones are taken depth first.
constexpr int depth_of_ranked_blocks = 8;
/// A block is small if its radius is at most this share of the distance from its centre to the nearest point.
constexpr double small_block_share = 0.2;
/// A block is worth a full search for a point that covers it once its radius is this share of the largest ball's.
constexpr double searched_block_share = 0.45;
/// Its near points are counted once its radius is this share of the largest ball's. So many are few.
constexpr double counted_block_share = 0.35;
constexpr std::size_t few_near_points = 48;
constexpr int most_climbing_steps = 300;
/// A block is cut no nearer to its side than this share, unless it is cut at an optimum.
constexpr double least_cut_share = 0.25;
/// A site within this share of the incumbent's value is taken for such an optimum.
constexpr double tie_share = 1e-10;

class FarthestSite {
public:
    struct Node : BoxSpace::Cell {
        double bound = infinity;

        friend bool operator<(const Node& a, const Node& b) { return a.bound < b.bound; }
    };

    FarthestSite(const Cloud& cloud, const BoxSpace& space, Metric metric, double gap, const RunControl& control)
        : space_(&space),
          tree_(cloud, metric),
          metric_(metric),
          lightest_(cloud.instance().least_weight()),
          gap_(gap),
          control_(&control) {
        climb_from(space.any_site());
        for (std::size_t bits = 0; bits < std::size_t{1} << space.dimensions() && !control.should_stop(); ++bits) {
            Hyperplane outwards;
            for (std::size_t axis = 0; axis < space.dimensions(); ++axis)
                outwards.gradient[axis] = ((bits >> axis) & 1U) != 0 ? 1 : -1;
            if (const auto corner = highest_point(space, space.bounds(), {&outwards, 1}).site) offer(*corner);
        }
    }

    bool rate(Node& node) {
        if (node.depth <= depth_of_ranked_blocks) {
            node.bound = std::min(node.bound, tree_.corner_bound(node, infinity, threshold).value);
            return node.bound > threshold;
        }
        if (node.bound <= threshold) return false;
        const double radius = lightest_ * node.radius(metric_);
        if (radius > threshold) return true;
        if (tree_.is_plainly_covered(node, threshold)) return false;
        return radius > searched_block_share * threshold ||
               tree_.corner_bound(node, threshold, threshold).value == infinity;
    }

    [[nodiscard]] bool wants(const Node& node) const {
        control_->report(value, node.bound);
        return node.bound > threshold;
    }

    static bool is_urgent(const Node& node) { return node.depth > depth_of_ranked_blocks; }

    bool visit(Node& node) {
        const double radius = node.radius(metric_);
        const Vector centre = node.centre();
        const bool has_few = tree_.size() <= few_near_points;
        if (!has_few && node.depth > depth_of_ranked_blocks &&
            lightest_ * radius > counted_block_share * threshold)
            return true;
        const CloudTree::Found nearest = tree_.nearest_to(centre);
        if (nearest.value > value && space_->admits(centre)) climb_from(centre);
        if (!has_few && lightest_ * radius > counted_block_share * threshold) return true;
        const bool is_small = radius * tree_.town(nearest.index).weight <= small_block_share * nearest.value;
        for (double before = -infinity; before < value;) {
            before = value;
            if (!tree_.list_near(node, threshold, is_small ? SIZE_MAX : few_near_points, near_)) return true;
            if (near_.empty()) near_.push_back(tree_.town(nearest.index));
            if (!(metric_ == Metric::linf ? carve(node) : bound_by_chords(node))) return false;
        }
        return true;
    }

    Vector site{};
    double value = -infinity;
    /// A site must beat this to count.
    double threshold = -infinity;
    double programs = 0;

private:
    HighestPoint solve(const Block& block) {
        ++programs;
        return highest_point(*space_, block, planes_);
    }

    void offer(const Vector& candidate) {
        if (tree_.nearest_to(candidate, value).value > value) climb_from(candidate);
    }

    /// A tangent is nowhere above its distance, so each program's site is no worse than the last. A point joins
    /// the program when it turns out to be in the way.
    void climb_from(Vector from) {
        const Vector centre = space_->bounds().centre();
        CloudTree::Found here = tree_.nearest_to(from);
        std::vector<std::uint32_t> active{here.index};
        for (int step = 0; step < most_climbing_steps && !control_->should_stop(); ++step) {
            planes_.clear();
            for (const std::uint32_t index : active)
                planes_.push_back(
                    tangent_at(metric_, tree_.town(index).place, tree_.town(index).weight, from, centre));
            const auto next = solve(space_->bounds()).site;
            if (!next) break;
            const CloudTree::Found there = tree_.nearest_to(*next);
            const bool is_new = std::ranges::count(active, there.index) == 0;
            if (is_new) active.push_back(there.index);
            if (!is_new && !(there.value > here.value)) break;
            if (there.value > here.value) std::tie(from, here) = std::pair(*next, there);
        }
        if (!(here.value > value)) return;
        std::tie(site, value) = std::pair(from, here.value);
        const double stretch = metric_ == Metric::linf ? 1 : static_cast<double>(space_->dimensions());
        threshold = value + gap_ * value + stretch * space_->rounding() * tree_.town(here.index).weight;
    }

    /// The chords of a point's terms, added up. For `l2` they bound the square of the weighted distance.
    [[nodiscard]] Hyperplane chords_of(const Town& town, const Block& block) const {
        const double weight = metric_ == Metric::l2 ? town.weight * town.weight : town.weight;
        Hyperplane plane;
        for (std::size_t axis = 0; axis < space_->dimensions(); ++axis) {
            const double half = block.side(axis) / 2;
            const double away = (block.low[axis] - town.place[axis]) + half;
            const double height =
                metric_ == Metric::l2 ? away * away + half * half : std::max(std::abs(away), half);
            plane.value += weight * height;
            plane.gradient[axis] = weight * (metric_ == Metric::l2 ? 2 * away : height > 0 ? away / height : 0);
        }
        return plane;
    }

    /// False if the block holds no better site. Otherwise it chooses the cut.
    bool bound_by_chords(Node& node) {
        planes_.clear();
        for (const Town& town : near_) planes_.push_back(chords_of(town, node));
        const auto [top, found] = solve(node);
        if (top < 0) return false;
        node.bound = std::min(node.bound, length_from_total(metric_, top));
        if (node.bound > threshold && found) offer(*found);
        if (!(node.bound > threshold) || !found) return node.bound > threshold;
        const Vector& peak = *found;
        const auto value_of = [&](const Town& town) {
            return town.weight * length_between(metric_, town.place, peak);
        };
        const Town& nearest = *std::ranges::min_element(near_, {}, value_of);
        double greatest = 0;
        for (std::size_t axis = 0; axis < space_->dimensions(); ++axis) {
            const double kink = metric_ == Metric::l2 ? peak[axis] : nearest.place[axis];
            const auto [left, right] = std::minmax(kink, peak[axis]);
            if (kink <= node.low[axis] || kink >= node.high[axis]) continue;
            const double error = (left - node.low[axis]) * (node.high[axis] - right) /
                                 (metric_ == Metric::l2 ? 1 : node.side(axis));
            if (error > greatest) std::tie(greatest, node.cut_axis, node.cut) = std::tuple(error, axis, kink);
        }
        if (metric_ == Metric::l2 && node.cut_axis && value_of(nearest) < (1 - tie_share) * value) {
            const double margin = least_cut_share * node.side(*node.cut_axis);
            node.cut = std::clamp(node.cut, node.low[*node.cut_axis] + margin, node.high[*node.cut_axis] - margin);
        }
        return true;
    }

    /// The same for `linf`. A box that the block sticks out of on one side only is cut off at once.
    bool carve(Node& node) {
        std::size_t fewest = SIZE_MAX;
        for (bool has_shrunk = true; std::exchange(has_shrunk, false);) {
            fewest = SIZE_MAX;
            for (const Town& town : near_) {
                const double reach = threshold / town.weight;
                std::size_t sides = 0;
                std::size_t last_axis = 0;
                bool meets = true;
                for (std::size_t axis = 0; axis < space_->dimensions(); ++axis) {
                    const double low = town.place[axis] - reach;
                    const double high = town.place[axis] + reach;
                    meets = meets && node.low[axis] < high && node.high[axis] > low;
                    const std::size_t own = (node.low[axis] < low ? 1 : 0) + (node.high[axis] > high ? 1 : 0);
                    sides += own;
                    if (own > 0) last_axis = axis;
                }
                if (!meets) continue;
                if (sides == 0) return false;
                const bool is_below = node.low[last_axis] < town.place[last_axis] - reach;
                const double face = town.place[last_axis] + (is_below ? -reach : reach);
                if (sides == 1) (is_below ? node.high : node.low)[last_axis] = face;
                has_shrunk = has_shrunk || sides == 1;
                if (sides < fewest) std::tie(fewest, node.cut_axis, node.cut) = std::tuple(sides, last_axis, face);
            }
        }
        if (fewest < SIZE_MAX && space_->rows().empty()) return true;
        planes_.assign(1, {});
        const auto [top, found] = solve(node);
        if (fewest == SIZE_MAX && found) offer(*found);
        return top > -infinity;
    }

    const BoxSpace* space_;
    CloudTree tree_;
    Metric metric_;
    double lightest_;
    double gap_;
    const RunControl* control_;
    std::vector<Town> near_;
    std::vector<Hyperplane> planes_;
};

}  // namespace

Result maximin(const Cloud& cloud, Metric metric, double gap, const RunControl& control) {
    const BoxSpace space(cloud);
    FarthestSite collector(cloud, space, metric, gap, control);
    search::BranchAndBound search(space, collector);
    search.add({{space.bounds()}});
    search.run(control);
    const double open = control.stopped() && search.first() != nullptr ? search.first()->bound : -infinity;
    return space.result_at(
        control.status_or(gap <= search::rounding_gap ? Status::optimal : Status::within_tolerance),
        collector.site, collector.value, std::max(open, collector.threshold),
        {{"nodes", search.visited()}, {"lps", collector.programs}});
}

}  // namespace nimby::dimensions
