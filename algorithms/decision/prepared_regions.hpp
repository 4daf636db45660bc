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
    /// Its cheapest and its farthest efficient site, where phases 1 and 2 found them for `phase3=thesis`.
    std::vector<RatedSite> extremes;
};

/// All that phase 3 takes over from the first two. A saved dialogue holds it, so it never depends on running them
/// again.
struct DialoguePlan {
    Settings settings;
    std::vector<SearchRegion> regions;
    std::vector<RatedSite> incumbents;  ///< The thesis's LIFV.
    Counters counters;                  ///< Those of `ibsss`. They are not stored.
};

/// Those of `ibsss`, and `rho`, `phase3` and `ask`. The defaults are those of the fast phase 3, which takes
/// `sieve` for the subproblems and random samples.
OptionSpecs dialogue_options(const Registry& registry);

/// The options with these settings. With `phase3=thesis` the defaults are the thesis's: the MIP, the lattice, and
/// asking for α and β. Throws an InputError for a setting that does not fit.
Options checked_dialogue_options(const Registry& registry, const Settings& settings);

/// Runs phases 1 and 2. After an early stop the regions are coarser, but still hold every efficient site.
///
/// Their subproblems know no layers, rules or measures. With those, the regions are instead the squares of side
/// `alpha` that hold a site of `sieve`'s frontier. It throws an InputError if the rules leave no site.
DialoguePlan plan_dialogue(const Registry& registry, const Problem& problem, const Settings& settings = {},
                           const RunSettings& run = {});

/// What the linear models of one dialogue carry from one projection to the next.
struct ModelWork {
    Counters counters;
    std::map<std::size_t, std::shared_ptr<const RelaxationBases>> bases;  ///< By region.
};

/// The regions of a plan, ready for projections.
///
/// The fast phase 3 computes the frontier of each region and of the whole, and a projection is a scan of one. With
/// `phase3=thesis` no frontier is computed, every projection solves a model, and the "frontiers" here hold only
/// the sites known at the start: the incumbents and each region's two extremes.
///
/// While a dialogue still asks for α, its plan has no regions, and nothing is computed at all.
class PreparedRegions {
public:
    struct Area {
        SearchRegion region;
        Instance instance;  ///< Near the origin, with the region's part as its region.
        Segments frontier;
        Outcome ideal;
        Outcome nadir;
    };

    /// Throws an InputError for a region with no feasible site, or if the run is stopped.
    PreparedRegions(const Registry& registry, Problem problem, DialoguePlan plan, const RunSettings& run = {});

    [[nodiscard]] const Problem& problem() const { return problem_; }
    /// All outcomes here are those of these axes.
    [[nodiscard]] Axes axes() const { return problem_.axes(); }
    /// With the outline of any buffers as its region.
    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const DialoguePlan& plan() const { return plan_; }
    [[nodiscard]] const std::vector<Area>& areas() const { return areas_; }
    /// The best and the worst of each criterion among those sites of a region that no site anywhere dominates. A
    /// region's own frontier may reach far beyond that. With `phase3=thesis` it is not known, and is the region's
    /// own.
    struct EfficientRange {
        Outcome ideal;
        Outcome nadir;
    };
    /// Nothing if other regions dominate all its sites.
    [[nodiscard]] const std::optional<EfficientRange>& efficient_range(std::size_t area) const {
        return efficient_ranges_.at(area);
    }
    /// Of the instance's whole region.
    [[nodiscard]] const Frontier& frontier() const { return frontier_; }
    [[nodiscard]] const Options& options() const { return options_; }
    /// Whether it has `phase3=thesis`.
    [[nodiscard]] bool follows_thesis() const;
    /// Whether a site is efficient if its projections onto all other regions fail to dominate it. That takes
    /// regions from phases 1 and 2, no importance of zero, exact solves, and the second stage in place of `rho`.
    [[nodiscard]] bool projections_prove(const Importance& importance) const;
    /// Whether the approximate procedure applies.
    [[nodiscard]] bool has_relaxation() const;

    /// The ASP in one region.
    [[nodiscard]] RatedSite project(std::size_t area, const Outcome& reference, const Importance& importance,
                                    ModelWork* work = nullptr) const;
    /// Its relaxation at `reference` + p · `direction`, for p = 0, ..., `steps`. With `work`, it starts from the
    /// basis of that region's last relaxation.
    [[nodiscard]] std::vector<RatedSite> relax(std::size_t area, const Outcome& reference,
                                               const Importance& importance, Outcome direction = {}, int steps = 0,
                                               ModelWork* work = nullptr) const;

private:
    [[nodiscard]] bool is_linear() const;
    void find_frontiers(const RunControl& control);
    void find_extremes_by_models(const RunControl& control);
    [[nodiscard]] Patch patch_of(const SearchRegion& region, const Patch& whole) const;
    void find_general_frontiers(const RunControl& control);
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
    std::vector<std::optional<EfficientRange>> efficient_ranges_;
    Frontier frontier_;
};

/// Another name for PreparedRegions.
using Landscape = PreparedRegions;

}  // namespace nimby
