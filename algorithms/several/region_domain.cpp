#include "nimby/algorithms/several/region_domain.hpp"

#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/several/pushing.hpp"
#include "nimby/algorithms/several/spreading.hpp"
#include "nimby/algorithms/sieve/shortlist.hpp"
#include "nimby/lib/geometry/predicates.hpp"

namespace nimby::several {
namespace {

using general::Extent;

constexpr int most_searches = 6;
/// Passes go on for as long as each takes this share of the area.
constexpr int most_passes = 40;
constexpr double least_gain = 0.02;
/// A vertex is cut off if it is too near by this share of the polygon's size. Each cut may add a vertex, so the
/// share grows with the cube of their number beyond the second.
constexpr double least_cut = 1e-3;
constexpr double few_vertices = 6;
/// A cell is rough if a vertex lacks this share of the clearance.
constexpr double rough_share = 0.1;
/// The gaps of the first answer, and of a site that is moved by itself.
constexpr double greedy_gap = 1e-4;
constexpr double single_gap = 1e-9;
constexpr std::size_t first_cells_per_site = 4;
/// Sites crowd a region if P·D² is above this share of its box.
constexpr double crowded_share = 0.5;
/// The squares above a level are listed if that is this share of the greatest L, and used unless they are this
/// many.
constexpr double high_share = 0.6;
constexpr std::size_t most_squares = 20'000;

class RegionDomain final : public SiteDomain {
public:
    RegionDomain(SiteRules& site_rules, const Requirements& requirements, const RunControl& control)
        : site_rules_(&site_rules),
          requirements_(&requirements),
          control_(control.quiet()),
          gauge_(site_rules.problem().gauge()),
          rounding_(site_rules.rounding()) {}

    [[nodiscard]] Cell root() const override {
        const search::Plane& plane = site_rules_->model().plane();
        return {.hull = cell_of(plane.bounds()), .place = plane.root()};
    }

    bool contract(Cell& cell, double clearance, double leeway, WorkCounter& effort) override {
        effort.spend(2000);
        if (cell.hull.empty() || cell.bound < clearance) return false;
        if (cell.witness && cell.witness->value < clearance - leeway) cell.witness.reset();
        cell.is_rough = false;
        fit_box(cell);
        std::vector<Point> likely;
        if (has_squares_for(cell.place.box, clearance)) {
            Box held;
            for (const Box& square : *squares_) {
                if (square.touches(cell.place.box)) held.include(square.intersection(cell.place.box));
            }
            if (!held.empty()) cell.hull = clip(std::move(cell.hull), held.grown(rounding_));
            if (held.empty() || cell.hull.empty()) return false;
            fit_box(cell);
        } else if (clearance > 0 && !cell.witness) {
            const auto [is_at_most, site, bound] = site_rules_->clearance().screen(cell.place.box, clearance);
            if (is_at_most) return false;
            cell.bound = std::min(cell.bound, bound);
            if (site && surrounds(cell.hull, *site)) likely.push_back(*site);
        }
        if (!obey_rules(cell, likely, effort) || (clearance > 0 && !keep_clear(cell, clearance, effort)))
            return false;
        likely.push_back(Extent(cell.hull).centre);
        if (!cell.witness) likely.insert(likely.end(), cell.hull.begin(), cell.hull.end());
        for (auto location = likely.begin(); location != likely.end() && !cell.witness; ++location) {
            if (const auto site = site_at(*location, cell); site && site->value >= clearance - leeway)
                cell.witness = site;
        }
        return true;
    }

    [[nodiscard]] std::vector<Cell> split(const Cell& cell, Point direction) const override {
        const auto [low, high] = extent_along(cell.hull, direction);
        if (!(high - low > rounding_ / 4)) return {};
        const Point middle = cell.hull[0] + ((low + high) / 2 / dot(direction, direction)) * direction;
        std::vector<Cell> parts;
        for (const general::Crease cut : {general::Crease{direction, middle}, {-1.0 * direction, middle}}) {
            Cell& part = parts.emplace_back(cell);
            part.hull = cut.parts_of(cell.hull)[0];
            if (has_rules(cell)) part.cuts.push_back(cut);
            if (cell.witness && cut.side_of(cell.witness->location) > 0) part.witness.reset();
        }
        return parts;
    }

    std::optional<Candidate> site_at(Point vertex, const Cell& cell) override {
        return site_rules_->site_at(site_rules_->model().plane().bounds().clamp(vertex), cell.place);
    }

    [[nodiscard]] bool is_continuous() const override { return true; }

    void push(const Sites& sites, double step, IncumbentSites& incumbent, WorkCounter& effort) override {
        push_sites(*site_rules_, *requirements_, sites, step, incumbent, effort);
    }

    std::optional<Candidate> farthest_site(std::span<const Cell* const> cells,
                                           std::span<const Point> others) override {
        std::vector<Box> boxes;
        for (const Cell* cell : cells) boxes.push_back(bounding_box(cell->hull).grown(rounding_));
        general::Approximation& model = site_rules_->model();
        model.move_to(site_rules_->problem().apart_from(others, requirements_->apart));
        const auto best = general::maximise(model, std::array{1.0}, single_gap, control_, boxes).best;
        model.move_to(site_rules_->problem());
        return best;
    }

    double start(IncumbentSites& incumbent, WorkCounter& effort) override {
        if (requirements_->is_dispersion) return start_spread(incumbent, effort);
        highest_ = start_greedily(incumbent);
        return highest_;
    }

    void try_patterns(IncumbentSites& incumbent, WorkCounter& effort) override {
        if (!requirements_->is_dispersion && !incumbent.sites().empty()) return;
        // Where a maximin has no sites yet, any that fit will do.
        Requirements spreading = *requirements_;
        if (!std::exchange(spreading.is_dispersion, true)) spreading.norm = Gauge();
        IncumbentSites spread(spreading, 0, 0);
        spread.offer(incumbent.sites());
        const double before = incumbent.value();
        const auto site = [&](Point location) { return site_rules_->site_at(location); };
        offer_lattices(site_rules_->model().plane().bounds(), spreading, site, spread, control_);
        incumbent.offer(spread.sites());
        if (incumbent.value() > before) push(Sites(incumbent.sites()), infinity, incumbent, effort);
    }

private:
    /// Among very many points, one pass of the sieve lists the few squares that reach a high level. That spares a
    /// pass over each large cell.
    bool has_squares_for(const Box& box, double clearance) {
        general::PointScreen* sieve = clearance > 0 ? site_rules_->neighbours().sieve() : nullptr;
        if (sieve == nullptr || !sieve->suits(box, clearance)) return false;
        if (clearance < squares_level_ && clearance >= high_share * highest_) {
            squares_level_ = clearance;
            squares_ = sieve->squares_above(clearance);
            if (!squares_ || squares_->size() > most_squares)
                std::tie(squares_, highest_) = std::pair(std::nullopt, infinity);
        }
        return squares_ && clearance >= squares_level_;
    }

    [[nodiscard]] bool has_rules(const Cell& cell) const {
        return cell.place.open.any() || !site_rules_->problem().limits().empty();
    }

    /// The margin covers the rounding of the cuts, and leaves the box wide enough for an edge to cut it.
    void fit_box(Cell& cell) const {
        cell.place.box = bounding_box(cell.hull).grown(4 * rounding_).intersection(cell.place.box);
    }

    /// The hull becomes that of the outer parts of the box's faces. Their centres are likely to be feasible.
    bool obey_rules(Cell& cell, std::vector<Point>& likely, WorkCounter& effort) const {
        const general::Approximation& model = site_rules_->model();
        if (!has_rules(cell)) return true;
        if (!model.plane().narrow(cell.place) || model.excludes(cell.place.box)) return false;
        if (!has_rules(cell)) return true;
        std::erase_if(cell.cuts, [&](const general::Crease& cut) {
            return std::ranges::all_of(cell.place.box.corners(), [&](Point at) { return cut.side_of(at) <= 0; });
        });
        std::vector<Point> vertices;
        cell.is_rough = !model.for_each_face(cell.place, [&](const search::Face& face) {
            ConvexCell part = face.polygon;
            for (const general::Crease& cut : cell.cuts) part = cut.parts_of(part)[0];
            for (int round = 0; round < 2 && !part.empty(); ++round)
                part = model.outer(std::move(part), face, cell.place);
            if (!part.empty()) likely.push_back(Extent(part).centre);
            vertices.insert(vertices.end(), part.begin(), part.end());
        });
        effort.spend(10'000);
        if (!cell.is_rough) cell.hull = convex_hull(std::move(vertices));
        return !cell.hull.empty();
    }

    /// In turns it asks for the features nearest to the vertices, and cuts with all that it knows.
    bool keep_clear(Cell& cell, double clearance, WorkCounter& effort) const {
        ConvexCell& hull = cell.hull;
        std::vector<Obstacle> known;
        for (int search = 0;; ++search) {
            const std::size_t count = known.size();
            const double size = bounding_box(hull).longer_side();
            double least = infinity;
            bool is_small = true;
            for (const Point vertex : hull) {
                const auto [value, obstacle] = site_rules_->neighbours().nearest_to(vertex);
                least = std::min(least, value);
                if (value >= clearance || std::ranges::count(known, obstacle) > 0) continue;
                known.push_back(obstacle);
                is_small = is_small && obstacle.weight * size < 4 * clearance;
            }
            effort.spend(500 * static_cast<double>(hull.size() + known.size()));
            if (known.size() == count || search == most_searches || (search > 0 && !is_small)) {
                cell.is_rough = cell.is_rough || least < (1 - rough_share) * clearance;
                break;
            }
            for (int pass = 0; pass < most_passes && cut_once(cell, known, clearance);) ++pass;
            if (hull.empty()) return false;
        }
        // Only this knows of the insides of areas.
        if (site_rules_->problem().has(Trait::layers))
            hull = part_reaching(hull, site_rules_->clearance().ceiling(hull, 1), clearance);
        return !hull.empty();
    }

    /// Returns whether another pass may gain something.
    bool cut_once(Cell& cell, const std::vector<Obstacle>& obstacles, double clearance) const {
        ConvexCell& hull = cell.hull;
        const double size = bounding_box(hull).longer_side();
        const double area_before = area(hull);
        bool has_cut = false;
        for (const Obstacle& obstacle : obstacles) {
            const auto value_at = [&](Point vertex) {
                const auto& [from, to] = obstacle.segment;
                return from == to ? obstacle.weight * gauge_(vertex - from) : obstacle.clearance(gauge_, vertex);
            };
            Interval values{infinity, 0};
            for (const Point vertex : hull) {
                const double value = value_at(vertex);
                values = {std::min(values.low, value), std::max(values.high, value)};
            }
            cell.bound = std::min(cell.bound, values.high);
            const double crowding = std::pow(std::max(static_cast<double>(hull.size()) / few_vertices, 1.0), 3);
            if (clearance - values.low <= least_cut * crowding * obstacle.weight * size &&
                values.high >= clearance)
                continue;
            hull = clip_by(hull, [&](Point vertex) { return clearance - value_at(vertex); }, std::identity());
            if (hull.empty()) return false;
            has_cut = true;
        }
        return has_cut && area(hull) <= (1 - least_gain) * area_before;
    }

    /// The shortlist: the best site, then the best that keeps apart from it, and so on. Where a few sites crowd
    /// the region, that takes long and ends in a poor site or in none, while their cover is small at any level.
    double start_greedily(IncumbentSites& incumbent) {
        const Problem& problem = site_rules_->problem();
        if (requirements_->count<many_sites&& static_cast<double>(requirements_->count) * requirements_->apart *
                                 requirements_->apart> crowded_share *
            problem.region().bounds().area()) {
            const general::Optimum one =
                general::maximise(site_rules_->model(), std::array{1.0}, greedy_gap, control_);
            return one.status == Status::infeasible ? -infinity : one.bound;
        }
        const Shortlist shortlist{requirements_->count, requirements_->apart};
        const Result greedy = problem.is_classic()
                                  ? sieve::shortlist(problem.instance(), {greedy_gap, shortlist}, control_)
                              : problem.has_general_criteria()
                                  ? general::best_sites(problem, Goal::of(criterion_of(Objective::maximin)),
                                                        greedy_gap, shortlist, control_)
                                  : search::best_sites(problem, {greedy_gap, shortlist}, control_);
        Sites sites;
        for (const Alternative& site : greedy.alternatives)
            sites.push_back({site.location, site_rules_->clearance().at(site.location)});
        incumbent.offer(sites);
        return greedy.status == Status::infeasible ? -infinity : greedy.bound;
    }

    double start_spread(IncumbentSites& incumbent, WorkCounter& effort) {
        const double floor = requirements_->target(0, Requirements::Leniency::ruling_out).clearance;
        std::vector<Cell> cells;
        Sites pool;
        for (std::size_t count = first_cells_per_site * requirements_->count; pool.empty() && !effort.is_over();
             count *= 4) {
            cells = even_cells(*this, floor, count, effort);
            if (cells.empty()) return -infinity;
            pool = sites_in(*this, cells, requirements_->floor - requirements_->floor_allowance);
            // All that is left is smaller than rounding.
            if (pool.empty() && cells.size() < count && !effort.is_over()) return -infinity;
        }
        std::vector<Point> vertices;
        for (const Cell& cell : cells) vertices.insert(vertices.end(), cell.hull.begin(), cell.hull.end());
        const Sites sites = farthest_first(pool, *requirements_);
        incumbent.offer(sites);
        if (!sites.empty()) push(sites, infinity, incumbent, effort);
        return vertices.empty() ? infinity
                                : dispersion_bound(convex_hull(std::move(vertices)), *requirements_) + rounding_;
    }

    SiteRules* site_rules_;
    const Requirements* requirements_;
    RunControl control_;
    Gauge gauge_;
    double rounding_;
    double highest_ = infinity;  ///< A bound on the L of one site, if one is known.
    double squares_level_ = infinity;
    std::optional<std::vector<Box>> squares_;
};

}  // namespace

std::unique_ptr<SiteDomain> region_domain(SiteRules& site_rules, const Requirements& requirements,
                                          const RunControl& control) {
    return std::make_unique<RegionDomain>(site_rules, requirements, control);
}

}  // namespace nimby::several
