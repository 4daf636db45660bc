#include "nimby/algorithms/search/plane.hpp"

#include "nimby/lib/support/limits.hpp"

namespace nimby::search {
namespace {

// The rules, the avoided layers with the instance's points, the region, and the discs around earlier sites.
static_assert(2 * limits::layers + 4 <= Plane::Conditions().size());

/// The region as features to be within 0 of. Its rings do not overlap, so the even-odd rule can take them all as
/// the rings of one area.
Layer layer_of(const Region& region) {
    Features features;
    features.start();
    for (const auto& ring : region.rings()) {
        if (ring.size() > 2)
            features.add_path(ring, features.paths.empty() ? Features::Kind::shell : Features::Kind::hole);
    }
    for (const auto& ring : region.rings()) {
        if (ring.size() <= 2) features.add_path(ring, Features::Kind::line);
    }
    return Layer({"region", std::move(features)});
}

}  // namespace

Plane::Plane(const Problem& problem) : bounds_(problem.region().bounds()), rounding_(problem.rounding()) {
    const Region& region = problem.region();
    if (!region.is_convex() || !fills(region.pieces()[0], bounds_))
        add(Clearance::with_radii(layer_of(region), {0}), false);
    for (std::size_t k = 0; k < problem.rules().size(); ++k)
        add(problem.clearances()[k], problem.rules()[k].keeps_away());
}

void Plane::add(const Clearance& clearance, bool keeps_away) {
    const auto has_lines = [&] {
        const auto& paths = clearance.layer().features().paths;
        return std::ranges::find(paths, Features::Kind::line, &Features::Path::kind) != paths.end();
    };
    conditions_.push_back(
        {clearance, keeps_away, clearance.greatest_radius() > 0 || (!keeps_away && has_lines())});
}

void Plane::exclude_avoided_areas(const Problem& problem) {
    for (const Clearance& clearance : problem.avoided()) {
        if (clearance.tree().has_areas()) add(clearance, true);
    }
}

void Plane::keep_apart_from(std::span<const Point> sites, double radius) {
    if (std::exchange(keeps_apart_, true)) conditions_.pop_back();
    add(Clearance::with_radii(Layer({"earlier sites", Features::of_points(sites)}), {radius}), true);
}

Plane::Cell Plane::cell_in(const Box& box) const {
    Cell cell{bounds_.intersection(box), {}, {}};
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
        cell.open[k] = true;
        cell.unplaced[k] = conditions_[k].clearance.tree().has_areas();
    }
    return cell;
}

Plane::Outlook Plane::outlook(std::size_t k, Cell& cell) const {
    const auto& [clearance, keeps_away, measures] = conditions_[k];
    const Outlook when_near = keeps_away ? Outlook::fails : Outlook::holds;
    const Outlook when_far = keeps_away ? Outlook::holds : Outlook::fails;
    const Point centre = cell.box.centre();
    bool is_far = true;
    if (measures) {
        const double reach = farthest_distance(Metric::l2, cell.box, centre);
        const double enough = keeps_away ? -rounding_ / 2 : 0;
        const auto [value, obstacle] = clearance.least_at(centre, reach + rounding_, enough, reach);
        is_far = value == infinity;
        if (value < enough &&
            farthest_distance(Metric::l2, obstacle.segment, cell.box.corners()) - obstacle.radius < enough)
            return when_near;
    }
    const auto stop = [](const LineSegment& /*edge*/, std::uint32_t /*feature*/) { return false; };
    if (cell.unplaced[k] && ((measures && is_far) || clearance.tree().for_each_area_edge(cell.box, stop))) {
        if (clearance.area_at(centre)) return when_near;
        cell.unplaced[k] = false;
    }
    return is_far && !cell.unplaced[k] ? when_far : Outlook::undecided;
}

bool Plane::narrow(Cell& cell) const {
    if (cell.box.empty()) return false;
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
        if (!cell.open[k]) continue;
        const Outlook found = outlook(k, cell);
        if (found == Outlook::fails) return false;
        if (found == Outlook::undecided || (keeps_apart_ && k + 1 == conditions_.size())) continue;
        cell.open[k] = false;
        cell.unplaced[k] = false;
    }
    return true;
}

boost::container::static_vector<Plane::Cell, 2> Plane::split(const Cell& cell) const {
    if (cell.box.longer_side() <= rounding_ / 4) return {};
    const int axis = cell.box.longer_axis();
    const auto halves = cell.box.split(axis, cell.box.centre()[axis]);
    return {{halves[0], cell.open, cell.unplaced, cell.depth + 1},
            {halves[1], cell.open, cell.unplaced, cell.depth + 1}};
}

bool Plane::admits(Point site, const Cell& cell) const {
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
        if (!cell.open[k]) continue;
        const auto& [clearance, keeps_away, measures] = conditions_[k];
        const double limit = keeps_away ? -rounding_ : rounding_;
        const bool is_near = (measures && clearance.least_at(site, limit, limit).value < limit) ||
                             (cell.unplaced[k] && clearance.area_at(site));
        if (is_near == keeps_away) return false;
    }
    return true;
}

}  // namespace nimby::search
