#pragma once

#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/algorithms/framework/registry.hpp"

namespace nimby {

/// A region to search in phase 3.
struct SearchRegion {
    std::string name;
    std::vector<Box> boxes;
    /// By default its ideal L and its nadir W.
    std::optional<Outcome> scale;
};

/// All that phase 3 takes over from the first two. A saved dialogue holds it, so it never depends on running them
/// again.
struct DialoguePlan {
    Settings settings;
    std::vector<SearchRegion> regions;
    std::vector<RatedSite> incumbents;  ///< The thesis's LIFV.
};

/// Those of `ibsss`, with `sieve` for the subproblems by default, and `rho`.
OptionSpecs dialogue_options(const Registry& registry);

/// Runs phases 1 and 2. After an early stop the regions are coarser, but still hold every efficient site.
DialoguePlan plan_dialogue(const Registry& registry, const Instance& instance, const Settings& settings = {},
                           const RunSettings& run = {});

/// The regions of a plan with their frontiers, ready for projections.
class Landscape {
public:
    struct Area {
        SearchRegion region;
        Instance instance;  ///< Near the origin, with the region's part as its region.
        Segments frontier;
        Outcome ideal;
        Outcome nadir;
    };

    /// Throws an InputError for a region with no feasible site, or if the run is stopped.
    Landscape(const Registry& registry, Instance instance, DialoguePlan plan, const RunSettings& run = {});

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const DialoguePlan& plan() const { return plan_; }
    [[nodiscard]] const std::vector<Area>& areas() const { return areas_; }
    /// Of the instance's whole region.
    [[nodiscard]] const Frontier& frontier() const { return frontier_; }
    /// Whether the approximate procedure applies.
    [[nodiscard]] bool has_relaxation() const;

    /// The ASP in one region.
    [[nodiscard]] RatedSite project(std::size_t area, const Outcome& reference,
                                    const Importance& importance) const;
    /// Its relaxation at `reference` + p · `direction`, for p = 0, ..., `steps`.
    [[nodiscard]] std::vector<RatedSite> relax(std::size_t area, const Outcome& reference,
                                               const Importance& importance, Outcome direction = {},
                                               int steps = 0) const;

private:
    [[nodiscard]] Aspiration aspiration_in(std::size_t area, const Outcome& reference,
                                           const Importance& importance) const;
    [[nodiscard]] RatedSite accepted(const Projection& projection) const;

    Instance instance_;
    DialoguePlan plan_;
    Options options_;
    ModelSettings settings_;
    RunSettings run_;
    Point origin_;
    std::vector<Area> areas_;
    Frontier frontier_;
};

}  // namespace nimby
