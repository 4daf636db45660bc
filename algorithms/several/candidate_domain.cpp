#include "nimby/algorithms/several/candidate_domain.hpp"

#include <numeric>

#include "nimby/algorithms/several/spreading.hpp"
#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/model/siting.hpp"

namespace nimby::several {
namespace {

constexpr double work_per_member = 30;
constexpr int most_rounds = 40;

class CandidateDomain final : public SiteDomain {
public:
    CandidateDomain(Sites sites, const Requirements& requirements)
        : sites_(std::move(sites)), requirements_(&requirements) {}

    [[nodiscard]] Cell root() const override {
        Cell all;
        all.members.resize(sites_.size());
        std::iota(all.members.begin(), all.members.end(), 0);
        return all;
    }

    bool contract(Cell& cell, double clearance, double /*leeway*/, WorkCounter& effort) override {
        const auto dropped =
            std::erase_if(cell.members, [&](std::uint32_t k) { return sites_[k].value < clearance; });
        if (cell.members.empty()) return false;
        if (dropped == 0 && !cell.hull.empty()) return true;
        std::vector<Point> points;
        points.reserve(cell.members.size());
        for (const std::uint32_t k : cell.members) points.push_back(sites_[k].location);
        cell.hull = convex_hull(std::move(points));
        cell.witness =
            sites_[std::ranges::max(cell.members, {}, [&](std::uint32_t k) { return sites_[k].value; })];
        cell.bound = cell.witness->value;
        effort.spend(work_per_member * static_cast<double>(cell.members.size() + 10));
        return true;
    }

    [[nodiscard]] std::vector<Cell> split(const Cell& cell, Point direction) const override {
        if (cell.members.size() < 2) return {};
        const auto [low, high] = extent_along(cell.hull, direction);
        std::vector<Cell> parts(2);
        for (const std::uint32_t k : cell.members)
            parts[dot(direction, sites_[k].location - cell.hull[0]) > (low + high) / 2 ? 1 : 0].members.push_back(
                k);
        // They may all lie on the line of the cut.
        if (parts[0].members.empty() || parts[1].members.empty()) {
            const auto middle = cell.members.begin() + std::ssize(cell.members) / 2;
            parts[0].members.assign(cell.members.begin(), middle);
            parts[1].members.assign(middle, cell.members.end());
        }
        return parts;
    }

    std::optional<Candidate> site_at(Point vertex, const Cell& cell) override {
        return sites_[*std::ranges::partition_point(cell.members,
                                                    [&](std::uint32_t k) { return sites_[k].location < vertex; })];
    }

    [[nodiscard]] bool is_continuous() const override { return false; }

    /// Each site in turn goes to the candidate nearby that is farthest from the others.
    void push(const Sites& given, double /*step*/, IncumbentSites& incumbent, WorkCounter& effort) override {
        Sites sites = given;
        for (int round = 0; round < most_rounds && requirements_->is_dispersion && !effort.is_over(); ++round) {
            const std::optional<double> value = incumbent.offer(sites);
            bool has_moved = false;
            for (std::size_t k = 0; k < sites.size() && value; ++k)
                has_moved |= move_away(sites, k, *value / 4, effort);
            if (!has_moved) return;
        }
        incumbent.offer(sites);
    }

    void try_patterns(IncumbentSites& incumbent, WorkCounter& effort) override {
        if (!requirements_->is_dispersion || requirements_->count < many_sites || incumbent.sites().empty())
            return;
        const double reach = incumbent.value() / 8;
        const auto nearest = [&](Point location) {
            std::optional<Candidate> found;
            double least = reach;
            for (const Candidate& site : strip_around(location, reach)) {
                if (const double away = distance(Metric::linf, site.location, location); away < least)
                    std::tie(least, found) = std::pair(away, site);
            }
            return found;
        };
        offer_lattices(bounding_box(locations_of(sites_)), *requirements_, nearest, incumbent, effort.control());
        WorkCounter unlimited(effort.control());
        push(Sites(incumbent.sites()), infinity, incumbent, unlimited);
    }

    std::optional<Candidate> farthest_site(std::span<const Cell* const> cells,
                                           std::span<const Point> others) override {
        std::optional<Candidate> best;
        for (const Cell* cell : cells) {
            for (const std::uint32_t k : cell->members) {
                if ((!best || sites_[k].value > best->value) && keeps_apart(sites_[k].location, others))
                    best = sites_[k];
            }
        }
        return best;
    }

    double start(IncumbentSites& incumbent, WorkCounter& /*effort*/) override {
        if (sites_.size() < requirements_->count) return -infinity;
        if (requirements_->is_dispersion) {
            incumbent.offer(farthest_first(sites_, *requirements_));
            return dispersion_bound(convex_hull(locations_of(sites_)), *requirements_);
        }
        Sites ranked = sites_;
        std::ranges::stable_sort(ranked, std::greater(), &Candidate::value);
        Sites chosen;
        std::vector<Point> taken;
        for (auto site = ranked.begin(); site != ranked.end() && chosen.size() < requirements_->count; ++site) {
            if (!keeps_apart(site->location, taken)) continue;
            chosen.push_back(*site);
            taken.push_back(site->location);
        }
        incumbent.offer(chosen);
        if (incumbent.sites().empty())
            incumbent.offer(farthest_first(sites_, {.count = requirements_->count, .norm = Gauge()}));
        return ranked[requirements_->count - 1].value;
    }

private:
    [[nodiscard]] std::span<const Candidate> strip_around(Point location, double reach) const {
        const auto across = [](const Candidate& site) { return site.location.x; };
        return {std::ranges::lower_bound(sites_, location.x - reach, {}, across),
                std::ranges::upper_bound(sites_, location.x + reach, {}, across)};
    }

    bool move_away(Sites& sites, std::size_t k, double reach, WorkCounter& effort) const {
        const Point from = sites[k].location;
        std::vector<Point> others = locations_of(sites);
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
        const auto room_at = [&](Point location) {
            double room = infinity;
            for (const Point other : others) room = std::min(room, requirements_->norm(location - other));
            return room;
        };
        double best = room_at(from);
        std::erase_if(others, [&](Point other) {
            return requirements_->norm(from - other) > std::max(best, 2 * requirements_->apart) + 4 * reach;
        });
        const std::span<const Candidate> strip = strip_around(from, reach);
        for (const Candidate& site : strip) {
            if (std::abs(site.location.y - from.y) > reach) continue;
            if (const double room = room_at(site.location); room > best && keeps_apart(site.location, others))
                std::tie(best, sites[k]) = std::pair(room, site);
        }
        effort.spend(static_cast<double>(4 * strip.size() + 6 * sites.size()));
        return sites[k].location != from;
    }

    [[nodiscard]] bool keeps_apart(Point site, std::span<const Point> others) const {
        return std::ranges::all_of(others, [&](Point other) {
            return distance(Metric::l2, site, other) >= requirements_->apart - requirements_->apart_allowance;
        });
    }

    Sites sites_;
    const Requirements* requirements_;
};

}  // namespace

Sites feasible_candidates(const Problem& problem, const SiteRules& site_rules, const Requirements& requirements,
                          const RunControl& control) {
    constexpr std::size_t sites_between_looks = 256;
    const std::vector<Point> points = distinct_candidates(problem);
    const search::Plane::Cell everywhere = site_rules.model().plane().root();
    Sites sites;
    sites.reserve(points.size());
    for (std::size_t k = 0; k < points.size(); ++k) {
        if ((k + 1) % sites_between_looks == 0 && control.should_stop()) throw Stopped();
        if (const auto site = site_rules.site_at(points[k], everywhere);
            site && site->value >= requirements.floor - requirements.floor_allowance)
            sites.push_back(*site);
    }
    return sites;
}

std::unique_ptr<SiteDomain> candidate_domain(Sites sites, const Requirements& requirements) {
    return std::make_unique<CandidateDomain>(std::move(sites), requirements);
}

}  // namespace nimby::several
