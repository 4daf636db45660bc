#include "nimby/lib/load/frame.hpp"

#include <numeric>

#include "nimby/lib/maps/placing.hpp"
#include "nimby/lib/maps/projection.hpp"

namespace nimby::loading {

Frame::Frame(std::string usual_crs, bool is_plain_by_request)
    : usual_crs_(std::move(usual_crs)),
      is_plain_by_request_(is_plain_by_request),
      is_on_globe_(is_map() && maps::is_in_degrees(usual_crs_)) {}

Features Frame::in_degrees(Features features, const std::string& crs) {
    has_flattened_a_map_ = has_flattened_a_map_ || (!is_map() && !is_plain_by_request_ && !crs.empty());
    if (!is_map()) return features;
    const std::string system = maps::system_of(features, crs, usual_crs_);
    return maps::in_degrees(std::move(features), system);
}

Features Frame::from_degrees(Features features) const {
    if (is_map()) maps::project(features.vertices, *plane_);
    return features;
}

std::optional<Box> Frame::window(const std::string& crs, const Box& area) const {
    return is_map() ? maps::window_in(crs.empty() ? usual_crs_ : crs, *plane_, area) : area;
}

std::vector<std::uint32_t> Frame::features_near(const Features& features, const std::string& crs,
                                                const Box& area) const {
    const std::string system = is_map() ? maps::system_of(features, crs, usual_crs_) : "";
    const auto seen = window(system, area);
    const bool wraps = is_map() && maps::is_in_degrees(system);
    std::vector<std::uint32_t> near;
    for (const Features::Path& path : features.paths) {
        if (!near.empty() && near.back() == path.feature) continue;
        Box box = bounding_box(features.vertices_of(path));
        // In degrees, a long edge goes the short way round, and longitudes may run past 180.
        if (wraps && (box.width() > 180 || box.high.x > 180 || box.low.x < -180))
            box.include(Box{{-180, box.low.y}, {180, box.low.y}});
        if (!seen || seen->touches(box)) near.push_back(path.feature);
    }
    return near;
}

}  // namespace nimby::loading
