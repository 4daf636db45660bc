#pragma once

#include "nimby/lib/model/raster.hpp"
#include "nimby/lib/text/json.hpp"
#include "nimby/lib/text/measure_words.hpp"

namespace nimby {

/// The keys that `write_measures` may set, besides `metric`.
std::vector<std::string> measure_keys();

/// Sets `metric`, and those of `service_metric`, `wind`, `decay`, `criteria`, `require` and `rasters` that the
/// problem has. A raster has its name and its source, and with `is_whole` its cells too.
void write_measures(Json& json, const Problem& problem, bool is_whole);

/// Reads all that but the rasters. The metric is set only if it is none of the three.
MeasureWords read_measure_words(const Json& json);
/// The keys `facilities` and `apart`, which `write_measures` writes too.
std::optional<Siting> read_siting(const Json& json);
/// The rasters that are stored whole.
std::vector<Criterion> read_rasters(const Json& json);

/// Throws an InputError for a name that options could not spell.
Criterion raster_criterion(std::string name, Raster::Contents contents);

}  // namespace nimby
