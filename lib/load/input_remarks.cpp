#include "nimby/lib/load/input_remarks.hpp"

#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::loading {

void add_remarks(const Problem& problem, Warnings& warnings) {
    const Instance& instance = problem.instance();
    if (const std::size_t zeros = instance.size() - instance.protected_columns().size; zeros > 0)
        warnings.push_back(fmt::format("{} with protection 0: the facility may stand next to such a point",
                                       counted(zeros, "row")));
    if (const double distortion = instance.distortion(); distortion > tolerable_distortion)
        warnings.push_back(fmt::format(
            "the region is so large that its projection distorts distances by up to {:.1f}%", 100 * distortion));
    const Box& region = instance.region().bounds();
    const auto is_far = [&](const Box& other) {
        return nearest_distance(Metric::linf, region, other) >
               5 * std::max(region.longer_side(), other.longer_side());
    };
    const char* advice = "x and y may be swapped, or the two may be in different coordinate systems";
    if (instance.geography() == nullptr && instance.size() > 1 && is_far(instance.point_bounds()))
        warnings.push_back(fmt::format("the region is far from every point; {}", advice));
    for (const Layer& layer : problem.layers()) {
        if (layer.role() == Layer::Role::avoid && problem.globe() == nullptr && is_far(layer.tree().bounds()))
            warnings.push_back(
                fmt::format("the region is far from all of the layer {}; {}", in_quotes(layer.name()), advice));
    }
}

bool look_like_degrees(const Instance& instance) {
    constexpr double widest_continent = 70;
    constexpr std::size_t sampled_points = 100;
    const Box& bounds = instance.point_bounds();
    if (instance.size() < 2 || !Box{{-180, -90}, {180, 90}}.contains(bounds) ||
        bounds.longer_side() > widest_continent ||
        distance(Metric::linf, bounds.clamp({}), Point{}) < std::max(0.75 * bounds.longer_side(), 2.0))
        return false;
    constexpr double decimal_rounding = 1e-9;
    const auto is_fine = [](double value) { return std::abs(std::remainder(value, 0.1)) > decimal_rounding; };
    for (std::size_t i = 0; i < std::min(instance.size(), sampled_points); ++i) {
        if (is_fine(instance.location(i).x) || is_fine(instance.location(i).y)) return true;
    }
    return false;
}

}  // namespace nimby::loading
