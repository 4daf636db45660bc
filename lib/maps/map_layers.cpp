#include "nimby/lib/maps/map_layers.hpp"

#include "nimby/lib/maps/geojson.hpp"
#include "nimby/lib/maps/xml_census.hpp"
#include "nimby/lib/support/encoding.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/column_names.hpp"
#include "nimby/lib/tables/column_roles.hpp"

namespace nimby::maps {
namespace {

/// The fields that the options could refer to. What is wrong with them is said later, for the layer that counts.
std::vector<bool> wanted_fields(const std::vector<std::string>& fields, const TableOptions& options) {
    ColumnRoles roles;
    try {
        Warnings ignored;
        add_attribute_roles(roles, fields, options, ignored);
    } catch (const InputError&) {
        return std::vector(fields.size(), true);
    }
    std::vector<bool> wanted;
    for (std::size_t k = 0; k < fields.size(); ++k) {
        wanted.push_back(roles.name == k || std::ranges::find(roles.numbers, k) != roles.numbers.end() ||
                         std::ranges::find(roles.texts, k) != roles.texts.end() ||
                         mentions_field(options.where, fields[k]));
    }
    return wanted;
}

std::string guessed_encoding_remark() {
    return "its text is not UTF-8 and was read as Windows-1252; if names look wrong, use --encoding";
}

/// GDAL takes JSON only in UTF-8, so it gets a copy.
std::vector<RawLayer> read_json(const MapFile& file, const VectorRequest& request, const std::string& encoding,
                                Warnings& warnings) {
    const FileContents contents = FileContents::read(file.path);
    std::string guessed;
    FileContents text = contents.decoded({}, &guessed);
    if (!guessed.empty() && !encoding.empty()) text = contents.decoded(encoding);
    if (!guessed.empty() && encoding.empty()) warnings.push_back(guessed_encoding_remark());
    std::optional<Json> json;
    try {
        json = Json::parse(text.view());
    } catch (const InputError& error) {
        heed_stop();
        // GDAL is more lenient than the standard, as about NaN. If it refuses too, its message is the only one.
        warnings.push_back(
            fmt::format("{}; it was read all the same, but a damaged part could have been lost", error.what()));
    }
    if (json) require_sound_geojson(*json);
    const Json* type = json && json->is_object() ? json->find("type") : nullptr;
    const bool is_topology = type != nullptr && type->is_text() && type->text() == "Topology";
    json.reset();
    const ScratchFolder scratch;
    const std::string copy = scratch.file("layer.json");
    write_file(copy, text.view());
    std::vector<RawLayer> layers = read_layers(copy, request);
    for (RawLayer& layer : layers) {
        if (is_topology && layer.crs.empty()) layer.crs = longitude_and_latitude;
    }
    return layers;
}

MapLayers read_shapefile(const MapFile& file, VectorRequest request, const std::string& encoding,
                         Warnings& warnings) {
    const auto has = [&](const char* lower, const char* upper) {
        std::filesystem::path path = file.path;
        std::error_code ignored;
        return std::filesystem::exists(path.replace_extension(lower), ignored) ||
               std::filesystem::exists(path.replace_extension(upper), ignored);
    };
    if (!has(".shx", ".SHX"))
        refuse("its .shx file is missing; a Shapefile is a set of files that must stay together");
    if (!has(".dbf", ".DBF"))
        warnings.emplace_back("its .dbf file is missing, so it has no names, weights or other columns");
    if (std::string probe = "\xFF"; !encoding.empty())
        recode(probe, encoding);  // An unknown name is refused at once.
    request.keeps_bytes = !encoding.empty();
    MapLayers found{read_layers(file.path, request), ""};
    bool was_guessed = false;
    const auto to_utf8 = [&](std::string& text) {
        was_guessed = recode(text, encoding.empty() ? "WINDOWS-1252" : encoding) || was_guessed;
    };
    for (RawLayer& layer : found.layers) {
        std::ranges::for_each(layer.fields, to_utf8);
        for (std::vector<std::string>& column : layer.cells) std::ranges::for_each(column, to_utf8);
        if (layer.fields.empty() && has(".dbf", ".DBF"))
            warnings.emplace_back("its .dbf file has no columns that can be read");
        if (layer.crs.empty())
            found.doubt = fmt::format(
                "its .prj file {}, so its coordinates were taken as they stand; name their system with --crs, "
                "such as EPSG:4326 for degrees",
                has(".prj", ".PRJ") ? "names no system on the Earth" : "is missing");
    }
    if (was_guessed && encoding.empty()) warnings.push_back(guessed_encoding_remark());
    return found;
}

/// An XML file in UTF-8, whatever encoding it declares. GDAL's parsers know few others.
std::string xml_in_utf8(const std::string& path) {
    const FileContents contents = FileContents::read(path);
    const auto declaration_of = [](std::string_view xml) {
        return xml.starts_with("<?xml") ? xml.substr(0, xml.find('>') + 1) : "";
    };
    std::string guessed;
    FileContents text = contents.decoded({}, &guessed);
    std::string declaration(declaration_of(trim(text.view())));
    std::ranges::replace(declaration, '\'', '"');
    const std::vector<std::string> parts =
        split(declaration.substr(std::min(declaration.find("encoding"), declaration.size())), '"');
    if (!guessed.empty() && parts.size() > 2 && lowercase(parts[1]) != "utf-8") text = contents.decoded(parts[1]);
    const std::string_view xml = trim(text.view());
    return R"(<?xml version="1.0" encoding="UTF-8"?>)" + std::string(xml.substr(declaration_of(xml).size()));
}

/// The copy keeps the file's name, after which GDAL may name a layer.
std::vector<RawLayer> read_xml(const std::string& path, const std::string& xml, const VectorRequest& request) {
    const ScratchFolder scratch;
    const std::string copy = scratch.file(std::filesystem::path(path).filename().string());
    write_file(copy, xml);
    return read_layers(copy, request);
}

/// One layer with the features of all, and every field that any has. A point beside the lines or areas of a
/// feature is where its label is drawn.
RawLayer merged(const std::vector<RawLayer>& folders, const TableOptions& options, Warnings& warnings) {
    RawLayer all{.name = "all", .crs = longitude_and_latitude};
    for (const RawLayer& folder : folders) {
        for (const std::string& field : folder.fields) {
            if (folder.features.count > 0 && std::ranges::count(all.fields, field) == 0)
                all.fields.push_back(field);
        }
    }
    all.cells.resize(all.fields.size());
    all.holds_numbers.resize(all.fields.size(), true);
    const ColumnList usual_weights = with_key(all.fields, "weight weights serviceweight serviceweights");
    for (const RawLayer& folder : folders) {
        for (std::uint32_t k = 0; k < folder.features.count; ++k) {
            const auto paths = folder.features.paths_of(k);
            const bool has_label =
                std::ranges::any_of(paths, [](const Features::Path& path) { return path.size > 1; });
            all.features.start();
            for (const Features::Path& path : paths) {
                if (path.size > 1 || !has_label)
                    all.features.add_path(folder.features.vertices_of(path), path.kind);
            }
        }
        for (std::size_t k = 0; k < all.fields.size() && folder.features.count > 0; ++k) {
            const auto own =
                static_cast<std::size_t>(std::ranges::find(folder.fields, all.fields[k]) - folder.fields.begin());
            if (own < folder.fields.size()) {
                all.cells[k].insert(all.cells[k].end(), folder.cells[own].begin(), folder.cells[own].end());
                all.holds_numbers[k] = all.holds_numbers[k] && folder.holds_numbers[own];
                continue;
            }
            const bool is_one =
                options.reads_weights && !options.skips_incomplete && std::ranges::count(usual_weights, k) > 0;
            all.cells[k].resize(all.features.count, is_one ? "1" : "");
            if (is_one)
                warnings.push_back(fmt::format("the folder {} has no field {}, which was taken as 1 there",
                                               in_quotes(folder.name), in_quotes(all.fields[k])));
        }
    }
    return all;
}

std::vector<RawLayer> read_kml(const MapFile& file, const VectorRequest& request, Warnings& warnings) {
    std::vector<std::string> paths{file.path};
    paths.insert(paths.end(), file.linked.begin(), file.linked.end());
    std::vector<RawLayer> folders;
    KmlCensus all;
    for (const std::string& path : paths) {
        const std::string xml = xml_in_utf8(path);
        const KmlCensus census = census_of_kml(xml);
        all.placemarks += census.placemarks;
        all.overlays += census.overlays;
        all.links.insert(all.links.end(), census.links.begin(), census.links.end());
        if (census.placemarks > 0) std::ranges::move(read_xml(path, xml, request), std::back_inserter(folders));
    }
    if (all.placemarks == 0)
        refuse("it has no placemarks{}",
               all.links.empty() ? ""
                                 : ", only links, and nimby reads only local files; save the linked data itself");
    if (all.overlays > 0)
        warnings.push_back(
            fmt::format("{} left out, because a picture is no land", counted(all.overlays, "ground overlay")));
    for (const std::string& link : all.links) {
        if (std::ranges::count(file.followed_links, link) == 0)
            warnings.push_back(fmt::format("its link to {} was not followed", in_quotes(link)));
    }
    std::size_t features = 0;
    for (const RawLayer& folder : folders) features += folder.features.count;
    if (file.layer.empty() && features < all.placemarks)
        warnings.push_back(
            fmt::format("only {} of its {} could be read", features, counted(all.placemarks, "placemark")));
    return folders;
}

}  // namespace

std::string ending_of(const std::string& path) {
    return lowercase(std::filesystem::path(path).extension().string());
}

MapLayers read_map_layers(const MapFile& file, const TableOptions& options, bool as_typed, Warnings& warnings) {
    VectorRequest request{file.layer, as_typed,
                          [&](const auto& fields) { return wanted_fields(fields, options); }};
    const std::string ending = ending_of(file.path);
    const bool has_folders = ending == ".kml" || ending == ".gpx";
    if (has_folders) request.wanted = [](const auto& fields) { return std::vector(fields.size(), true); };
    MapLayers found;
    if (ending == ".shp") {
        found = read_shapefile(file, request, options.encoding, warnings);
    } else if (ending == ".geojson") {
        found.layers = read_json(file, request, options.encoding, warnings);
    } else if (ending == ".gpx") {
        found.layers = read_xml(file.path, xml_in_utf8(file.path), request);
    } else {
        found.layers = ending == ".kml" ? read_kml(file, request, warnings) : read_layers(file.path, request);
    }
    std::vector<std::string> names;
    for (const RawLayer& layer : found.layers) names.push_back(layer.name);
    if (!file.layer.empty() && std::ranges::count(names, file.layer) == 0)
        throw InputError(unknown_name("layer", file.layer, names));
    // GDAL lists the vertices of routes and tracks once more, as layers of points.
    if (ending == ".gpx" && file.layer.empty())
        std::erase_if(found.layers, [](const RawLayer& layer) { return layer.name.ends_with("_points"); });
    if (has_folders) found.layers = {merged(found.layers, options, warnings)};
    return found;
}

}  // namespace nimby::maps
