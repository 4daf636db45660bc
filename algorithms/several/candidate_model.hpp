#pragma once

#include "nimby/algorithms/framework/method.hpp"
#include "nimby/algorithms/several/requirements.hpp"
#include "nimby/solvers/lp/model.hpp"

namespace nimby::several {

/// The textbook mixed-integer model among candidates. Column j is y_j, which is 1 if site j is chosen.
///
/// All three have Σ y = P, and y_j + y_k ≤ 1 for any two sites that are too close. With U the greatest that the
/// objective t can be,
///
///     maximin:     maximise t,              t ≤ L_j + (U − L_j)·(1 − y_j)
///     dispersion:  maximise t,              t ≤ d_jk + (U − d_jk)·(2 − y_j − y_k)           (Kuby 1987)
///     minsum:      minimise Σ v_i·d_ij·x_ij,  Σ_j x_ij = 1,  0 ≤ x_ij ≤ y_j       (ReVelle and Swain 1970)
struct CandidateModel {
    /// Among the problem's feasible candidates. Throws an InputError if it would have too many rows.
    static CandidateModel of(const Problem& problem, const Goal& goal, const RunControl& control);
    /// Among these sites, whose values must be their L for maximin.
    static CandidateModel among(Sites sites, const Problem& problem, const Goal& goal);

    /// Solves it on nimby's own branch and bound, with the task's options.
    [[nodiscard]] Result solve(const Problem& problem, const Goal& goal, const Task& task) const;

    Sites sites;
    lp::Model model;
};

/// Why there is no such model, as the end of a sentence; empty if there is.
std::string objection_to_model(const Problem& problem, const Goal& goal);

}  // namespace nimby::several
