#include "nimby/algorithms/sieve/lattice_block.hpp"

#include <utility>

namespace nimby::sieve {
namespace {

/// The distinct coordinates on one axis, numbered as they turn up, in a small hash table.
class Lines {
public:
    static constexpr std::size_t most = 64;

    /// The number of the line through a point; `most` if there are too many.
    std::size_t number_of(double position, std::uint32_t point) {
        std::size_t slot = (std::bit_cast<std::uint64_t>(position) * 0x9E3779B97F4A7C15U) >> 56U;
        for (; slots_[slot] != 0; slot = (slot + 1) % slots_.size()) {
            if (lines_[slots_[slot] - 1U].first == position) return slots_[slot] - 1U;
        }
        if (size_ == most) return most;
        lines_[size_++] = {position, point};
        slots_[slot] = static_cast<std::uint8_t>(size_);
        return size_ - 1;
    }

    [[nodiscard]] std::size_t size() const { return size_; }

    /// The positions in order, and in `points` a point on each.
    std::vector<double> sorted(std::vector<std::uint32_t>& points) {
        std::ranges::sort(std::span(lines_).first(size_));
        std::vector<double> positions;
        points.clear();
        for (const auto& [position, point] : std::span(lines_).first(size_)) {
            positions.push_back(position);
            points.push_back(point);
        }
        return positions;
    }

private:
    std::array<std::uint8_t, 256> slots_{};
    std::array<std::pair<double, std::uint32_t>, most> lines_;
    std::size_t size_ = 0;
};

}  // namespace

const LatticeBlock* LatticeFinder::block_in(const Box& box, double level) {
    points_.resize(0);
    if (!(level > 0) ||
        !index_->gather_within(box.grown(level / index_->least_weight()), 2 * Lines::most * Lines::most, points_))
        return nullptr;
    std::array<Lines, 2> lines;
    std::array<std::uint64_t, Lines::most> columns_in_row{};
    double weight = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) {
        const std::size_t column = lines[0].number_of(points_.x[i], points_.id[i]);
        const std::size_t row = lines[1].number_of(points_.y[i], points_.id[i]);
        if (column == Lines::most || row == Lines::most) return nullptr;
        columns_in_row[row] |= std::uint64_t{1} << column;
        weight = std::max(weight, points_.weight[i]);
    }
    const auto is_full = [&](std::uint64_t row) { return std::cmp_equal(std::popcount(row), lines[0].size()); };
    if (points_.size() == 0 || !std::ranges::all_of(std::span(columns_in_row).first(lines[1].size()), is_full))
        return nullptr;
    Point gaps;
    for (const int axis : {0, 1})
        gaps[axis] = widest_gap(lines[axis].sorted(block_.lines[axis]), box.low[axis], box.high[axis]).first;
    block_.box = box;
    block_.bound = weight * length(metric_, gaps.x, gaps.y);
    std::swap(block_.points, points_.id);
    return &block_;
}

}  // namespace nimby::sieve
