#include "nimby/algorithms/verify/examiner.hpp"

#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby::verification {
namespace {

using Finding = Verdict::Finding;
using Values = CellCriterion::Values;

constexpr int most_cuts = 4;
/// A site refutes a claim if it beats it by the first share of the tolerance, and a cell is settled at the second.
/// The room between them is what ends the search.
constexpr double refuting_share = 1.02;
constexpr double settling_share = 1.5;
/// A site that refutes a claim may miss a limit by this share.
constexpr double limit_rounding = 1e-13;
/// With more points than this, a sum is not bounded again in each cell that L alone may settle.
constexpr std::size_t many_points = 200;

Polygon part_where(const Polygon& cell, const Values& values, Real sign, Real level) {
    return clip_by(
        cell,
        [&](const Place& vertex) {
            return level - sign * values[static_cast<std::size_t>(&vertex - cell.data())];
        },
        std::identity());
}

}  // namespace

Examiner::Examiner(const Problem& problem, const std::vector<Criterion>& claimed, const RunControl& control)
    : problem_(problem), flat_(problem), count_(claimed.size()) {
    if (problem.cloud() != nullptr) require_plane(problem, "a claim about sites of two coordinates");
    const std::vector<Criterion> all = problem.with_limited(claimed);
    if (std::ranges::count(all, Criterion::Form::least, &Criterion::form) > 0)
        problem_ = problem.with_points_as_layer();
    for (const Criterion& criterion : all) {
        if (goes_along(problem, criterion) && !roads_) roads_ = std::make_unique<RoadsInCell>(problem_);
        criteria_.push_back(goes_along(problem, criterion) ? criterion_along(problem_, criterion, *roads_, control)
                            : problem.globe() != nullptr && !criterion.raster
                                ? criterion_on_globe(problem_, criterion)
                                : std::make_unique<PlainCriterion>(problem_, criterion));
    }
    for (const Limit& limit : problem.limits()) {
        const auto found = std::ranges::find(all, limit.criterion.name, &Criterion::name);
        thresholds_.push_back({static_cast<std::size_t>(found - all.begin()), limit.is_at_least ? 1 : -1,
                               limit.level, claimed_site_tolerance * std::abs(limit.level), limit.text()});
    }
    if (problem.globe() == nullptr) return;
    flat_ = flat_part_of(problem);
    for (const Rule& rule : problem_.rules()) {
        if (!needs_distance(rule)) continue;
        thresholds_.push_back({criteria_.size(), rule.keeps_away() ? 1 : -1, 0, length_of_unit(problem) * reach(),
                               describe(problem, rule), true});
        criteria_.push_back(rule_on_globe(problem_, rule));
    }
}

bool Examiner::for_some_site_at(const Place& place, const std::function<bool()>& test) {
    if (!roads_) return test();
    return std::ranges::any_of(roads_->at(place), [&](const Road& road) {
        roads_->choose(road);
        return test();
    });
}

void Examiner::choose_site_at(Point place, const std::function<double()>& misfit) {
    if (!roads_) return;
    const std::vector<Road> roads = roads_->at(widened(place));
    roads_->choose(roads.size() == 1 ? roads[0] : std::ranges::min(roads, {}, [&](const Road& road) {
        roads_->choose(road);
        return misfit();
    }));
}

std::pair<double, double> Examiner::measure(std::size_t k, Point site) const {
    const Real value = criteria_[k]->at(widened(site));
    Real change = 0;
    Box around = Box{site, site}.grown(stored_rounding(problem_));
    if (problem_.globe() != nullptr) around = around.intersection({{-infinity, -90}, {infinity, 90}});
    for (const Point corner : around.corners())
        change = std::fmax(change, std::abs(criteria_[k]->at(widened(corner)) - value));
    return {static_cast<double>(value), std::isfinite(change) ? static_cast<double>(change) : 0};
}

double Examiner::value_of(std::size_t k, Point site) const {
    return static_cast<double>(criteria_[k]->at(widened(site)));
}

Verdict Examiner::check(Point site, const RunControl& control) const {
    if (problem_.network() != nullptr && distance_to_network(problem_, site, reach()) == infinity)
        return {.finding = Finding::breaks_rule, .rule = "on the part of the network that reaches the towns"};
    Verdict verdict = check_site(flat_, site, claimed_site_tolerance, control);
    // In the plane, an edge that a forbidden area shares with the region is no land. A road along it is.
    if (problem_.network() != nullptr && verdict.finding == Finding::breaks_rule)
        verdict = check_site(flat_.with_region(Region::from_pieces({cell_of(Box{site, site}.grown(reach()))})),
                             site, claimed_site_tolerance, control);
    for (const auto& one : criteria_) {
        if (verdict.finding == Finding::verified && one->criterion().raster && std::isnan(one->at(widened(site))))
            verdict = {.finding = Finding::breaks_rule,
                       .rule = fmt::format("where {} has data", one->criterion().name)};
    }
    for (const auto& [criterion, sign, level, allowance, text, is_rule] : thresholds_) {
        const auto [value, change] = measure(criterion, site);
        if (verdict.finding == Finding::verified && !(sign * (value - level) >= -allowance - 2 * change))
            verdict = {.finding = Finding::breaks_rule,
                       .rule = is_rule ? text : fmt::format("where {}, as it has {}", text, value)};
    }
    return verdict;
}

LayerCover Examiner::search(Covers covers, const RunControl& control) {
    covers_ = std::move(covers);
    const LayerCover found = find_counterexample(
        problem_.network() == nullptr ? flat_ : with_network_as_rule(problem_), *this, control);
    for (const auto& criterion : criteria_) criterion->leave();
    if (roads_) roads_->leave();
    if (found.uncovered) refutes(widened(*found.uncovered));
    return found;
}

bool Examiner::settles(const Polygon& cell, int depth) {
    if (roads_) roads_->enter(cell, depth);
    for (const auto& criterion : criteria_) criterion->enter(cell, depth);
    inherited_.resize(static_cast<std::size_t>(depth) + 1, Values(count_, infinity));
    inherited_.push_back(inherited_.back());
    is_put_off_ = false;
    if (const auto settled = settles_by_distance(cell)) {
        is_put_off_ = !*settled;
        return *settled;
    }
    return is_covered(cell, most_cuts) || is_covered_road_by_road(cell);
}

bool Examiner::refutes(const Place& place) {
    return !is_put_off_ && for_some_site_at(place, [&] { return beats_claim(place); });
}

double Examiner::reach() const {
    return claimed_site_tolerance * problem_.region().bounds().longer_side() + 4 * stored_rounding(problem_);
}

std::optional<bool> Examiner::settles_by_distance(const Polygon& cell) {
    std::vector<Values> at_vertices;
    std::vector<Values> at_middle;
    Real level = -1;
    for (std::size_t k = 0; k < count_ && problem_.instance().size() > many_points; ++k) {
        const bool is_distance = criteria_[k]->criterion().form == Criterion::Form::least;
        if (is_distance) level = criteria_[k]->at(centre_of(cell));
        at_vertices.push_back(is_distance ? criteria_[k]->bound(cell, 1).values
                                          : Values(cell.size(), inherited_.back()[k]));
        at_middle.push_back({is_distance ? level : inherited_.back()[k]});
    }
    if (level < 0) return std::nullopt;
    if (covers_(at_vertices, settling_share)) return true;
    const bool is_large =
        8 * radius_of(cell) * problem_.instance().least_weight() > level && radius_of(cell) > problem_.rounding();
    return is_large && level > 0 && covers_(at_middle, refuting_share) ? std::optional(false) : std::nullopt;
}

bool Examiner::beats_claim(const Place& place) const {
    std::vector<Values> scores;
    for (std::size_t k = 0; k < criteria_.size(); ++k) {
        if (criteria_[k]->criterion().raster && std::isnan(criteria_[k]->at(place))) return false;
        if (k < count_) scores.push_back({sign_of(k) * criteria_[k]->at(place)});
    }
    return !covers_(scores, refuting_share) && std::ranges::all_of(thresholds_, [&](const Threshold& limit) {
        const Real value = criteria_[limit.criterion]->at(place);
        return limit.sign * (value - limit.level) >= -limit_rounding * std::abs(limit.level);
    });
}

bool Examiner::is_covered_road_by_road(const Polygon& cell) {
    if (!roads_ || criteria_.size() == 1) return false;
    const std::span<const Road> roads = roads_->present();
    return roads.size() > 1 && roads.size() <= RoadsInCell::few &&
           std::ranges::all_of(roads, [&](const Road& road) {
               roads_->choose(road);
               return is_covered(cell, most_cuts - 1);
           });
}

bool Examiner::is_covered(Polygon cell, int cuts) {
    Values divide;
    for (const auto& one : criteria_) {
        if (one->criterion().raster && !cell.empty() &&
            one->bound(cell, one->criterion().sign() > 0 ? 1 : -1).values[0] == -infinity)
            return true;
    }
    for (const Threshold& limit : thresholds_) {
        if (cell.empty()) break;
        const Values values = criteria_[limit.criterion]->bound(cell, limit.sign).values;
        if (std::ranges::max(values) == -infinity) return true;
        if (std::ranges::max(values) < infinity) cell = part_where(cell, values, 1, limit.sign * limit.level);
    }
    if (cell.empty()) return true;
    std::vector<Values> scores;
    for (std::size_t k = 0; k < count_; ++k) {
        CellCriterion::Bound bound = criteria_[k]->bound(cell, sign_of(k));
        for (const Threshold& limit : thresholds_) {
            const Real cap = sign_of(k) * limit.level;
            if (limit.criterion == k && limit.sign != sign_of(k) && std::ranges::max(bound.values) > cap)
                bound = {Values(cell.size(), cap)};
        }
        if (cuts == most_cuts)
            inherited_.back()[k] = std::min(inherited_.back()[k], std::ranges::max(bound.values));
        if (divide.empty()) divide = std::move(bound.divide);
        scores.push_back(std::move(bound.values));
    }
    if (covers_(scores, settling_share)) return true;
    return cuts > 0 && !divide.empty() && is_covered(part_where(cell, divide, 1, 0), cuts - 1) &&
           is_covered(part_where(cell, divide, -1, 0), cuts - 1);
}

}  // namespace nimby::verification
