#include "nimby/lib/load/forbidding.hpp"

#include "nimby/lib/geometry/buffer.hpp"
#include "nimby/lib/load/layer_set.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/text/length.hpp"

namespace nimby::loading {
namespace {

/// Up to these numbers of vertices the exact overlay takes a fraction of a second. Each buffered vertex becomes up
/// to 64, and buffers overlap each other.
constexpr std::size_t few_buffered_vertices = 100;
constexpr std::size_t few_plain_vertices = 10'000;

}  // namespace

Forbidden::Forbidden(const LoadOptions& options, const Frame& frame, Warnings& warnings)
    : buffer_(options.buffer) {
    if (!(buffer_ >= 0 && buffer_ <= limits::coordinate)) refuse("--buffer must be a distance of zero or more");
    if (buffer_ > 0 && options.forbid.empty())
        refuse("--buffer is the distance to keep from the areas of --forbid, and there are none");
    in_context("--buffer", [&] { return Length{buffer_, options.buffer_has_unit}.on_plane(frame.is_map()); });
    std::vector<Area> areas;
    for (const std::string& argument : options.forbid) {
        in_context("--forbid", [&] {
            areas.push_back({default_layer_name(argument),
                             read_area(argument, frame.is_on_globe(), buffer_ == 0, !frame.is_map(), warnings)});
            const GivenArea& given = areas.back().given;
            const Features typed = given.typed ? given.features() : Features();
            const Features& features = given.typed ? typed : given.read.features;
            vertices_ += features.vertices.size();
            if (buffer_ == 0 &&
                std::ranges::count(features.paths, Features::Kind::line, &Features::Path::kind) > 0)
                refuse("a forbidden line or point has no area; give the distance to keep from it with --buffer");
        });
    }
    areas_ = std::make_shared<const std::vector<Area>>(std::move(areas));
}

bool Forbidden::are_few() const {
    return vertices_ <= (buffer_ > 0 ? few_buffered_vertices : few_plain_vertices);
}

Shape Forbidden::polygons(Frame& frame) const {
    Shape all;
    for (const auto& [name, given] : *areas_) {
        const Shape shape = given.typed && !frame.is_map()
                                ? given.shape()
                                : frame.placed(given.features(), given.read.crs).shape();
        all.append(buffer_ > 0 ? buffered(shape, buffer_) : shape);
    }
    return all;
}

void Forbidden::add_as_rules(const Box& region, Frame& frame, std::vector<Layer>& layers,
                             std::vector<Rule>& rules) const {
    const double horizon = horizon_for(region, buffer_);
    for (const auto& [name, given] : *areas_) {
        in_context("--forbid: " + name, [&, &area = given, &title = name] {
            const Features all = area.features();
            Layer::Contents contents{.name = title,
                                     .positions = frame.features_near(all, area.read.crs, region.grown(horizon))};
            contents.features = frame.placed(all.only(contents.positions), area.read.crs);
            if (contents.features.count < all.count) contents.horizon = horizon;
            rules.push_back({Rule::Kind::buffer, layers.size(), {buffer_}});
            layers.emplace_back(std::move(contents));
        });
    }
}

}  // namespace nimby::loading
