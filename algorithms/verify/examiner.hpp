#pragma once

#include "nimby/algorithms/verify/layer_cover.hpp"
#include "nimby/algorithms/verify/plain_criteria.hpp"
#include "nimby/algorithms/verify/verify.hpp"

namespace nimby::verification {

/// A site may miss the region by this share of its size, and a limit by this share of its level.
inline constexpr double claimed_site_tolerance = 1e-9;

/// Evaluates the criteria of a claim with code that no method shares, and searches for a site that refutes it.
///
/// The cells are those of `find_counterexample`, which takes care of the region and the rules. A score is a
/// criterion with the sign that makes more better. For each vertex v of a cell it finds a number u_v, so that at
/// the site Σ λ_v·v the score is at most Σ λ_v·u_v. A claim covers a vector of scores if it is no worse, to within
/// its tolerance. So a cell holds no better site if the claim covers the convex hull of the vectors u_v, and the
/// middle of a cell refutes the claim if its scores are not covered.
class Examiner final : public Judge {
public:
    using Values = CellCriterion::Values;
    /// Whether a claim is no worse than any weighted mean of some vectors of scores, given that share of its
    /// tolerance. There is one list for each criterion.
    using Covers = std::function<bool(const std::vector<Values>& scores, double share)>;

    Examiner(const Problem& problem, const std::vector<Criterion>& claimed, const RunControl& control);

    /// Whether the test holds for a site at this place. On a network that is one for each line there, and the line
    /// that passed stays chosen for `measure`, `value_of` and `check`.
    bool for_some_site_at(const Place& place, const std::function<bool()>& test);

    /// Of the sites at a place, chooses the one whose misfit is least.
    void choose_site_at(Point place, const std::function<double()>& misfit);

    /// A criterion's value at a site, and how much the site's rounding can change it.
    [[nodiscard]] std::pair<double, double> measure(std::size_t k, Point site) const;
    [[nodiscard]] double value_of(std::size_t k, Point site) const;

    /// Whether a claimed site is feasible.
    [[nodiscard]] Verdict check(Point site, const RunControl& control) const;

    /// A feasible site that the claim does not cover, if there is one.
    LayerCover search(Covers covers, const RunControl& control);

    bool settles(const Polygon& cell, int depth) override;

    bool refutes(const Place& place) override;

private:
    /// A limit, or a rule on the globe: sign·(value - level) ≥ 0. A claimed site may miss it by the allowance.
    struct Threshold {
        std::size_t criterion;
        int sign;
        double level;
        double allowance;
        std::string text;
        bool is_rule = false;
    };

    [[nodiscard]] int sign_of(std::size_t k) const { return criteria_[k]->criterion().sign() > 0 ? 1 : -1; }
    /// How far a claimed site may be from a feasible one, in its own coordinates.
    [[nodiscard]] double reach() const;

    /// A quick test that bounds only L afresh, and takes the other bounds from the cells above. It gives true if
    /// that settles the cell, false if the cell should simply be split, and nothing if the full test is needed.
    std::optional<bool> settles_by_distance(const Polygon& cell);

    [[nodiscard]] bool beats_claim(const Place& place) const;

    /// Tests each road in the cell by itself. That is tighter, since one road may be best in one criterion and
    /// another in the next.
    bool is_covered_road_by_road(const Polygon& cell);

    bool is_covered(Polygon cell, int cuts);

    Problem problem_;
    /// The region and those rules that are planar.
    Problem flat_;
    std::size_t count_;
    /// Null unless some criterion goes along a network.
    std::unique_ptr<RoadsInCell> roads_;
    std::vector<std::unique_ptr<CellCriterion>> criteria_;
    std::vector<Threshold> thresholds_;
    Covers covers_;
    /// By depth: a bound on each score throughout the cell.
    std::vector<Values> inherited_;
    bool is_put_off_ = false;
};

}  // namespace nimby::verification
