#pragma once

#include "nimby/lib/text/json.hpp"

namespace nimby::maps {

/// Whether the value is a GeoJSON or TopoJSON object, or a list of GeoJSON features.
bool is_geojson(const Json& json);

/// GDAL passes over a damaged geometry, or a damaged part of one, without a word, and drops the attributes of a
/// feature with a misspelt type. This throws an InputError that names the feature instead.
void require_sound_geojson(const Json& json);

}  // namespace nimby::maps
