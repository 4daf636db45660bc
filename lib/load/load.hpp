#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nimby/lib/stored/instance_json.hpp"

namespace nimby {

/// Everything that may be said about an input, in the words of the command line.
struct LoadOptions {
    TableOptions table;
    std::optional<Metric> metric;
    std::string region;               ///< Text for `parse_region`, or a file. Empty keeps the input's own.
    std::vector<std::string> forbid;  ///< Likewise. They add to what the input forbids.
    /// The Euclidean distance to keep from those, in kilometres on a map. They may then be lines or points.
    double buffer = 0;
    /// The coordinate system of points whose file names none, such as EPSG:25832; `none` takes all as a plain
    /// plane.
    std::string crs;
};

/// The character for `point` or `comma`. Throws an InputError for any other word.
char decimal_mark_named(std::string_view name);

struct LoadedInstance {
    Instance instance;
    Warnings warnings;
    double read_seconds = 0;
    /// The time to check the points and to build the region, which counts as solving.
    double setup_seconds = 0;
};

/// Loads a table, a map file, a TSPLIB file, an instance file, standard input ("-") or a built-in dataset.
/// A file in the working folder wins over a dataset of the same name. Throws an InputError that names the input.
LoadedInstance load_instance(const std::string& input, const LoadOptions& options = {});

/// The same for contents that are already in memory.
LoadedInstance parse_instance(std::string contents, const LoadOptions& options = {});

/// The same for points that are already in columns.
LoadedInstance make_instance(InstanceFile file, const LoadOptions& options = {});

struct Dataset {
    std::string name;
    std::string source;
    std::string_view contents;
};

/// The instances that are built into the program.
std::vector<Dataset> datasets();

}  // namespace nimby
