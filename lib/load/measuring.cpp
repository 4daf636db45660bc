#include "nimby/lib/load/measuring.hpp"

#include "nimby/lib/load/sources.hpp"
#include "nimby/lib/maps/raster_values.hpp"
#include "nimby/lib/stored/measures_json.hpp"

namespace nimby {
namespace {

/// A region that ends where the raster does gets no warning, so this share of its size is not looked at.
constexpr double rim_share = 0.01;

Criterion read_criterion(const RasterSpec& spec, const Problem& problem, Warnings& warnings) {
    if (!loading::is_file(spec.path)) refuse("there is no such file");
    const Box& bounds = problem.region().bounds();
    Raster::Contents contents =
        maps::read_raster_values(spec.path, problem.instance().geography(), bounds, warnings);
    contents.source = std::filesystem::path(spec.path).filename().string();
    contents.is_maximised = spec.is_maximised;
    Criterion criterion = raster_criterion(spec.name, std::move(contents));
    if (std::isnan(criterion.raster->best_in(bounds))) refuse("it has no data in the region");
    const auto lacks_data = [&](const ConvexCell& piece) {
        const Point centre = centroid(piece);
        const auto is_gap = [&](Point vertex) {
            return std::isnan(criterion.raster->at(between(vertex, centre, rim_share)));
        };
        const Box box = bounding_box(piece);
        const Box inner{between(box.low, centre, rim_share), between(box.high, centre, rim_share)};
        return is_gap(centre) || std::ranges::any_of(piece, is_gap) ||
               (fills(piece, box) && std::isnan(criterion.raster->worst_in(inner)));
    };
    if (std::ranges::any_of(problem.region().pieces(), lacks_data))
        warnings.emplace_back("it has no data in a part of the region, and no site is taken there");
    return criterion;
}

}  // namespace

RasterSpec RasterSpec::parse(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
        refuse("--raster: {} is not of the form NAME=FILE or NAME=max:FILE", in_quotes(text));
    const std::string_view rest = trim(text.substr(equals + 1));
    const bool has_sense = rest.starts_with("max:") || rest.starts_with("min:");
    return {std::string(trim(text.substr(0, equals))), rest.starts_with("max:"),
            std::string(rest.substr(has_sense ? 4 : 0))};
}

Problem with_facilities(const Problem& problem, std::optional<std::size_t> facilities,
                        std::optional<Length> apart) {
    if (!facilities && !problem.has_siting()) return problem;
    Siting siting{facilities.value_or(problem.siting().count), problem.siting().apart};
    if (apart)
        siting.apart =
            in_context("--apart", [&] { return apart->on_plane(problem.instance().geography() != nullptr); });
    return problem.with_siting(siting);
}

Problem with_loaded_words(const Problem& problem, const MeasureWords& words, const Vocabulary& vocabulary,
                          Warnings& warnings) {
    if (words == MeasureWords()) return problem;
    Measures measures = problem.measures();
    for (const std::string& text : words.raster) {
        const RasterSpec spec = RasterSpec::parse(text);
        const std::string label = "--raster " + printable(spec.path);
        if (vocabulary.criteria->contains(lowercase(spec.name)) || spec.name == "mix" || spec.name == "frontier")
            refuse("{}: the name {} is taken", label, in_quotes(spec.name));
        Warnings own;
        const Criterion criterion = in_context(label, [&] { return read_criterion(spec, problem, own); });
        for (const std::string& warning : own) warnings.push_back(fmt::format("{}: {}", label, warning));
        std::erase_if(measures.rasters, [&](const Criterion& other) { return other.name == spec.name; });
        measures.rasters.push_back(criterion);
        for (Limit& limit : measures.limits)
            limit.criterion = limit.criterion.name == spec.name ? criterion : limit.criterion;
        for (Criterion& paired : measures.pair) paired = paired.name == spec.name ? criterion : paired;
    }
    return with_words(problem.with_measures(std::move(measures)), words, vocabulary);
}

}  // namespace nimby
