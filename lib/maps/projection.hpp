#pragma once

#include <memory>
#include <span>
#include <string>

#include "nimby/lib/model/geography.hpp"

/// Coordinate systems, through PROJ. It is loaded on first use, with its network access switched off. Each
/// function throws an InputError if nimby was built without it.
namespace nimby::maps {

/// Lambert's azimuthal equal-area plane around a longitude and latitude, in kilometres, with north up there.
std::shared_ptr<const Geography> local_plane(Point centre);

/// Turns coordinates of the system `crs` into longitude and latitude on WGS 84. One that it cannot turn becomes
/// infinite.
void convert_to_degrees(const std::string& crs, std::span<Point> points);

/// The inverse.
void convert_from_degrees(const std::string& crs, std::span<Point> points);

/// Whether the system's coordinates are angles.
bool is_in_degrees(const std::string& crs);

}  // namespace nimby::maps
