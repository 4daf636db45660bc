#include "nimby/lib/geometry/hilbert_order.hpp"

#include <numeric>

#include "nimby/lib/geometry/box.hpp"
#include "nimby/lib/support/large_array.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {
namespace {

constexpr unsigned bits_per_axis = 12;
constexpr unsigned bits_per_step = 4;
constexpr std::size_t most_in_one_cell = 16;
constexpr std::size_t fewest_for_radix_sort = 512;

/// For each of the curve's four orientations and each cell of a 16 by 16 grid: the cell's place along the curve,
/// times 4, plus the orientation inside it. An orientation is 1 for swapped axes plus 2 for mirrored ones.
constexpr auto steps = [] {
    std::array<std::uint16_t, 1024> table{};
    for (unsigned entry = 0; entry < table.size(); ++entry) {
        unsigned orientation = entry >> 8U;
        unsigned place = 0;
        for (unsigned bit = bits_per_step; bit-- > 0;) {
            const unsigned mirror = orientation >> 1U;
            unsigned x = ((entry >> (bits_per_step + bit)) & 1U) ^ mirror;
            unsigned y = ((entry >> bit) & 1U) ^ mirror;
            if ((orientation & 1U) != 0) std::swap(x, y);
            place = 4 * place + ((3 * x) ^ y);
            if (y == 0) orientation ^= 1 + 2 * x;
        }
        table[entry] = static_cast<std::uint16_t>(4 * place + orientation);
    }
    return table;
}();

std::uint64_t place_of(unsigned x, unsigned y) {
    std::uint64_t place = 0;
    for (unsigned shift = bits_per_axis, orientation = 0; shift > 0;) {
        shift -= bits_per_step;
        const unsigned step =
            steps[orientation << 8U | ((x >> shift) & 15U) << bits_per_step | ((y >> shift) & 15U)];
        place = place << 8U | step >> 2U;
        orientation = step & 3U;
    }
    return place;
}

/// Each key holds a place in its high half and a point's number in its low half.
void sort_by_place(std::span<std::uint64_t> keys) {
    if (keys.size() < fewest_for_radix_sort) {
        std::ranges::sort(keys);
        return;
    }
    constexpr std::uint64_t mask = (1U << bits_per_axis) - 1;
    LargeArray<std::uint64_t> spare(keys.size());
    const auto pass = [](std::span<const std::uint64_t> from, std::span<std::uint64_t> to, unsigned shift) {
        std::vector<std::uint32_t> starts(mask + 1);
        for (const std::uint64_t key : from) ++starts[(key >> shift) & mask];
        std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
        for (const std::uint64_t key : from) to[starts[(key >> shift) & mask]++] = key;
        heed_stop();
    };
    pass(keys, spare.span(), 32);
    pass(spare.span(), keys, 32 + bits_per_axis);
}

void arrange(std::span<const Point> points, std::span<std::uint64_t> keys) {
    Box bounds;
    for (const std::uint64_t key : keys) bounds.include(points[static_cast<std::uint32_t>(key)]);
    if (!(bounds.longer_side() > 0)) return;
    const double scale = ((1U << bits_per_axis) - 1) / bounds.longer_side();
    for (std::uint64_t& key : keys) {
        const auto number = static_cast<std::uint32_t>(key);
        const Point cell = scale * (points[number] - bounds.low);
        key = place_of(static_cast<unsigned>(cell.x), static_cast<unsigned>(cell.y)) << 32U | number;
    }
    sort_by_place(keys);
    for (std::size_t first = 0, end = 0; first < keys.size(); first = end) {
        while (end < keys.size() && keys[end] >> 32U == keys[first] >> 32U) ++end;
        if (end - first > most_in_one_cell) arrange(points, keys.subspan(first, end - first));
    }
}

}  // namespace

std::vector<std::uint32_t> hilbert_order(std::span<const Point> points) {
    LargeArray<std::uint64_t> storage(points.size());
    const std::span<std::uint64_t> keys = storage.span();
    std::iota(keys.begin(), keys.end(), 0);
    arrange(points, keys);
    return {keys.begin(), keys.end()};
}

}  // namespace nimby
