#pragma once

#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby {

struct ProjectRequest {
    /// The problem's two criteria, in their natural signs.
    Outcome reference;
    Importance importance;
    /// By default the ideal L and the nadir W of the region.
    std::optional<Outcome> scale;
    std::optional<double> rho;
    /// `sieve`, `mip` or `relaxed`.
    std::string method = "sieve";
    Settings settings;
    RunSettings run;
};

/// Its outcomes are those of the problem's Axes.
struct ProjectResult : Projection {
    Aspiration aspiration;  ///< With the scale that was used.
    std::string method;
    double seconds = 0;
    /// For the status `infeasible`: the numbers of some rules that together leave no site.
    std::vector<std::size_t> clash;

    /// Under rules there may be none, or none yet when the run is stopped.
    [[nodiscard]] bool has_site() const { return !std::isnan(site.location.x); }
};

/// The efficient site that deviates least from a reference point. Throws an InputError for a request that makes no
/// sense or a method that does not apply.
ProjectResult project(const Registry& registry, const Problem& problem, const ProjectRequest& request);

/// The result of `nimby project --json`.
Json to_json(const ProjectResult& result, const Problem& problem, double read_seconds = 0);

}  // namespace nimby
