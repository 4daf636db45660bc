#pragma once

#include <optional>

#include "nimby/lib/geometry/features.hpp"
#include "nimby/lib/geometry/line_segment.hpp"

namespace nimby {

/// A packed R-tree over the segments of some features (Kamel and Faloutsos 1993).
///
/// Each path is cut into runs of a few segments, a point being a segment of length zero. The runs are sorted along
/// a Hilbert curve and form level 0. Node k of each level above holds nodes 8k to 8k + 7 of the level below, so
/// the tree needs no pointers, and anyone can keep a figure of their own for each node, as Clearance does with the
/// least weight. Boost.Geometry's R-tree offers no such access.
class SegmentTree {
public:
    static constexpr std::size_t fan_out = 8;
    static constexpr std::uint32_t no_area = UINT32_MAX;

    struct Run {
        std::uint32_t first;  ///< Its first vertex.
        std::uint32_t last;
        std::uint32_t feature;
        std::uint32_t area;  ///< For part of a ring, the number of its shell's path.
    };

    explicit SegmentTree(Features features);

    [[nodiscard]] const Features& features() const { return features_; }
    [[nodiscard]] const std::vector<Run>& runs() const { return runs_; }
    /// The boxes of each level. The last level has one, or none if there are no features.
    [[nodiscard]] const std::vector<std::vector<Box>>& levels() const { return levels_; }
    [[nodiscard]] Box bounds() const { return runs_.empty() ? Box() : levels_.back().front(); }
    [[nodiscard]] bool has_areas() const { return !area_starts_.empty(); }
    [[nodiscard]] double longest_segment() const { return longest_segment_; }

    /// The nodes of `level` - 1 that belong to a node, as the first and one past the last.
    [[nodiscard]] std::pair<std::size_t, std::size_t> children(std::size_t level, std::size_t node) const {
        return {node * fan_out, std::min((node + 1) * fan_out, levels_[level - 1].size())};
    }

    /// Calls `visit(segment)` along a run until it returns false, and returns whether it never did.
    template <class Visit>
    bool for_each_segment(const Run& run, const Visit& visit) const {
        const Point* vertices = features_.vertices.data();
        for (std::uint32_t i = run.first; i == run.first || i < run.last; ++i) {
            if (!visit(LineSegment{vertices[i], vertices[std::min(i + 1, run.last)]})) return false;
        }
        return true;
    }

    /// Likewise `visit(run)` for each run such that `enters(level, node)` holds for it and for all above it.
    template <class Enters, class Visit>
    bool for_each_run(const Enters& enters, const Visit& visit) const {
        return runs_.empty() || descend(levels_.size() - 1, 0, enters, visit);
    }

    /// Likewise `visit(segment, feature)` for each edge of an area that touches the box.
    template <class Visit>
    bool for_each_area_edge(const Box& box, const Visit& visit) const {
        const auto enters = [&](std::size_t level, std::size_t node) { return levels_[level][node].touches(box); };
        return !has_areas() || for_each_run(enters, [&](const Run& run) {
            return run.area == no_area || for_each_segment(run, [&](const LineSegment& segment) {
                       return !touches(segment, box) || visit(segment, run.feature);
                   });
        });
    }

    /// The features with an area that holds the site, by the even-odd rule in exact arithmetic.
    ///
    /// A site on an edge counts as moved a little to the east and far less to the north. So it is inside exactly
    /// one of two areas that share that edge.
    [[nodiscard]] std::vector<std::uint32_t> areas_at(Point site) const;

private:
    template <class Enters, class Visit>
    bool descend(std::size_t level, std::size_t node, const Enters& enters, const Visit& visit) const {
        if (!enters(level, node)) return true;
        if (level == 0) return visit(runs_[node]);
        for (auto [child, end] = children(level, node); child < end; ++child) {
            if (!descend(level - 1, child, enters, visit)) return false;
        }
        return true;
    }

    Features features_;
    std::vector<Run> runs_;
    std::vector<std::vector<Box>> levels_;
    /// For each node, the least x of the areas that its runs belong to. A ray to the east needs no area that
    /// starts to the east of it, which keeps it from meeting every building in its row.
    std::vector<std::vector<double>> area_starts_;
    double longest_segment_ = 0;
};

/// For each level, the result of `combine` over each node's runs. `leaves` holds the figure of each run.
template <class Value, class Combine>
std::vector<std::vector<Value>> combined_by_level(std::vector<Value> leaves, const Combine& combine) {
    std::vector<std::vector<Value>> levels;
    levels.push_back(std::move(leaves));
    while (levels.back().size() > 1) {
        const std::vector<Value>& below = levels.back();
        std::vector<Value> level;
        level.reserve(below.size() / SegmentTree::fan_out + 1);
        for (std::size_t k = 0; k < below.size(); ++k) {
            if (k % SegmentTree::fan_out == 0) level.push_back(below[k]);
            level.back() = combine(level.back(), below[k]);
        }
        levels.push_back(std::move(level));
    }
    return levels;
}

}  // namespace nimby
