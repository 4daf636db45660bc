#pragma once

#include <functional>

#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/models/site_model.hpp"
#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// (Biobjective-l1) over the convex pieces of an `l1` or `linf` instance, to be given one objective at a time.
class BiobjectiveMip {
public:
    /// Gives a piece's model its objective, to be minimised, and any further rows and columns. Its unit must be
    /// the same for all pieces.
    using Goal = std::function<void(SiteModel&)>;

    BiobjectiveMip(Instance instance, ModelSettings settings, const RunControl& control);

    /// The best site, with L and W as evaluated there. Nothing if there is none, or the run ended before it found
    /// one.
    std::optional<RatedSite> minimise(const Goal& goal);

    /// The least W among the sites whose L is at least `level`, and of those the greatest L.
    std::optional<RatedSite> cheapest_from(double level);

    /// The cheapest and the farthest efficient site, given the greatest L. Nothing if a solve was stopped or
    /// failed.
    std::optional<std::array<RatedSite, 2>> extremes(double greatest_level);

    /// `optimal` until a solve ends otherwise.
    [[nodiscard]] Status status() const { return control_.status_or(status_); }

    Counters counters;

private:
    Instance instance_;
    RectilinearProblem problem_;
    ModelSettings settings_;
    RunControl control_;
    Status status_ = Status::optimal;
};

}  // namespace nimby
