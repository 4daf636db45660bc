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

/// Solves (Maximin-l1) on each convex piece of an `l1` or `linf` instance, with a shared incumbent. The value is L
/// as evaluated at the site. If no site beats the lower bound, the result is some feasible site with that as its
/// bound.
Result maximin_by_mip(const Instance& instance, const ModelSettings& settings, const RunControl& control);

/// Solves the linear program (Minsum-l1) on each convex piece.
Result minsum_by_lp(const Instance& instance, const mip::Strategy& strategy, const RunControl& control);

/// The method `mip`.
Method mip_method();

}  // namespace nimby
