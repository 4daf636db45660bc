#pragma once

#include "nimby/lib/load/layer_set.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/load/regions.hpp"
#include "nimby/lib/model/spaces.hpp"

namespace nimby::loading {

/// The first half of loading: it reads the input, the layers that count in L and the region, settles their
/// coordinate systems, and brings them all onto one plane. assembly.cpp goes on from there and makes the problem.
class PlacedInput {
protected:
    PlacedInput(std::optional<InstanceFile> input, const LoadOptions& options);

    /// See `MeasureWords::metric`.
    [[nodiscard]] const std::string& metric_word() const;
    [[nodiscard]] bool is_geodesic() const { return metric_word() == geodesic_metric; }

    /// The layers that are read whole and came as rows, the demand first.
    std::vector<LayerDraft*> rows_that_count();

    /// Reads the region and the layers that count, and settles which system holds for what names none: that of
    /// --crs, of the first demand, or without any that of the first avoided layer or the region that has one.
    Frame read_what_counts();

    /// Brings the layers that count onto the plane, and returns the region there.
    RegionDescription place(Frame& frame, bool is_classic);

    [[nodiscard]] Box bounds_of(const RegionDescription& region);

    const LoadOptions* options_;
    bool has_input_;
    InstanceFile file_;
    LayerSet layers_;
    std::optional<Regions> regions_;
    bool was_plane_doubted_ = false;
    Warnings warnings_;

private:
    LayerDraft* input_draft();

    [[nodiscard]] bool is_on_plane(const LayerDraft& draft) const;

    /// Chooses a map's plane. It leaves the points of the layers that count in degrees, as vertices.
    void choose_plane(Frame& frame);

    /// Leaves the features on the plane, and in the table the points that stand for them in W. Plain points stay
    /// in their table, which may be millions long.
    void finish_placing(LayerDraft& draft, Frame& frame, const std::optional<Box>& focus, bool is_classic);

    /// The box or the hull of the demand, or without any of the avoided layers. A region that nobody has asked for
    /// holds the candidates and the network too.
    [[nodiscard]] Shape extent_of_features(RegionDescription::Kind kind);
};

}  // namespace nimby::loading
