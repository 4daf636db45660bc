#pragma once

#include <optional>

#include "nimby/algorithms/framework/registry.hpp"

namespace nimby {

/// An instance on whose whole region a bound is wrong.
struct Counterexample {
    Instance instance;
    double bound = 0;
    Candidate optimum;
};

struct Audit {
    Status status = Status::optimal;  ///< Another if it stopped before all trials were made.
    std::size_t trials = 0;
    /// Of |bound - optimum| over the larger of the two, among the trials where the bound said anything.
    double mean_gap = 0;
    std::size_t tight = 0;
    std::size_t silent = 0;
    std::optional<Counterexample> counterexample;
};

struct AuditRequest {
    std::size_t trials = 3000;
    /// Empty stands for all that the bound applies to.
    std::vector<Metric> metrics;
    Settings settings;
    RunSettings run;
};

/// Tries a bound on seeded boxes, half of them degenerate, against the true optimum. It stops at the first failure
/// and shrinks that to few points with round numbers. Passing is evidence, and no proof.
Audit audit(const Bound& bound, const AuditRequest& request = {});

/// Tries a criterion in the same way, with this decay. On seeded boxes, the bounds that the search builds from its
/// `range` and `slopes` must hold at sampled sites, and on a single site they must be its value. In a
/// counterexample, `bound` is the bound at the site `optimum`. A decay is tried as the criterion `nuisance` with
/// it.
Audit audit(const Criterion& criterion, const DecayCurve& decay, const AuditRequest& request = {});

/// The bound, the criterion or the decay of this name. `decay` is as for `--decay`, and may be empty.
Audit audit(const Registry& registry, const std::string& name, const std::string& decay,
            const AuditRequest& request = {});

}  // namespace nimby
