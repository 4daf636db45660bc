#include "nimby/lib/model/layer.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

Layer::Layer(Contents contents) {
    const Features& features = contents.features;
    in_context("layer " + in_quotes(contents.name), [&] {
        for (const std::size_t size :
             {contents.weights.size(), contents.names.size(), contents.positions.size()}) {
            if (size != 0 && size != features.count)
                refuse("it has {} but a list of {}", counted(features.count, "feature"), size);
        }
        std::uint32_t next = 0;
        for (const Features::Path& path : features.paths) next += path.feature == next ? 1 : 0;
        if (next < features.count) refuse("feature {} has no location", next + 1);
        const auto bad = std::ranges::find_if_not(contents.weights, [](double weight) { return weight > 0; });
        if (bad != contents.weights.end())
            refuse("feature {}: its weight is {}, but must be above zero", bad - contents.weights.begin() + 1,
                   *bad);
    });
    SegmentTree tree(std::exchange(contents.features, {}));
    data_ = std::make_shared<const Data>(Data{std::move(tree), std::move(contents)});
}

std::string Layer::name_of(std::size_t feature) const {
    if (!names().empty() && !names()[feature].empty()) return names()[feature];
    return fmt::format("{} {}", features().are_points() ? "point" : "feature", position(feature) + 1);
}

std::string_view name_of(Layer::Role role) {
    constexpr std::array names{"restriction", "avoid", "demand"};
    return names.at(static_cast<std::size_t>(role));
}

}  // namespace nimby
