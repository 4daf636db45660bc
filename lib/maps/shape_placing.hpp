#pragma once

#include <functional>
#include <optional>

#include "nimby/lib/model/geography.hpp"
#include "nimby/lib/tables/point_source.hpp"

/// Bringing lines and areas onto a problem's plane so that they keep their shape.
///
/// An edge is straight in the coordinates that it was written in, so a long one is divided there. What cannot
/// matter is cut off in degrees, because the plane turns a ring round the far side of the globe inside out.
/// Whether a ring crosses itself is judged in its own coordinates, and only where it matters.
namespace nimby::maps {

/// Where features matter, as boxes on the plane, and what is needed of them.
struct Concern {
    /// A ring that crosses itself here is an error. Nothing stands for everywhere.
    std::optional<Box> judged;
    /// What lies outside may be left out. Without it every feature stays, but not its parts on the far side.
    std::optional<Box> kept;
    /// Mend such rings, with a warning, instead.
    bool repairs = false;
    /// Whether the polygons must be valid on the plane too, where projecting can make a thin spur cross.
    bool needs_valid_polygons = false;
    /// Whether the polygons are valid by the way that they were made.
    bool trusts_polygons = false;
};

struct PlacedFeatures {
    Features features;
    /// The number that each had among those given.
    std::vector<std::uint32_t> numbers;
    bool is_whole = true;
    std::size_t repaired = 0;
};

/// With a null `plane` the coordinates stay as they are, and nothing is left out. `describe` names a feature in
/// the InputError for a bad ring.
PlacedFeatures place_shapes(const Features& features, const std::string& crs, const Geography* plane,
                            const Concern& concern, const std::function<std::string(std::uint32_t)>& describe,
                            Warnings& warnings);

}  // namespace nimby::maps
