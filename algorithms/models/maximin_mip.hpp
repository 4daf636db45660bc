#pragma once

#include "nimby/algorithms/framework/method.hpp"
#include "nimby/solvers/mip/strategy.hpp"

namespace nimby {

/// How to solve one of the thesis's models.
struct ModelSettings {
    mip::Strategy strategy;
    std::optional<double> big_m;
    /// What is known of the optimum beforehand (section 3.4.2). Sites no better than the lower one are not looked
    /// for.
    double lower_bound = -infinity;
    double upper_bound = infinity;
};

/// The options of the solver and `big-m`.
OptionSpecs model_options();
ModelSettings model_settings(const Task& task);

/// `preset` with the default `combination3`, which the thesis uses from section 3.4.2 on. Put it before
/// `model_options`.
OptionSpec thesis_preset_option();

/// The maximin site of an `l1` or `linf` instance, as a mixed-integer program.
///
/// Formulation: (Maximin-l1), which site_model.hpp builds. It maximises L subject to L ≤ w_j·d_j for each
/// point, where a binary on each axis makes d_j the true distance and not merely a bound on it.
///
/// Steps: the model needs a convex region, so one is solved for each convex piece, with the best value so far as
/// its cutoff.
///
/// Guarantee: the value is L as evaluated at the site, and optimal to the solver's tolerances. If no site beats
/// the lower bound, the result is some feasible site with that as its bound.
///
/// Source: Sayin (2000), as Nadirler (2004, section 3.2) states it.
Result maximin_by_mip(const Instance& instance, const ModelSettings& settings, const RunControl& control);

/// Solves the linear program (Minsum-l1) on each convex piece.
Result minsum_by_lp(const Instance& instance, const mip::Strategy& strategy, const RunControl& control);

/// The method `mip`.
Method mip_method();

}  // namespace nimby
