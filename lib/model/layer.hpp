#pragma once

#include <memory>
#include <string>

#include "nimby/lib/geometry/segment_tree.hpp"

namespace nimby {

/// Named, weighted points, lines and areas, with an index. It never changes, and copies share their data.
class Layer {
public:
    enum class Role : std::uint8_t {
        restriction,  ///< Only rules refer to it.
        avoid,        ///< Its features count in L.
        demand,       ///< They count in L, and their centroids are served.
    };

    /// All but the name and the features may be left as they are. Each list is empty or has one entry a feature.
    struct Contents {
        std::string name;
        Features features;
        Role role = Role::restriction;
        /// w in L = min w·d. A feature of infinite weight does not count in L.
        std::vector<double> weights;
        std::vector<std::string> names;
        /// Each feature's position in its file, from 0, where some were left out.
        std::vector<std::uint32_t> positions;
        /// Features that are farther than this from the region may have been left out, as they cannot matter.
        double horizon = infinity;
    };

    /// Builds the index, in linear time. Throws an InputError for a list of the wrong length or a bad weight.
    explicit Layer(Contents contents);

    [[nodiscard]] const std::string& name() const { return data_->contents.name; }
    [[nodiscard]] Role role() const { return data_->contents.role; }
    [[nodiscard]] bool counts_in_distance() const { return role() != Role::restriction; }
    [[nodiscard]] double horizon() const { return data_->contents.horizon; }

    [[nodiscard]] std::size_t size() const { return features().count; }
    [[nodiscard]] const Features& features() const { return tree().features(); }
    [[nodiscard]] const SegmentTree& tree() const { return data_->tree; }

    [[nodiscard]] const std::vector<double>& weights() const { return data_->contents.weights; }
    [[nodiscard]] const std::vector<std::string>& names() const { return data_->contents.names; }
    [[nodiscard]] const std::vector<std::uint32_t>& positions() const { return data_->contents.positions; }

    [[nodiscard]] double weight(std::size_t feature) const { return weights().empty() ? 1 : weights()[feature]; }
    [[nodiscard]] std::size_t position(std::size_t feature) const {
        return positions().empty() ? feature : positions()[feature];
    }
    /// The feature's name, or "feature 7" for the seventh of its file if it has none.
    [[nodiscard]] std::string name_of(std::size_t feature) const;

private:
    struct Data {
        SegmentTree tree;
        Contents contents;  ///< Without the features, which the tree holds.
    };

    std::shared_ptr<const Data> data_;
};

std::string_view name_of(Layer::Role role);

}  // namespace nimby
