#include "nimby/lib/geometry/kernels.hpp"

#include <bit>
#include <vector>

#include "nimby/lib/geometry/instruction_set.hpp"
#include "nimby/lib/support/tolerances.hpp"

// Highway compiles this file once for each instruction set, and each call takes the widest that runs here.
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nimby/lib/geometry/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace nimby::kernels::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::ScalableTag<double>;
using Single = hn::CappedTag<double, 1>;

/// Calls `step(tag, i)` on whole vectors, and then on the remaining elements one by one.
template <class Step>
HWY_INLINE void sweep(std::size_t size, const Step& step) {
    const std::size_t lanes = hn::Lanes(Wide());
    std::size_t i = 0;
    for (; i + lanes <= size; i += lanes) step(Wide(), i);
    for (; i < size; ++i) step(Single(), i);
}

/// Appends first + k for each set lane k.
template <class Tag, class Mask>
HWY_INLINE void append_lanes(Tag tag, Mask mask, std::size_t first, std::uint32_t*& selected) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(tag, mask, bytes.data());
    for (auto bits = std::bit_cast<std::uint64_t>(bytes); bits != 0; bits &= bits - 1) {
        *selected++ = static_cast<std::uint32_t>(first + static_cast<std::size_t>(std::countr_zero(bits)));
    }
}

/// Weighted length, squared for the Euclidean metric.
template <class Tag, class Vector>
HWY_INLINE Vector measure(Tag tag, Metric metric, Vector across, Vector up, const Columns& points, std::size_t i) {
    if (metric == Metric::l2) {
        const auto squared = hn::Add(hn::Mul(across, across), hn::Mul(up, up));
        if (points.weight == nullptr) return squared;
        const auto weight = hn::LoadU(tag, points.weight + i);
        return hn::Mul(hn::Mul(weight, weight), squared);
    }
    const auto plain = metric == Metric::l1 ? hn::Add(across, up) : hn::Max(across, up);
    return points.weight == nullptr ? plain : hn::Mul(hn::LoadU(tag, points.weight + i), plain);
}

Range range_of(std::span<const double> values) {
    const Wide wide;
    const std::size_t lanes = hn::Lanes(wide);
    auto least = hn::Set(wide, infinity);
    auto greatest = hn::Set(wide, -infinity);
    auto least_size = least;
    auto nan = hn::FirstN(wide, 0);
    for (std::size_t i = 0; i < values.size();) {
        const bool whole = i + lanes <= values.size();
        const auto value = whole ? hn::LoadU(wide, &values[i]) : hn::Set(wide, values[i]);
        i += whole ? lanes : 1;
        least = hn::Min(least, value);
        greatest = hn::Max(greatest, value);
        least_size = hn::Min(
            least_size, hn::IfThenElse(hn::Eq(value, hn::Zero(wide)), hn::Set(wide, infinity), hn::Abs(value)));
        nan = hn::Or(nan, hn::IsNaN(value));
    }
    return {hn::GetLane(hn::MinOfLanes(wide, least)), hn::GetLane(hn::MaxOfLanes(wide, greatest)),
            hn::GetLane(hn::MinOfLanes(wide, least_size)), !hn::AllFalse(wide, nan)};
}

Least corner_bound(Metric metric, const Columns points, const Box box) {
    Least least;
    sweep(points.size, [&](auto tag, std::size_t i) HWY_ATTR {
        const auto x = hn::LoadU(tag, points.x + i);
        const auto y = hn::LoadU(tag, points.y + i);
        const auto across = hn::Max(hn::Sub(x, hn::Set(tag, box.low.x)), hn::Sub(hn::Set(tag, box.high.x), x));
        const auto up = hn::Max(hn::Sub(y, hn::Set(tag, box.low.y)), hn::Sub(hn::Set(tag, box.high.y), y));
        const auto value = measure(tag, metric, across, up, points, i);
        if (hn::AllFalse(tag, hn::Lt(value, hn::Set(tag, least.value)))) return;
        const auto smallest = hn::MinOfLanes(tag, value);
        least = {hn::GetLane(smallest),
                 i + static_cast<std::size_t>(hn::FindFirstTrue(tag, hn::Eq(value, smallest)))};
    });
    if (metric == Metric::l2) least.value = std::sqrt(least.value);
    return least;
}

std::size_t select_near(Metric metric, const Columns points, const Box box, double reach,
                        std::uint32_t* selected) {
    const double limit = (metric == Metric::l2 ? reach * reach : reach) * (1 + tolerances::two_distances);
    std::uint32_t* end = selected;
    sweep(points.size, [&](auto tag, std::size_t i) HWY_ATTR {
        const auto x = hn::LoadU(tag, points.x + i);
        const auto y = hn::LoadU(tag, points.y + i);
        const auto across = hn::Max(hn::Sub(hn::Set(tag, box.low.x), x), hn::Sub(x, hn::Set(tag, box.high.x)));
        const auto up = hn::Max(hn::Sub(hn::Set(tag, box.low.y), y), hn::Sub(y, hn::Set(tag, box.high.y)));
        const auto value =
            measure(tag, metric, hn::Max(across, hn::Zero(tag)), hn::Max(up, hn::Zero(tag)), points, i);
        append_lanes(tag, hn::Le(value, hn::Set(tag, limit)), i, end);
    });
    return static_cast<std::size_t>(end - selected);
}

std::size_t select_exposed(Metric metric, const Columns points, const Box box, const Point rival, double weight,
                           double slack, std::uint32_t* selected) {
    std::uint32_t* end = selected;
    sweep(points.size, [&](auto tag, std::size_t i) HWY_ATTR {
        const auto x = hn::LoadU(tag, points.x + i);
        const auto y = hn::LoadU(tag, points.y + i);
        const auto own_weight = points.weight == nullptr ? hn::Set(tag, 1) : hn::LoadU(tag, points.weight + i);
        const auto rival_weight = hn::Set(tag, weight);
        const bool are_equal = hn::AllTrue(tag, hn::Eq(own_weight, rival_weight));
        auto sum = hn::Zero(tag);
        for (const int axis : {0, 1}) {
            const auto half = hn::Set(tag, 0.5);
            const auto own = metric == Metric::linf ? hn::Mul(half, axis == 0 ? hn::Add(x, y) : hn::Sub(y, x))
                                                    : (axis == 0 ? x : y);
            const auto other = hn::Set(tag, rival[axis]);
            const auto low = hn::Set(tag, box.low[axis]);
            const auto high = hn::Set(tag, box.high[axis]);
            const auto excess_at = [&](auto site) HWY_ATTR {
                const auto far = hn::Mul(rival_weight, hn::Abs(hn::Sub(site, other)));
                const auto near = hn::Mul(own_weight, hn::Abs(hn::Sub(site, own)));
                return metric == Metric::l2 ? hn::Mul(hn::Sub(far, near), hn::Add(far, near)) : hn::Sub(far, near);
            };
            // Between equal weights the excess is monotone. A heavier point has its greatest advantage at itself,
            // or in squares a little beyond.
            auto greatest = hn::Max(excess_at(low), excess_at(high));
            if (!are_equal) {
                auto summit = own;
                if (metric == Metric::l2) {
                    const auto spread =
                        hn::Mul(hn::Sub(own_weight, rival_weight), hn::Add(own_weight, rival_weight));
                    const auto step =
                        hn::Div(hn::Mul(hn::Sub(own, other), hn::Mul(rival_weight, rival_weight)), spread);
                    summit = hn::IfThenElse(hn::Gt(own_weight, rival_weight), hn::Add(own, step), low);
                }
                const auto inner = excess_at(hn::Min(hn::Max(summit, low), high));
                greatest = hn::IfThenElse(hn::Gt(own_weight, rival_weight), hn::Max(greatest, inner), greatest);
            }
            sum = hn::Add(sum, greatest);
        }
        append_lanes(tag, hn::Gt(sum, hn::Set(tag, slack)), i, end);
    });
    return static_cast<std::size_t>(end - selected);
}

std::size_t select_outside(const Columns points, std::span<const Point> fence, double margin,
                           std::uint32_t* selected) {
    struct Side {
        Point start;
        Point inward;
    };
    std::vector<Side> sides;
    for (std::size_t k = 0; k < fence.size(); ++k) {
        const Point along = fence[(k + 1) % fence.size()] - fence[k];
        sides.push_back({fence[k], (1 / distance(Metric::l2, along, {})) * Point{-along.y, along.x}});
    }
    std::uint32_t* end = selected;
    sweep(points.size, [&](auto tag, std::size_t i) HWY_ATTR {
        const auto x = hn::LoadU(tag, points.x + i);
        const auto y = hn::LoadU(tag, points.y + i);
        auto depth = hn::Set(tag, infinity);
        for (const auto& [start, inward] : sides) {
            depth = hn::Min(depth, hn::Add(hn::Mul(hn::Sub(x, hn::Set(tag, start.x)), hn::Set(tag, inward.x)),
                                           hn::Mul(hn::Sub(y, hn::Set(tag, start.y)), hn::Set(tag, inward.y))));
        }
        append_lanes(tag, hn::Le(depth, hn::Set(tag, margin)), i, end);
    });
    return static_cast<std::size_t>(end - selected);
}

void summarise(const Columns points, const Grid grid, double weight_scale, std::uint32_t* cells,
               std::uint32_t* summaries) {
    using namespace cell_summary;
    // Any position beyond this is off the grid, and this still fits in 32 bits.
    constexpr double farthest_position = 1e9;
    const double scale = grid.cells_per_unit * positions;
    const auto columns = static_cast<std::int32_t>(grid.columns);
    const auto rows = static_cast<std::int32_t>(grid.rows);
    sweep(points.size, [&](auto tag, std::size_t i) HWY_ATTR {
        const hn::Rebind<std::int32_t, decltype(tag)> ints;
        const hn::Rebind<std::uint32_t, decltype(tag)> words;
        const hn::Rebind<float, decltype(tag)> floats;
        const auto constant = [&](std::int32_t value) HWY_ATTR { return hn::Set(ints, value); };
        // Counted from one cell before the grid, so that the conversion rounds down also just outside it.
        const auto position = [&](const double* coordinates, double corner) HWY_ATTR {
            const auto scaled =
                hn::Mul(hn::Sub(hn::LoadU(tag, coordinates + i), hn::Set(tag, corner)), hn::Set(tag, scale));
            const auto inside = hn::Min(hn::Max(hn::Add(scaled, hn::Set(tag, positions)), hn::Zero(tag)),
                                        hn::Set(tag, farthest_position));
            return hn::Sub(hn::DemoteTo(ints, inside), constant(positions));
        };
        const auto x = position(points.x, grid.corner.x);
        const auto y = position(points.y, grid.corner.y);
        const auto column = hn::ShiftRight<position_bits>(x);
        const auto row = hn::ShiftRight<position_bits>(y);
        const auto on_grid = hn::And(hn::Gt(hn::Min(x, y), constant(-1)),
                                     hn::And(hn::Lt(column, constant(columns)), hn::Lt(row, constant(rows))));
        const auto cell = hn::Add(hn::Mul(hn::Min(row, constant(rows)), constant(columns)), column);
        hn::StoreU(hn::BitCast(words, hn::IfThenElse(on_grid, cell, constant(columns * rows))), words, cells + i);

        const auto across = hn::And(x, constant(positions - 1));
        const auto up = hn::And(y, constant(positions - 1));
        const auto off_centre = hn::Add(hn::Abs(hn::Sub(across, constant(positions / 2))),
                                        hn::Abs(hn::Sub(up, constant(positions / 2))));
        const auto rank = hn::Min(hn::ShiftRight<dropped_rank_bits>(off_centre), constant(greatest_rank));
        const auto place =
            hn::Or(hn::ShiftLeft<rank_shift>(rank), hn::Or(hn::ShiftLeft<position_bits>(across), up));
        const auto weight =
            points.weight == nullptr
                ? hn::Set(floats, 1)
                : hn::DemoteTo(floats, hn::Mul(hn::LoadU(tag, points.weight + i), hn::Set(tag, weight_scale)));
        const auto weight_bits =
            hn::ShiftLeft<weight_shift>(hn::ShiftRight<dropped_weight_bits>(hn::BitCast(words, weight)));
        hn::StoreU(hn::Or(weight_bits, hn::BitCast(words, place)), words, summaries + i);
    });
}

}  // namespace nimby::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nimby::kernels {

namespace {

/// Highway's own dispatch needs its shared library, which spends milliseconds at every start on timing the clock.
template <class Function>
Function widest(Function baseline, std::type_identity_t<Function> avx2, std::type_identity_t<Function> avx512) {
    const InstructionSet widest_allowed = instruction_set();
    if (widest_allowed >= InstructionSet::avx512 && avx512 != nullptr) return avx512;
    if (widest_allowed >= InstructionSet::avx2 && avx2 != nullptr) return avx2;
    return baseline;
}

}  // namespace

#define NIMBY_WIDEST(kernel) widest(&HWY_STATIC_DISPATCH(kernel), HWY_CHOOSE_AVX2(kernel), HWY_CHOOSE_AVX3(kernel))

Range range_of(std::span<const double> values) {
    return NIMBY_WIDEST(range_of)(values);
}

Least corner_bound(Metric metric, const Columns& points, const Box& box) {
    return NIMBY_WIDEST(corner_bound)(metric, points, box);
}

std::size_t select_near(Metric metric, const Columns& points, const Box& box, double reach,
                        std::uint32_t* selected) {
    return NIMBY_WIDEST(select_near)(metric, points, box, reach, selected);
}

std::size_t select_exposed(Metric metric, const Columns& points, const Box& box, Point rival, double weight,
                           double slack, std::uint32_t* selected) {
    return NIMBY_WIDEST(select_exposed)(metric, points, box, rival, weight, slack, selected);
}

std::size_t select_outside(const Columns& points, std::span<const Point> fence, double margin,
                           std::uint32_t* selected) {
    return NIMBY_WIDEST(select_outside)(points, fence, margin, selected);
}

void summarise(const Columns& points, const Grid& grid, double weight_scale, std::uint32_t* cells,
               std::uint32_t* summaries) {
    NIMBY_WIDEST(summarise)(points, grid, weight_scale, cells, summaries);
}

}  // namespace nimby::kernels
#endif
