#pragma once

#include "nimby/algorithms/criteria/approximation.hpp"
#include "nimby/lib/model/result.hpp"

/// The best site for any criterion or mix, under any rules and limits.
///
/// Formulation: maximise the score Σ weight·sign·criterion over the feasible sites.
///
/// Steps: the cell with the best bound is taken first. In each of its faces these are repeated for as long as the
/// face shrinks, and then the box around what is left is halved.
///
/// 1. Cut the face down to its outer part; see Approximation.
/// 2. Add the criteria's ceilings. Their highest point bounds the score.
/// 3. Evaluate the site of the inner part at which the ceiling is highest.
/// 4. Cut off the part in which the ceiling does not beat the incumbent by the gap.
///
/// A face that stops shrinking is first cut along its creases. Near a sharp optimum the steps are Newton's method.
///
/// Guarantee: no feasible site is better than the reported one by more than the relative gap, plus the fields'
/// noise. Where the terms of a mix nearly cancel, the gap is relative to a thousandth of their sizes instead.
///
/// Source: this project. It is a geometric branch and bound in the manner of Big Square Small Square, with linear
/// bounds in place of constant ones.
namespace nimby::general {

/// A series may use this share of the gap.
inline constexpr double site_series_share = 0.1;

struct Optimum {
    Status status = Status::within_tolerance;
    std::optional<Candidate> best;  ///< With its score.
    double bound = infinity;
    Counters counters;
};

/// `weights` has one entry for each of the first criteria. Only the sites in `boxes` count, if there are any.
Optimum maximise(const Approximation& model, std::span<const double> weights, double gap,
                 const RunControl& control, const std::vector<Box>& boxes = {});

/// The same as a method's result, with any shortlist. With `near` above 0, it also has boxes that hold every site
/// within that share of the optimum, and none that is worse than twice that share.
Result best_sites(const Problem& problem, const Goal& goal, double gap, const Shortlist& shortlist,
                  const RunControl& control, double near = 0, const FieldMaker& make_field = field_of);

/// The result of any such search. `best_apart_from` gives the best site that keeps apart from some earlier ones.
Result shortlist_from(const Goal& goal, const Shortlist& shortlist, const RunControl& control,
                      const std::function<Optimum(std::span<const Point>)>& best_apart_from);

/// Where all these criteria and the limits are functions of one number, such as the distance to the only town,
/// whole curves of sites tie. Then this is the problem on one segment for each convex piece of the region, along
/// which that number takes all its values. Otherwise it is the problem itself.
Problem without_ties(const Problem& problem, const std::vector<Criterion>& criteria, const RunControl& control);

/// Whether it is proven that no site is feasible and has data in these rasters.
bool has_no_site(const Problem& problem, const std::vector<Criterion>& rasters, const RunControl& control);
using InfeasibilityTest = std::function<decltype(has_no_site)>;

/// The numbers of some rules and limits that together leave no site, and none of which can be spared from that.
/// The rasters among the criteria must have data at a site too. The problem must be infeasible.
std::vector<std::size_t> clashing_conditions(const Problem& problem, const std::vector<Criterion>& criteria,
                                             const RunControl& control,
                                             const InfeasibilityTest& is_infeasible = has_no_site);

}  // namespace nimby::general
