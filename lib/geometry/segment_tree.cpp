#include "nimby/lib/geometry/segment_tree.hpp"

#include "nimby/lib/geometry/hilbert_order.hpp"
#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/support/large_array.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {
namespace {

/// A building is one run, and a run of a road is still short enough for its box to say where it is.
constexpr std::uint32_t segments_per_run = 6;

std::size_t runs_in(const Features::Path& path) {
    return path.size == 1 ? 1 : (path.size - 2) / segments_per_run + 1;
}

}  // namespace

SegmentTree::SegmentTree(Features features) : features_(std::move(features)) {
    struct Leaf {
        Run run;
        Box box;
        double area_start;
    };
    std::size_t count = 0;
    for (const Features::Path& path : features_.paths) count += runs_in(path);
    LargeArray<Leaf> leaves(count);
    LargeArray<Point> centres(count);
    std::size_t next = 0;
    std::uint32_t shell = no_area;
    double shell_start = infinity;
    for (const Features::Path& path : features_.paths) {
        const std::span<const Point> vertices = features_.vertices_of(path);
        if (path.kind != Features::Kind::hole) {
            const bool is_area = path.kind == Features::Kind::shell;
            shell = is_area ? static_cast<std::uint32_t>(&path - features_.paths.data()) : no_area;
            shell_start = is_area ? std::ranges::min(vertices, {}, &Point::x).x : infinity;
            // In a damaged file a hole may reach beyond its shell.
            for (const auto* hole = &path + 1;
                 hole <= &features_.paths.back() && hole->kind == Features::Kind::hole; ++hole)
                shell_start =
                    std::min(shell_start, std::ranges::min(features_.vertices_of(*hole), {}, &Point::x).x);
        }
        for (std::uint32_t k = 0; k < runs_in(path); ++k, ++next) {
            const std::uint32_t first = k * segments_per_run;
            const std::uint32_t last = std::min(first + segments_per_run, path.size - 1);
            Box box{vertices[first], vertices[first]};
            for (std::uint32_t i = first + 1; i <= last; ++i) {
                box.include(vertices[i]);
                longest_segment_ = std::max(longest_segment_, distance(Metric::l1, vertices[i - 1], vertices[i]));
            }
            leaves[next] = {{path.first + first, path.first + last, path.feature, shell}, box, shell_start};
            centres[next] = box.centre();
            heed_stop_now_and_then(next);
        }
    }

    const bool has_areas = features_.has_areas();
    std::vector<Box> boxes;
    std::vector<double> starts;
    reserve_large(runs_, count);
    reserve_large(boxes, count);
    reserve_large(starts, has_areas ? count : 0);
    const std::vector<std::uint32_t> order = hilbert_order(centres.span());
    for (const std::uint32_t k : order) {
        /// The leaves are far larger than the cache, so each is fetched this many turns ahead.
        constexpr std::size_t lookahead = 16;
        if (runs_.size() + lookahead < count) __builtin_prefetch(&leaves[order[runs_.size() + lookahead]]);
        runs_.push_back(leaves[k].run);
        boxes.push_back(leaves[k].box);
        if (has_areas) starts.push_back(leaves[k].area_start);
        heed_stop_now_and_then(runs_.size());
    }
    levels_ = combined_by_level(std::move(boxes), [](Box whole, const Box& part) {
        whole.include(part);
        return whole;
    });
    if (has_areas) area_starts_ = combined_by_level(std::move(starts), std::ranges::min);
}

std::vector<std::uint32_t> SegmentTree::areas_at(Point site) const {
    if (!has_areas()) return {};
    const auto meets_ray = [&](std::size_t level, std::size_t node) {
        const Box& box = levels_[level][node];
        return box.low.y <= site.y && site.y < box.high.y && site.x < box.high.x &&
               area_starts_[level][node] <= site.x;
    };
    std::vector<std::uint32_t> crossed;
    for_each_run(meets_ray, [&](const Run& run) {
        return for_each_segment(run, [&](const LineSegment& edge) {
            const bool rises = edge.to.y > site.y;
            if ((edge.from.y > site.y) != rises && orientation(edge.from, edge.to, site) == (rises ? 1 : -1))
                crossed.push_back(run.area);
            return true;
        });
    });
    std::ranges::sort(crossed);
    std::size_t odd = 0;
    for (std::size_t k = 0; k < crossed.size(); ++k) {
        if (k + 1 < crossed.size() && crossed[k] == crossed[k + 1]) {
            ++k;
        } else {
            crossed[odd++] = features_.paths[crossed[k]].feature;
        }
    }
    crossed.resize(odd);
    return crossed;
}

}  // namespace nimby
