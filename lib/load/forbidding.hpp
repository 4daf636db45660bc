#pragma once

#include "nimby/lib/load/frame.hpp"
#include "nimby/lib/load/load.hpp"

namespace nimby::loading {

/// The areas of `--forbid` with their `--buffer`. A few are cut out of the region as polygons, which every method
/// takes and exact answers need. Many become rules, because overlaying their polygons takes quadratic time.
class Forbidden {
public:
    /// Reads them. Throws an InputError for a line or a point without a buffer.
    Forbidden(const LoadOptions& options, const Frame& frame, Warnings& warnings);

    [[nodiscard]] bool is_empty() const { return areas_->empty(); }
    /// Whether they are few enough to be polygons.
    [[nodiscard]] bool are_few() const;
    [[nodiscard]] double buffer() const { return buffer_; }

    /// On the plane, with their buffers. Copies share the areas, so one can be kept to ask this later.
    [[nodiscard]] Shape polygons(Frame& frame) const;

    /// Appends a layer and a rule for each option, with the features that can matter to the region.
    void add_as_rules(const Box& region, Frame& frame, std::vector<Layer>& layers, std::vector<Rule>& rules) const;

private:
    struct Area {
        std::string name;
        GivenArea given;
    };

    std::shared_ptr<const std::vector<Area>> areas_;
    double buffer_;
    std::size_t vertices_ = 0;
};

}  // namespace nimby::loading
