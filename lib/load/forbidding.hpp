#pragma once

#include "nimby/lib/load/frame.hpp"
#include "nimby/lib/load/load.hpp"

namespace nimby::loading {

/// The areas of `--forbid`, each with its `--buffer`. A few are cut out of the region as polygons, which every
/// method takes and exact answers need. Many become rules, because overlaying their polygons takes quadratic time.
/// Copies share the areas, so one can be kept to ask for their polygons later.
class Forbidden {
public:
    /// Reads them. Throws an InputError for a line or a point without a buffer.
    Forbidden(const LoadOptions& options, const Frame& frame, Warnings& warnings);

    [[nodiscard]] bool is_empty() const { return areas_->empty(); }
    /// Whether they are few enough to be polygons.
    [[nodiscard]] bool are_few() const { return load_ <= 1; }
    [[nodiscard]] double greatest_buffer() const;

    /// On the plane, with their buffers. `region` holds the region.
    [[nodiscard]] Shape polygons(const Box& region, Frame& frame, Warnings& warnings) const;
    /// See `Problem::with_plain_projection`.
    [[nodiscard]] Shape plainly_projected(const Frame& frame) const;

    /// Appends a layer and a rule for each option, with the features that can matter to the region.
    void add_as_rules(const Box& region, Frame& frame, std::vector<Layer>& layers, std::vector<Rule>& rules,
                      Warnings& warnings) const;

private:
    struct Area {
        std::string name;
        GivenArea given;
        double buffer = 0;
    };

    std::shared_ptr<const std::vector<Area>> areas_;
    bool repairs_;
    /// Their vertices, as a share of those that count as few.
    double load_ = 0;
};

}  // namespace nimby::loading
