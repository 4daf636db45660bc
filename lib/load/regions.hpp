#pragma once

#include "nimby/lib/load/frame.hpp"
#include "nimby/lib/load/load.hpp"

namespace nimby::loading {

/// The values of `--region`, or else the input's own region. The site lies in all of them.
class Regions {
public:
    /// Reads them. `own` is the input's region, which may be on a map's plane already.
    Regions(const LoadOptions& options, RegionDescription own, bool is_own_placed, const Frame& frame,
            Warnings& warnings);

    [[nodiscard]] bool are_given() const { return are_given_; }
    /// Whether any is more than `bbox` or `hull`.
    [[nodiscard]] bool are_drawn() const;
    /// The first coordinate system that one of them names.
    [[nodiscard]] std::string crs() const;

    /// Places on the smallest drawn one, to choose a map's plane by. That one then comes first.
    [[nodiscard]] std::vector<Point> outline(const Frame& frame, std::optional<Point> centre);

    /// Brings the drawn ones onto the plane, and returns a box around the first, if there is one.
    std::optional<Box> place(Frame& frame, Warnings& warnings);

    /// What they have in common. `extent` gives the shape of `bbox` or `hull`, which a single one has no need of.
    [[nodiscard]] RegionDescription take_common(const std::function<Shape(RegionDescription::Kind)>& extent,
                                                Warnings& warnings);

    /// The single region, where it was drawn and projected; see `Problem::with_plain_projection`.
    [[nodiscard]] std::shared_ptr<const GivenArea> only_projected() const;

private:
    const LoadOptions* options_;
    bool are_given_;
    bool is_placed_already_;
    std::vector<std::shared_ptr<const GivenArea>> areas_;
    std::vector<RegionDescription> placed_;
};

/// Throws an InputError if a place is more than a quarter of the way round the globe from a map's centre. There
/// its plane stretches distances by 41%, and a box around such places has corners that are not on the Earth.
void require_one_hemisphere(std::span<const Point> places);

}  // namespace nimby::loading
