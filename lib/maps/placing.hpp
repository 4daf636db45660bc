#pragma once

#include <memory>
#include <optional>

#include "nimby/lib/model/geography.hpp"
#include "nimby/lib/tables/point_source.hpp"

/// The steps that bring points and features from their coordinate systems onto one local plane: first into
/// degrees, then the choice of the plane, then onto it. Each throws an InputError that says what is probably wrong
/// if a coordinate is impossible.
namespace nimby::maps {

/// The system that features are really in: the one that their file names, or else the `usual` one.
std::string system_of(const Features& features, const std::string& named, const std::string& usual);

/// An edge that was straight in degrees gets more vertices if it is long.
Features in_degrees(Features features, const std::string& crs);
std::vector<Point> in_degrees(const PointSource& points);

/// The plane around the region's vertices, or without any around the places. It also throws if the region is far
/// from every place.
std::shared_ptr<const Geography> plane_for(const std::vector<Point>& region, const std::vector<Point>& places,
                                           Warnings& warnings);

/// From degrees onto the plane.
void project(std::span<Point> places, const Geography& plane);

/// A box in the system `crs` that holds an area of the plane. Nothing where no box is sure to: for a whole
/// continent, near a pole, or across the 180th meridian.
std::optional<Box> window_in(const std::string& crs, const Geography& plane, const Box& area);

}  // namespace nimby::maps
