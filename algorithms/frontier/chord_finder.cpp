#include "nimby/algorithms/frontier/chord_finder.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::general {
namespace {

constexpr int most_cuts_along_creases = 3;
/// The two ends are found to this share of the gap, where their bounds are of second order.
constexpr double end_share = 1e-5;

}  // namespace

double ChordFinder::level_to_beat(double cost) const {
    if (!std::isfinite(cost)) return cost;
    const double level = chords_->level_at(cost + outcomes_->slack({0, cost}, Outcomes::search_share).total);
    return level == -infinity ? level : level + outcomes_->slack({level, 0}, Outcomes::search_share).least;
}

bool ChordFinder::covers(std::span<const RatedSite> chain) const {
    for (std::size_t k = chain.size() == 1 ? 0 : 1; k < chain.size(); ++k) {
        if (!outcomes_->covers(*chords_, chain[k == 0 ? 0 : k - 1], chain[k], Outcomes::search_share))
            return false;
    }
    return true;
}

void ChordFinder::examine(const ConvexCell& polygon, const Face& face, const Plane::Cell& cell, double least_cost,
                          Left& left) {
    examine(polygon, face, cell, least_cost, most_cuts_along_creases, left);
}

void ChordFinder::examine(ConvexCell polygon, const Face& face, const Plane::Cell& cell, double least_cost,
                          int creases, Left& left) {
    polygon = model_->outer(std::move(polygon), face, cell);
    if (polygon.empty()) return;
    const Ceiling first = model_->ceiling(0, polygon);
    const double highest = first.at(highest_site(polygon, first));
    if (highest <= level_to_beat(least_cost)) return;
    const Ceiling second = model_->ceiling(1, polygon);
    if (first.planes.empty() || second.planes.empty()) {
        try_site(Extent(polygon).centre, cell);
        left.include(polygon, {highest, -second.at(highest_site(polygon, second))});
        return;
    }
    const std::vector<RatedSite> chain = efficient_corners(polygon, first, second);
    if (covers(chain)) return;
    if (const auto crease = creases > 0 ? model_->crease_in(polygon) : std::nullopt) {
        for (ConvexCell& part : crease->parts_of(polygon))
            examine(std::move(part), face, cell, least_cost, creases - 1, left);
        return;
    }
    const ConvexCell inner = model_->inner(polygon, face, cell);
    if (!inner.empty()) offer(inner == polygon ? chain : efficient_corners(inner, first, second));
    if (inner.empty() || !model_->is_of_second_order()) try_site(Extent(polygon).centre, cell);
    if (!covers(chain)) left.include(polygon, {chain.back().least, chain.front().total});
}

/// Nothing if a value is not finite, or rough ones show that the site gains nothing. It does no better than
/// hoped.
std::optional<RatedSite> ChordFinder::rate_if_useful(RatedSite hoped) {
    const Point site = hoped.location = model_->plane().bounds().clamp(hoped.location);
    if (!model_->has_data_in({site, site})) return std::nullopt;
    std::array<bool, 2> is_known{};
    for (const auto care : {Field::Care::glance, Field::Care::close}) {
        for (std::size_t k = 0; k < 2; ++k) {
            if (is_known[k]) continue;
            const auto rough = model_->field(k).rough_at(site, care);
            is_known[k] = !rough;
            const double score = rough ? model_->criterion(k).sign() * *rough : model_->score(k, site);
            if (!std::isfinite(score)) return std::nullopt;
            if (k == 0) hoped.least = rough ? std::min(hoped.least, score) : score;
            if (k == 1) hoped.total = rough ? std::max(hoped.total, -score) : -score;
            if (rough && std::isfinite(hoped.least + hoped.total) && !gains(hoped, hoped)) return std::nullopt;
        }
    }
    ++evaluations;
    if (!is_known[0]) hoped.least = model_->score(0, site);
    if (!is_known[1]) hoped.total = -model_->score(1, site);
    return std::isfinite(hoped.least + hoped.total) ? std::optional(hoped) : std::nullopt;
}

void ChordFinder::keep(const std::optional<RatedSite>& site) {
    if (site && gains(*site, *site)) chords_->insert(*site);
}

void ChordFinder::try_site(Point site, const Plane::Cell& cell) {
    if (cell.box.contains(site) && model_->admits(site, cell)) keep(rate_if_useful({{infinity, -infinity}, site}));
}

void ChordFinder::offer(const std::vector<RatedSite>& chain) {
    if (chain.size() == 1) keep(rate_if_useful(chain[0]));
    std::optional<RatedSite> before;
    bool has_rated = false;
    for (std::size_t k = 1; k < chain.size(); ++k) {
        const bool follows_rated = std::exchange(has_rated, gains(chain[k - 1], chain[k]));
        if (!has_rated) continue;
        const auto a = follows_rated ? before : rate_if_useful(chain[k - 1]);
        const auto b = before = rate_if_useful(chain[k]);
        if (a && b && is_nearly(*a, chain[k - 1]) && is_nearly(*b, chain[k]) && gains(*a, *b) &&
            outcomes_->chord_error(*a, *b) <= 1 &&
            model_->has_data_in(LineSegment{a->location, b->location}.box())) {
            chords_->insert(*a, *b);
        } else {
            keep(b);
            keep(a);
        }
    }
}

/// Where the ceilings are far above the true values, the proof of a chord would fail too.
bool ChordFinder::is_nearly(const RatedSite& site, const RatedSite& hoped) const {
    const Outcome slack = outcomes_->slack(site, 2);
    return hoped.least - site.least <= slack.least && site.total - hoped.total <= slack.total;
}

double gap_for_ends(const Approximation& model, double gap) {
    return model.is_of_second_order() ? std::max(end_share * gap, tolerances::long_formula)
                                      : ChordFinder::gain_share * gap;
}

bool is_off_the_towns(const Outcomes& outcomes, const RatedSite& site) {
    const Approximation& model = outcomes.model();
    const Point nudged = site.location + Point{model.plane().rounding(), 0};
    for (std::size_t k = 0; k < 2; ++k) {
        const double score = k == 0 ? site.least : -site.total;
        if (model.criterion(k).decays && std::abs(model.score(k, nudged) - score) > std::abs(score) / 8)
            return false;
    }
    return std::isfinite(site.least + site.total);
}

void close_small_jumps(const Outcomes& outcomes, Segments& segments) {
    for (std::size_t k = 1; k < segments.size(); ++k) {
        const RatedSite moved = outcomes.worsened(segments[k].from, -1);
        const auto reached = cheapest_at(segments, moved.least);
        const auto before = cheapest_at(segments, outcomes.worsened(segments[k - 1].to, 1).least);
        const double growth = reached && before ? (reached->total - segments[k].from.total) +
                                                      (segments[k - 1].to.total - before->total)
                                                : 0;
        if (moved.total - growth <= segments[k - 1].to.total) segments[k].from_open = false;
        if (outcomes.worsened(segments[k].from, 1).least <= segments[k - 1].to.least)
            segments[k - 1].to_open = false;
    }
}

}  // namespace nimby::general
