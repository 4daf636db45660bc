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
///
/// Their subproblems know no layers or rules. With those, the regions are instead the squares of side `alpha` that
/// hold a site of `sieve`'s frontier. It throws an InputError if the rules leave no site.
DialoguePlan plan_dialogue(const Registry& registry, const Problem& problem, const Settings& settings = {},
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
    Landscape(const Registry& registry, Problem problem, DialoguePlan plan, const RunSettings& run = {});

    [[nodiscard]] const Problem& problem() const { return problem_; }
    /// With the outline of any buffers as its region.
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
    [[nodiscard]] bool is_linear() const;
    void survey_instance(const RunControl& control);
    void survey_layers(const RunControl& control);
    [[nodiscard]] Aspiration aspiration_in(std::size_t area, const Outcome& reference,
                                           const Importance& importance) const;
    [[nodiscard]] RatedSite accepted(const Projection& projection) const;

    Problem problem_;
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
