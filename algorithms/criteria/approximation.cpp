#include "nimby/algorithms/criteria/approximation.hpp"

#include "nimby/algorithms/criteria/globe_fields.hpp"
#include "nimby/lib/model/raster.hpp"
#include "nimby/lib/model/spaces.hpp"

namespace nimby::general {
namespace {

/// With more segments than this in reach of a setback, a polygon gets no inner part, and its cell is split.
constexpr int most_setbacks = 24;
/// The box in which a segment is judged is wider by this share of its length, so that it has an area.
constexpr double segment_margin = 1.0 / 64;

/// The relative gaps that are proven by default. A bound of second order needs about log(1/gap) cells at a smooth
/// optimum and one of first order about 1/gap, so the weaker the bound, the wider the gap.
struct Gaps {
    double smooth;  ///< For bounds of second order.
    double raster;
    double rough;  ///< For other bounds of first order.
};
constexpr Gaps site_gaps{1e-9, 1e-6, 1e-4};
/// A frontier takes about 1/√gap chords, so its gaps are wider than those of one site, and wider still with a
/// decay.
constexpr Gaps frontier_gaps{1e-6, 1e-4, 1e-3};
constexpr Gaps decaying_frontier_gaps{1e-4, 1e-4, 1e-3};

/// The widest gap that any of the criteria and limits needs.
double widest_gap(const Problem& problem, const std::vector<Criterion>& criteria, const Gaps& gaps) {
    const auto [smooth, raster, rough] = gaps;
    double gap = smooth;
    for (const Criterion& criterion : problem.with_limited(criteria)) {
        if (!is_of_second_order(problem, criterion)) gap = std::max(gap, criterion.raster ? raster : rough);
    }
    // The slopes of a user's function bound it on its good side only.
    for (const Limit& limit : problem.limits()) {
        if (limit.criterion.form == Criterion::Form::function) gap = std::max(gap, rough);
    }
    return gap;
}

Plane plane_of(const Problem& problem) {
    return Plane(problem.globe() == nullptr ? problem : flat_part_of(problem));
}

}  // namespace

Approximation::Approximation(const Problem& problem, const std::vector<Criterion>& criteria, double accuracy,
                             const RunControl& control, const FieldMaker& make_field)
    : problem_(problem), plane_(plane_of(problem)), criteria_(problem.with_limited(criteria)) {
    for (const Criterion& criterion : criteria_) {
        fields_.push_back(make_field(problem, criterion, accuracy, control));
        is_of_second_order_ = is_of_second_order_ && general::is_of_second_order(problem, criterion);
    }
    for (const Limit& limit : problem.limits()) {
        const auto found = std::ranges::find(criteria_, limit.criterion.name, &Criterion::name);
        limits_.push_back({static_cast<std::size_t>(found - criteria_.begin()), limit.sign(),
                           limit.sign() * limit.level, limit.sign() == found->sign()});
    }
    add_thresholds();
}

void Approximation::add_thresholds() {
    fields_.resize(criteria_.size());
    std::erase_if(limits_, [&](const Threshold& limit) { return limit.field >= criteria_.size(); });
    for (const Rule& rule : problem_.rules()) {
        if (problem_.globe() == nullptr || !needs_distance(rule)) continue;
        limits_.push_back({fields_.size(), rule.keeps_away() ? 1.0 : -1.0, 0, rule.keeps_away()});
        fields_.push_back(globe_rule_field(problem_, rule));
    }
}

void Approximation::move_to(const Problem& problem) {
    problem_ = problem;
    plane_ = plane_of(problem);
    add_thresholds();
}

/// A limit that holds the criterion itself back is a ceiling too. Without it the search would follow the whole
/// curve on which that limit binds.
Ceiling Approximation::ceiling(std::size_t k, const ConvexCell& polygon) const {
    Ceiling found = fields_[k]->ceiling(polygon, criteria_[k].sign());
    for (const auto& [field, sign, level, is_on_good_side] : limits_) {
        if (field == k && !is_on_good_side) found.cap(-level);
    }
    return found;
}

bool Approximation::excludes(const Box& box) const {
    const auto has_no_data = [&](const Criterion& one) {
        return one.raster && std::isnan(one.raster->best_in(box));
    };
    return std::ranges::any_of(criteria_, has_no_data) ||
           std::ranges::any_of(limits_, [&](const Threshold& limit) {
               Field& field = *fields_[limit.field];
               return limit.is_on_good_side &&
                      field.screen(box, limit.level - 2 * field.noise(limit.level)).is_at_most;
           });
}

template <class Visit>
void Approximation::for_each_setback(const Plane::Cell& cell, const Visit& visit) const {
    for (std::size_t k = 0; k < plane_.conditions().size(); ++k) {
        const Plane::Condition& condition = plane_.conditions()[k];
        if (cell.open[k] && condition.keeps_away && condition.measures) visit(condition.clearance);
    }
}

bool Approximation::for_each_face(const Plane::Cell& cell, const std::function<void(const Face&)>& visit) const {
    constexpr int most_faces = 24;
    int faces = 0;
    return search::for_each_face(plane_, cell, [&](const Face& face) {
        bool is_excluded = false;
        for_each_setback(cell, [&](const Clearance& clearance) {
            is_excluded =
                is_excluded || search::clearance_within_reach(face, clearance, 0) < -plane_.rounding() / 2;
        });
        if (!is_excluded) visit(face);
        return ++faces <= most_faces;
    });
}

ConvexCell Approximation::outer(ConvexCell polygon, const Face& face, const Plane::Cell& cell) const {
    const double margin = plane_.rounding() / 2;
    for (const Obstacle& near : face.within) {
        if (!polygon.empty()) search::cut_far(polygon, near.segment, near.radius + margin, Extent(polygon).centre);
    }
    for_each_setback(cell, [&](const Clearance& clearance) {
        if (polygon.empty()) return;
        ConvexCell probes = polygon;
        probes.insert(probes.begin(), Extent(polygon).centre);
        for (const Point site : probes) {
            if (const auto [value, obstacle] = clearance.least_at(site, -margin); value < infinity)
                search::cut_near(polygon, Metric::l2, obstacle.segment, obstacle.radius - margin);
        }
    });
    for (const auto& [field, sign, level, is_on_good_side] : limits_) {
        if (polygon.empty()) break;
        const Ceiling above = fields_[field]->ceiling(polygon, sign);
        polygon = part_reaching(std::move(polygon), above, level - fields_[field]->noise(level) / 4);
    }
    return polygon;
}

ConvexCell Approximation::inner_with(double leniency, ConvexCell polygon, const Face& face,
                                     const Plane::Cell& cell) const {
    const double margin = std::max(leniency, 0.0) * plane_.rounding();
    for (const Obstacle& near : face.within) {
        polygon = clip_by(
            polygon, [&](Point vertex) { return near.clearance(Metric::l2, vertex) - margin; }, std::identity());
    }
    for_each_setback(cell, [&](const Clearance& clearance) {
        if (polygon.empty()) return;
        const Point centre = Extent(polygon).centre;
        int count = 0;
        const bool is_complete = clearance.for_each_near(bounding_box(polygon), 0, [&](const Obstacle& obstacle) {
            const Tangent room{obstacle.clearance(Metric::l2, centre) + margin,
                               distance_gradient(Metric::l2, obstacle.segment, centre)};
            if (obstacle.radius > 0) polygon = part_reaching(std::move(polygon), {centre, {room}}, 0);
            return ++count <= most_setbacks && !polygon.empty();
        });
        if (!is_complete) polygon.clear();
    });
    for (const auto& [field, sign, level, is_on_good_side] : limits_) {
        if (polygon.empty()) break;
        const double allowance = fields_[field]->noise(level) * (leniency > 0 ? 1 : -0.125);
        polygon = part_under(polygon, fields_[field]->ceiling(polygon, -sign), -level + allowance);
    }
    return polygon;
}

ConvexCell Approximation::inner(const ConvexCell& polygon, const Face& face, const Plane::Cell& cell) const {
    const ConvexCell strict = inner_with(-1, polygon, face, cell);
    return strict.empty() ? inner_with(1, polygon, face, cell) : strict;
}

bool Approximation::has_data_in(const Box& box) const {
    return std::ranges::none_of(
        criteria_, [&](const Criterion& one) { return one.raster && std::isnan(one.raster->worst_in(box)); });
}

bool Approximation::admits(Point site, const Plane::Cell& cell) const {
    return plane_.admits(site, cell) && has_data_in({site, site}) &&
           std::ranges::all_of(limits_, [&](const Threshold& limit) {
               Field& field = *fields_[limit.field];
               const auto rough = limit.is_on_good_side ? field.rough_at(site, Field::Care::close) : std::nullopt;
               return (!rough || limit.sign * *rough >= limit.level) && limit.sign * field.at(site) >= limit.level;
           });
}

bool Approximation::admits(const LineSegment& segment) const {
    const double rounding = plane_.rounding();
    Plane::Cell cell =
        plane_.cell_in(segment.box().grown(segment_margin * segment.box().longer_side() + 4 * rounding));
    if (!plane_.narrow(cell) || !has_data_in(segment.box())) return false;
    const auto holds_both = [&](const ConvexCell& polygon) {
        return !polygon.empty() && std::ranges::all_of(std::array{segment.from, segment.to}, [&](Point end) {
            return distance(Metric::l2, closest_point(polygon, end), end) <= rounding / 2;
        });
    };
    bool is_admitted = false;
    for_each_face(cell, [&](const Face& face) {
        is_admitted = is_admitted || (holds_both(face.polygon) &&
                                      holds_both(inner_with(1, {segment.from, segment.to}, face, cell)));
    });
    return is_admitted;
}

std::optional<Crease> Approximation::crease_in(const ConvexCell& polygon) const {
    for (const auto& field : fields_) {
        if (const auto crease = field->crease_in(polygon)) return crease;
    }
    return std::nullopt;
}

double usual_site_gap(const Problem& problem, const std::vector<Criterion>& criteria) {
    return widest_gap(problem, criteria, site_gaps);
}

double usual_frontier_gap(const Problem& problem) {
    const std::vector<Criterion> pair = problem.pair();
    // A user's function has no bound of second order on its bad side, which a chord would need.
    const bool is_own = std::ranges::count(pair, Criterion::Form::function, &Criterion::form) > 0;
    if (is_own) return frontier_gaps.rough;
    return widest_gap(problem, pair,
                      std::ranges::any_of(pair, &Criterion::decays) ? decaying_frontier_gaps : frontier_gaps);
}

}  // namespace nimby::general
