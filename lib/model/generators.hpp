#pragma once

#include <cstdint>
#include <string>

#include "nimby/lib/geometry/region.hpp"
#include "nimby/lib/model/demand.hpp"
#include "nimby/lib/model/options.hpp"

namespace nimby {

/// Seeded demand points. They use only integer arithmetic and correctly rounded operations on doubles, so a seed
/// gives the same points on every platform.
///
/// - `uniform`: in the thesis's square from (0, 0) to (100, 100), to six decimals.
/// - `clustered`: bell-shaped clusters around uniform centres, in the same square.
/// - `lattice`: the first points of the smallest square integer grid that holds them, row by row.
/// - `dks`: the sequence of Drezner, Kalczynski and Salhi in the unit square. It has no seed, and 5000 points.
/// - `hexagonal`: likewise a lattice of equilateral triangles with sides of 1.
/// - `line`, `diagonal` and `circle`: at random along the square's middle line, its diagonal, or its inner circle.
/// - `streets`: at random along a grid of lines in the square, about a hundred to a block.
/// - `duplicates`: uniform places, each about a hundred times.
/// - `outlier`: uniform in a town 10 km wide in UTM metres, and a last point at (0, 0).
DemandTable generate(std::string_view kind, std::size_t count, std::uint64_t seed = 1,
                     const Settings& settings = {});

const std::vector<std::string>& generator_names();
OptionSpecs generator_options();

/// The square that the points of `kind` are drawn from; their bounding box for the lattices and `outlier`.
RegionDescription generator_region(std::string_view kind);

}  // namespace nimby
