#include "nimby/algorithms/several/examination.hpp"

namespace nimby::several {
namespace {

constexpr int most_turns = 4;
constexpr int most_propagations = 30;
/// A polygon is cut if a vertex is too close by this share of its size.
constexpr double least_cut = 0.02;
/// Cells whose blame is at least this share of the greatest are split together.
constexpr double blame_share = 0.5;

/// For each cell, the positions of those that have points too close to some of its own.
std::vector<std::vector<std::size_t>> rivals_of(const Cover& cover, const Vertices& cells) {
    std::vector<std::vector<std::size_t>> rivals(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const general::Extent& a = cover.extent(cells[i]);
            const general::Extent& b = cover.extent(cells[j]);
            if (std::ranges::none_of(cover.target().separations, [&](const Separation& one) {
                    return one.norm(a.centre - b.centre) - one.norm.norm_stretch() * (a.radius + b.radius) <
                           one.distance;
                }))
                continue;
            rivals[i].push_back(j);
            rivals[j].push_back(i);
        }
    }
    return rivals;
}

}  // namespace

std::vector<Point> representatives(const Cover& cover, const Vertices& cells) {
    const auto rivals = rivals_of(cover, cells);
    std::vector<Point> chosen;
    for (const Vertex v : cells) chosen.push_back(cover.cell(v).witness->location);
    const auto lack_of = [&](std::size_t i, Point site) {
        double lack = 0;
        for (const std::size_t j : rivals[i]) {
            for (const auto& [norm, distance] : cover.target().separations)
                lack += std::pow(std::max(distance - norm(site - chosen[j]), 0.0), 2);
        }
        return lack;
    };
    for (int turn = 0; turn < most_turns; ++turn) {
        bool has_moved = false;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            double least = lack_of(i, chosen[i]);
            for (const Point vertex : cover.cell(cells[i]).hull) {
                if (const double lack = least == 0 ? 0 : lack_of(i, vertex); lack < least)
                    std::tie(least, chosen[i], has_moved) = std::tuple(lack, vertex, true);
            }
        }
        if (!has_moved) break;
    }
    return chosen;
}

std::vector<Split> splits_for(const Cover& cover, const Vertices& cells, std::span<const Point> chosen,
                              const Target& target) {
    std::vector<std::pair<double, Point>> blame(cells.size());
    for (std::size_t i = 0; i < cells.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            for (const auto& [norm, distance] : target.separations) {
                if (norm(chosen[i] - chosen[j]) >= distance) continue;
                const FarthestPair far(norm, cover.cell(cells[i]).hull, cover.cell(cells[j]).hull);
                const Point slope = norm.gradient(far.from - far.to);
                const auto [term, k] = std::max(std::pair(dot(slope, far.from - chosen[i]), i),
                                                std::pair(dot(slope, chosen[j] - far.to), j));
                if (term > blame[k].first) blame[k] = {term, slope};
                // Across a sliver the bend of a circle matters more than the width.
                if (const double length = 2 * cover.extent(cells[k]).radius;
                    norm.crease_normals().empty() && term == blame[k].first &&
                    term < length * length / (4 * distance))
                    blame[k].second = long_direction(cover.cell(cells[k]).hull);
            }
        }
    }
    const double greatest = std::ranges::max(blame, {}, &std::pair<double, Point>::first).first;
    std::vector<Split> splits;
    for (std::size_t k = 0; k < cells.size() && greatest > 0; ++k) {
        if (blame[k].first >= blame_share * greatest) splits.push_back({cells[k], blame[k].second});
    }
    return splits;
}

/// The greatest distance to a polygon is convex, so the cut is that of `search::cut_near`.
std::optional<std::vector<ConvexCell>> propagated(const Cover& cover, const Vertices& cells, WorkCounter& effort) {
    const auto rivals = rivals_of(cover, cells);
    std::vector<ConvexCell> hulls;
    for (const Vertex v : cells) hulls.push_back(cover.cell(v).hull);
    std::vector<bool> has_changed(cells.size(), true);
    for (int round = 0; round < most_propagations && std::ranges::count(has_changed, true) > 0; ++round) {
        for (std::size_t j = 0; j < cells.size(); ++j) {
            if (!has_changed[j]) continue;
            has_changed[j] = false;
            for (const std::size_t i : rivals[j]) {
                for (const Separation& separation : cover.target().separations) {
                    const auto lack = [&](Point vertex) {
                        double farthest = 0;
                        for (const Point other : hulls[j])
                            farthest = std::max(farthest, separation.norm(vertex - other));
                        return separation.distance - farthest;
                    };
                    const double enough = least_cut * bounding_box(hulls[i]).longer_side();
                    effort.spend(8 * static_cast<double>(hulls[i].size() * hulls[j].size()));
                    if (std::ranges::none_of(hulls[i], [&](Point vertex) { return lack(vertex) > enough; }))
                        continue;
                    hulls[i] = clip_by(hulls[i], lack, std::identity());
                    if (hulls[i].empty()) return std::nullopt;
                    has_changed[i] = true;
                }
            }
        }
    }
    return hulls;
}

}  // namespace nimby::several
