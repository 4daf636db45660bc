#pragma once

#include <memory>
#include <optional>

#include "nimby/lib/model/geography.hpp"
#include "nimby/lib/tables/point_source.hpp"

/// The steps that bring points and features from their coordinate systems onto one local plane: first into
/// degrees, then the choice of the plane, then onto it. Each throws an InputError that says what is probably wrong
/// if a coordinate is impossible.
namespace nimby::maps {

inline bool is_on_globe(Point degrees) {
    return std::abs(degrees.x) <= 360 && std::abs(degrees.y) <= 90;
}

/// The system that features are really in: the one that their file names, or else the `usual` one.
std::string system_of(const Features& features, const std::string& named, const std::string& usual);

/// Each vertex on its own.
void convert_vertices(std::vector<Point>& vertices, const std::string& crs);

/// Enough places on the features to choose a plane by. `centre` is roughly where that will be, if it is known.
std::vector<Point> outline_in_degrees(Features features, const std::string& crs, std::optional<Point> centre);

/// The features on the plane as the release that wrote format 1 brought them there; see `with_plain_projection`.
Features plainly_projected(Features features, const std::string& crs, const Geography& plane);
std::vector<Point> in_degrees(const PointSource& points);

/// The middle of some places, and their greatest angle from it in degrees, roughly.
Point centre_of(const std::vector<Point>& places);
double radius_of(const std::vector<Point>& places);

/// The centre for the plane: that of the region's vertices, or without any that of the places. It also throws if
/// the region is far from every place.
Point centre_for(const std::vector<Point>& region, const std::vector<Point>& places, Warnings& warnings);

/// Throws the InputError for data that no plane can hold. `what` starts its sentence.
[[noreturn]] void refuse_as_too_wide(std::string_view what);

/// The angle at the Earth's centre, in degrees, from the origin of a plane to one of its places.
double angle_from_origin(Point place);

/// From degrees onto the plane.
void project(std::span<Point> places, const Geography& plane);

/// A box in the system `crs` that holds an area of the plane. Nothing where no box is sure to: for a whole
/// continent, near a pole, or across the 180th meridian.
std::optional<Box> window_in(const std::string& crs, const Geography& plane, const Box& area);

}  // namespace nimby::maps
