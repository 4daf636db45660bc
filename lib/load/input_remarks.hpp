#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/tables/point_source.hpp"

/// Warnings about a problem that was loaded as it was given, and is probably not what was meant.
namespace nimby::loading {

/// About points without protection, a large map, and parts that are far from each other.
void add_remarks(const Problem& problem, Warnings& warnings);

/// Whether points of a plain plane are probably longitude and latitude: they lie within those ranges, well away
/// from (0, 0) for their spread, and are given to hundredths or finer.
bool look_like_degrees(const Instance& instance);

}  // namespace nimby::loading
