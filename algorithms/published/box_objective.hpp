#pragma once

#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/published/ruled_squares.hpp"
#include "nimby/lib/model/criterion.hpp"

namespace nimby {

/// Any objective as a score to maximise, with bounds on it in a square: what BSSS and GBSSS search with.
///
/// Maximin takes the registered bounds. The others take the bounds of Hansen, Peeters and Thisse, from each
/// point's nearest and farthest distance, and where the objective is convex also its vertices or a tangent plane.
///
/// Two things here are ours and not the papers'. `filter=off` makes every square look at all points, and
/// `convex-bounds=off` leaves out the vertices and the tangent planes.
class BoxObjective {
public:
    explicit BoxObjective(const Task& task);

    /// Sets the square's bound, filters its points, and offers one of its sites to the incumbent. Returns that
    /// score.
    double examine(Square& square);
    /// No site of the square has a lower score.
    [[nodiscard]] double worst_score(const Square& square) const;

    /// A bound of at most this is within the tolerance of the incumbent.
    [[nodiscard]] double threshold() const;
    void report(double bound) const { task_->control.report(sign_ * best.value, sign_ * bound); }
    /// `bound` is on the score. A run that was not stopped is `within_tolerance`, or `optimal` if no gap is left.
    [[nodiscard]] Result result(Status status, double bound, Counters counters) const;

    /// What the registered bounds have counted.
    [[nodiscard]] const Counters& counters() const { return bounds_.counters(); }

    Incumbent best;

    /// Whether the rules leave nothing of a square that has been examined.
    [[nodiscard]] bool is_excluded(const Square& square) const { return ruled_ && square.bound == -infinity; }

private:
    void check_score(Point site, double score) const;
    double examine_under_rules(Square& square);
    [[nodiscard]] double score_by_distances(const Box& box, bool uses_farthest) const;
    [[nodiscard]] double best_score(const Patch& patch, Point site, double score) const;

    const Task* task_;
    double sign_;
    double tolerance_;
    bool filters_;
    bool uses_convexity_;
    double rounding_ = 0;
    Decay decay_;
    BoundSet bounds_;
    std::optional<RuledSquares> ruled_;  ///< For a problem that is not classic.
};

OptionSpec filter_option();
OptionSpec convex_bounds_option();

}  // namespace nimby
