#pragma once

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/map_file.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"

/// Reading whatever a user may name as the input, a layer or an area, in the coordinates that it was written in.
namespace nimby::loading {

bool is_file(const std::string& path);

/// The path with a layer's name after it, if that file exists in the folder; otherwise the text unchanged.
std::string beside(const std::filesystem::path& folder, const std::string& name);

/// A file, standard input ("-"), a built-in dataset, or WKT.
FileContents open_input(const std::string& input);

struct SourceRequest {
    TableOptions table;
    /// A raster without a list of values is a population if this is set, and otherwise a mask.
    bool is_demand = true;
    /// Where a raster's areas matter.
    maps::Window window;
    /// The encoding was named for the input, so it holds for this file only if that is not UTF-8.
    bool inherits_encoding = false;
};

struct Source {
    InstanceFile file;
    /// False if the window left out a part.
    bool is_whole = true;
    bool is_raster = false;
};

/// Reads a table, a map file, a raster, a TSPLIB file, WKT, JSON records or an instance file, packed or not.
Source read_source(const maps::MapFile& name, const FileContents& contents, const SourceRequest& request,
                   Warnings& warnings);

/// The same for the source of a layer, which may also be a box or inequalities.
Source read_layer_source(const std::string& argument, const SourceRequest& request, bool is_on_globe,
                         Warnings& warnings);

/// One feature for each row, be it a point or a shape. It takes the shapes out of the source.
Features take_features(PointSource& source);

/// The source with these features as its rows.
PointSource source_of(Features features, std::string crs);

/// The value of `--region` or `--forbid`.
struct GivenArea {
    /// What was given as text, with its typed digits.
    std::optional<RegionDescription> typed;
    /// What came from any other file.
    maps::MapFeatures read;
    /// For messages: its file, or the start of its text.
    std::string label{};
    bool is_raster = false;

    [[nodiscard]] RegionDescription description() const {
        return typed ? *typed : RegionDescription::of(read.features.shape());
    }
    /// Throws an InputError for `bbox` and `hull`.
    [[nodiscard]] Shape shape() const;
    [[nodiscard]] Features features() const { return typed ? Features::of_parts(shape()) : read.features; }
    /// False for `bbox` and `hull`.
    [[nodiscard]] bool is_drawn() const { return !typed || typed->kind >= RegionDescription::Kind::shape; }
    /// One of `features`, for a message.
    [[nodiscard]] std::string describe(std::uint32_t feature) const;
};

struct AreaRequest {
    /// Whether text without a system of its own is in degrees.
    bool is_on_globe = false;
    /// The lines and points of a map file that has areas are then left out, with a warning that ends in this
    /// advice.
    std::optional<std::string> without_lines;
    /// See VectorRequest.
    bool as_typed = false;
    /// Whether the user has named a coordinate system for all that lacks one.
    bool has_usual_crs = false;
    /// The options for the input, of which those about spelling hold for any file.
    const TableOptions* input = nullptr;
};

GivenArea read_area(const std::string& argument, const AreaRequest& request, Warnings& warnings);

/// "feature 7", with its name if it has one. Either list may be empty.
std::string describe_feature(std::uint32_t feature, const std::vector<std::uint32_t>& positions,
                             const std::vector<std::string>& names);

}  // namespace nimby::loading
