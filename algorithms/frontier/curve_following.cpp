#include "nimby/algorithms/frontier/curve_following.hpp"

namespace nimby::general {
namespace {

/// In multiples of the problem's rounding: the shortest step along a curve, and the smallest box in which a site
/// is corrected.
constexpr double least_step = 16;
constexpr double least_box = 64;

constexpr int most_corrections = 60;
/// A correction starts in a box of the first share of the step, and ends in one of the second. The error in the
/// criteria goes with the square of that, so it is about a thousandth of the gap.
constexpr double first_box_share = 1.0 / 24;
constexpr double last_box_share = 1.0 / 64;
/// A curve is given up where the steps must be shorter than this share of the usual one.
constexpr double least_step_share = 1.0 / 8;
/// A step aims at this share of the error that is allowed.
constexpr double aimed_error = 0.8;

class Follower {
public:
    Follower(const Outcomes& outcomes, const Envelope& searched, Envelope& traced, const RunControl& control)
        : outcomes_(&outcomes),
          model_(&outcomes.model()),
          searched_(&searched),
          traced_(&traced),
          control_(&control) {}

    /// Starts a little below the site's level, so that the curve overlaps the one before it.
    void follow_from(const RatedSite& start) {
        const double usual = usual_step(start);
        const auto first =
            settle(start.location, start.least - outcomes_->slack(start, 1).least, usual, usual / 2);
        const auto ahead = first ? best_near(first->location, usual, infinity) : std::nullopt;
        if (!ahead) return;
        RatedSite last = *first;
        // The step in the plane and in the level.
        Point step = 0.5 * (ahead->location - last.location);
        double rise = (ahead->least - last.least) / 2;
        double box_share = 0.5;
        for (int failures = 0; rise > 0 && !control_->should_stop();) {
            const double length = distance(Metric::l2, step, Point{});
            if (length == 0 || (failures > 0 && length < least_step_share * usual)) return;
            const auto next = settle(last.location + step, last.least + rise, length, box_share * length);
            if (next && next->least <= last.least + model_->field(0).noise(last.least)) return;
            double error = next ? outcomes_->chord_error(last, *next) : infinity;
            if (error <= 1 && !model_->admits(LineSegment{last.location, next->location})) error = infinity;
            double factor = std::clamp(std::sqrt(aimed_error / error), 0.25, 4.0);
            if (error <= 1) {
                traced_->insert(last, *next);
                if (outcomes_->covers(*searched_, *next, *next, -Outcomes::tracing_share)) return;
                step = next->location - last.location;
                rise = next->least - last.least;
                last = *next;
                box_share = first_box_share;
                if (std::exchange(failures, 0) > 0) factor = std::min(factor, 1.0);
            } else {
                ++failures;
            }
            step = factor * step;
            rise *= factor;
        }
    }

private:
    /// A smooth criterion departs from its tangent by the gap where it has changed by the root of the gap.
    [[nodiscard]] double usual_step(const RatedSite& site) const {
        const double root = std::sqrt(outcomes_->gap());
        const double longest = root * model_->plane().bounds().longer_side();
        const Ceiling ceiling =
            model_->ceiling(0, cell_of(Box{site.location, site.location}.grown(root * longest)));
        double slope = 0;
        for (const Tangent& plane : ceiling.planes)
            slope = std::max(slope, distance(Metric::l2, plane.gradient, Point{}));
        return std::max(std::min(longest, outcomes_->slack(site, 1).least / root / slope),
                        least_step * model_->plane().rounding());
    }

    /// By the ceilings: the cheapest feasible site of a box that reaches the level, or else the one that comes
    /// closest.
    [[nodiscard]] std::optional<RatedSite> best_near(Point site, double radius, double level) const {
        Plane::Cell cell = model_->plane().cell_in(Box{site, site}.grown(radius));
        if (!model_->plane().narrow(cell)) return std::nullopt;
        std::optional<RatedSite> best;
        model_->for_each_face(cell, [&](const Face& face) {
            const ConvexCell inner = model_->inner(face.polygon, face, cell);
            if (inner.empty()) return;
            const std::vector<RatedSite> chain =
                efficient_corners(inner, model_->ceiling(0, inner), model_->ceiling(1, inner));
            if (chain.empty()) return;
            const auto above =
                std::ranges::find_if(chain, [&](const RatedSite& corner) { return corner.least >= level; });
            RatedSite own = above == chain.end() ? chain.back() : *above;
            if (above != chain.end() && above != chain.begin())
                own = FrontierSegment{*std::prev(above), *above}.at_level(level);
            if (above != chain.end()) own.least = std::max(own.least, level);
            if (!best ||
                (std::min(own.least, best->least) >= level ? own.total < best->total : own.least > best->least))
                best = own;
        });
        return best;
    }

    /// A site near the guess that is locally the cheapest at the level, or a local optimum of the first criterion
    /// if it cannot reach that. The box grows while the steps keep one direction, and shrinks when they turn.
    [[nodiscard]] std::optional<RatedSite> settle(Point guess, double level, double length, double radius) const {
        Point site = guess;
        Point last_step;
        bool has_turned = false;
        for (int round = 0; round < most_corrections; ++round) {
            const auto found = best_near(site, radius, level);
            if (!found && radius > length) return std::nullopt;
            if (!found) {
                radius *= 4;
                continue;
            }
            const Point step = found->location - site;
            const double size = distance(Metric::linf, step, Point{});
            site = found->location;
            if (distance(Metric::l2, site, guess) > 4 * length) return std::nullopt;
            const bool goes_on = size > radius * 0.9 && dot(step, last_step) > 0.5 * size * size;
            // A peak is taken down to rounding, so that two peaks of one height tie.
            const double enough =
                found->least >= level ? last_box_share * length : least_box * model_->plane().rounding();
            if (!goes_on && radius <= enough * (size < radius / 2 ? 4 : 1)) {
                const RatedSite rated = outcomes_->rate(model_->plane().bounds().clamp(site));
                return std::isfinite(rated.least + rated.total) ? std::optional(rated) : std::nullopt;
            }
            has_turned = has_turned || (!goes_on && round > 0);
            if (goes_on) radius *= has_turned ? 1 : 2;
            if (!goes_on) radius = std::max(std::min(radius / 2, 4 * size), enough / 2);
            last_step = step;
        }
        return std::nullopt;
    }

    const Outcomes* outcomes_;
    const Approximation* model_;
    const Envelope* searched_;
    Envelope* traced_;
    const RunControl* control_;
};

}  // namespace

void follow_curves(const Outcomes& outcomes, const Envelope& searched, Envelope& traced,
                   const RunControl& control) {
    Follower follower(outcomes, searched, traced, control);
    // Where no curve can be followed, as around a setback, ever fewer chords are tried.
    constexpr int longest_pause = 32;
    int pause = 0;
    int waited = 0;
    for (const FrontierSegment& chord : searched.segments()) {
        const auto is_covered = [&] {
            return outcomes.covers(traced, chord.from, chord.to, Outcomes::tracing_share);
        };
        if (is_covered()) continue;
        if (waited++ >= pause / 2 && !control.should_stop()) {
            follower.follow_from(chord.from);
            waited = 0;
            pause = is_covered() ? 0 : std::min(pause + 1, 2 * longest_pause);
        }
        if (!is_covered()) traced.insert(chord.from, chord.to);
    }
}

}  // namespace nimby::general
