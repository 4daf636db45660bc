#pragma once

#include <bit>
#include <cstdint>

/// The 32 bits in which `kernels::summarise` describes a point of a grid's cell. From the high bits down:
///
///     16 bits   the point's scaled weight: a positive float without its sign and its last 15 bits
///      4 bits   the rank of its rectilinear distance from the centre of the cell
///      6 bits   its position across the cell
///      6 bits   its position up the cell
///
/// Positive floats are ordered as their bits are. So the least summary in a cell is that of its lightest point,
/// and among those of its most central one: the point whose ball covers the most of the cell.
namespace nimby::cell_summary {

inline constexpr int position_bits = 6;
inline constexpr int rank_bits = 4;
inline constexpr int rank_shift = 2 * position_bits;
inline constexpr int weight_shift = rank_shift + rank_bits;
/// The sign is always 0, so one bit fewer is dropped than the shift suggests.
inline constexpr int dropped_weight_bits = weight_shift - 1;

/// Along each side of a cell.
inline constexpr std::int32_t positions = 1 << position_bits;
inline constexpr std::int32_t greatest_rank = (1 << rank_bits) - 1;
/// The distance from the centre is at most `positions`, and this many of its bits do not fit in the rank.
inline constexpr int dropped_rank_bits = position_bits - rank_bits;

/// A float has 23 bits after the point, and 8 of them are kept. A weight is less than 1 + this times its
/// summary's.
inline constexpr double weight_step = 1.0 / (1 << (23 - dropped_weight_bits));

/// The summary of a cell with no point. It is above all others.
inline constexpr std::uint32_t empty = 0xFFFFFFFF;

inline float weight_of(std::uint32_t summary) {
    return std::bit_cast<float>(summary >> weight_shift << dropped_weight_bits);
}

/// In cells from the grid's corner: the middle of the point's position on an axis (0 is across and 1 is up), given
/// its cell's number on that axis. It is exact in a float, for up to 2^17 cells a side.
inline float coordinate_of(std::uint32_t summary, int axis, std::uint32_t cell) {
    const std::uint32_t position = (axis == 0 ? summary >> position_bits : summary) % positions;
    return static_cast<float>(2 * (cell * positions + position) + 1) / (2 * positions);
}

}  // namespace nimby::cell_summary
