#include "nimby/algorithms/several/pushing.hpp"

#include "nimby/solvers/lp/simplex.hpp"

namespace nimby::several {
namespace {

constexpr int most_steps = 40;
/// It gives up if the boxes have stopped growing, and the incumbent is more than this many of them away.
constexpr double most_steps_to_catch_up = 8;
/// A site moves by at most these shares of the separation, and of the distance to its nearest feature.
constexpr double separation_share = 0.125;
constexpr double clearance_share = 0.25;
/// The boxes shrink while a site has more segments than this in reach, or too many faces, but no more often than
/// the second.
constexpr std::size_t most_obstacles = 60;
constexpr int most_halvings = 8;
/// After a step that the boxes did not limit, they shrink by this factor.
constexpr double shrinking = 16;
/// Such a step is taken to leave at most this multiple of its own gain.
constexpr double gain_left = 0.5;
/// Two moves and the surplus change no distance by more than this many radii.
constexpr double rival_radii = 5;
constexpr double least_price = 1e-7;

/// One linear program. Its columns are the sites' moves and then the surplus, all in units of the radius.
class Step {
public:
    Step(const SiteRules& site_rules, const Sites& sites, double radius)
        : site_rules_(&site_rules),
          sites_(&sites),
          radius_(radius),
          rooms_(sites.size()),
          reach_(sites.size(), radius) {
        model_.maximise = true;
        model_.columns.resize(2 * sites.size());
        model_.add_column({{-infinity, 1}, 1});
    }

    /// A soft condition's target is raised by the surplus. Returns false if the site has no feasible room.
    bool keep_clear(std::size_t i, double target, bool is_soft, double floor) {
        const auto [site, value] = (*sites_)[i];
        std::vector<Obstacle> near;
        const double highest = std::max(target, floor);
        const double weight = highest > -infinity ? site_rules_->neighbours().nearest_to(site).obstacle.weight : 1;
        if (highest > 0) reach_[i] = std::min(radius_, clearance_share * std::max(value, highest) / weight);
        weight_ = weight_ == 0 ? weight : weight_;
        for (int halvings = 0; !find_room(i); reach_[i] /= 2) {
            if (++halvings > most_halvings) return false;
        }
        if (highest > -infinity) {
            site_rules_->neighbours().for_each_near(box_of(i), highest + (is_soft ? weight_ * radius_ : 0),
                                                    [&](const Obstacle& one) { near.push_back(one); });
        }
        obstacles = std::max(obstacles, near.size());
        const Gauge gauge = site_rules_->problem().gauge();
        for (const Obstacle& obstacle : near) {
            const auto& [from, to] = obstacle.segment;
            const Point slope = gauge.gradient(obstacle.segment, site);
            const double distance = std::min(dot(slope, site - from), dot(slope, site - to));
            if (is_soft) add_row({{i, slope}}, target / obstacle.weight - distance, weight_ / obstacle.weight);
            if (floor > -infinity) add_row({{i, slope}}, floor / obstacle.weight - distance, 0);
        }
        return true;
    }

    void hold(std::size_t i) {
        reach_[i] = 0;
        for (const std::size_t column : {2 * i, 2 * i + 1}) model_.columns[column].bounds = lp::Range::exactly(0);
    }

    void keep_apart(const Separation& separation, bool is_soft) {
        for (std::size_t i = 0; i < sites_->size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                const Point offset = (*sites_)[i].location - (*sites_)[j].location;
                if (std::max(std::abs(offset.x), std::abs(offset.y)) > separation.distance + rival_radii * radius_)
                    continue;
                const Point slope = offset == Point{} ? Point{1, 0} : separation.norm.gradient(offset);
                add_row({{i, slope}, {j, -1.0 * slope}}, separation.distance - dot(slope, offset),
                        is_soft ? 1 : 0);
            }
        }
    }

    /// Returns whether it has a solution.
    bool solve(WorkCounter& effort) {
        const double rows = model_.row_count();
        lp::Simplex simplex(std::move(model_));
        const Status status = simplex.solve(effort.control());
        effort.spend(30'000 + rows * static_cast<double>(1000 + 20 * simplex.iterations()));
        if (status != Status::optimal) return false;
        const std::vector<double>& values = simplex.values();
        surplus = values.back() * radius_;
        gain = std::min(surplus - least_surplus_, radius_);
        is_limited = values.back() >= 1;
        for (std::size_t i = 0; i < sites_->size(); ++i) {
            const Point site = (*sites_)[i].location + radius_ * Point{values[2 * i], values[2 * i + 1]};
            moved.push_back(site_rules_->model().plane().bounds().clamp(
                rooms_[i].empty() ? site : closest_point(rooms_[i], site)));
            for (const std::size_t column : {2 * i, 2 * i + 1}) {
                is_limited =
                    is_limited || (std::abs(values[column]) >= reach_[i] / radius_ &&
                                   std::abs(simplex.reduced_cost(static_cast<int>(column))) > least_price);
            }
        }
        return true;
    }

    /// What one unit of surplus is in L.
    [[nodiscard]] double weight() const { return weight_; }

    std::vector<Point> moved;
    double surplus = 0;
    double gain = 0;
    std::size_t obstacles = 0;  ///< The most that any site has in reach.
    bool is_limited = false;    ///< By a box.

private:
    [[nodiscard]] Box box_of(std::size_t i) const {
        return Box{(*sites_)[i].location, (*sites_)[i].location}.grown(reach_[i]);
    }

    /// Bounds the site's columns, and keeps it in the nearest inner part of the rules.
    bool find_room(std::size_t i) {
        const general::Approximation& model = site_rules_->model();
        const Point site = (*sites_)[i].location;
        search::Plane::Cell cell = model.plane().cell_in(box_of(i).grown(reach_[i] / 4));
        if (!model.plane().narrow(cell)) return false;
        if (cell.open.any() || !model.problem().limits().empty()) {
            double nearest = infinity;
            const auto consider = [&](const search::Face& face) {
                ConvexCell inner = model.inner(face.polygon, face, cell);
                if (inner.empty()) return;
                // Of two faces that hold the site, the larger gives it more room.
                const double away =
                    distance(Metric::l2, closest_point(inner, site), site) - least_price * area(inner) / reach_[i];
                if (away < nearest) std::tie(nearest, rooms_[i]) = std::pair(away, std::move(inner));
            };
            if (!model.for_each_face(cell, consider) || !(nearest < reach_[i] / 2))
                return rooms_[i].clear(), false;
            ConvexCell local = rooms_[i];
            for (Point& vertex : local) vertex = vertex - site;
            for (const auto& [normal, offset] : half_planes_of(local)) add_row({{i, -1.0 * normal}}, -offset, 0);
        }
        const Box& bounds = model.plane().bounds();
        for (const int axis : {0, 1}) {
            model_.columns[2 * i + axis].bounds = {std::max(bounds.low[axis] - site[axis], -reach_[i]) / radius_,
                                                   std::min(bounds.high[axis] - site[axis], reach_[i]) / radius_};
        }
        return true;
    }

    /// Σ slope·move ≥ lack + rate·surplus. It is left out if no move can break it.
    void add_row(std::initializer_list<std::pair<std::size_t, Point>> slopes, double lack, double rate) {
        boost::container::static_vector<lp::Entry, 5> entries;
        double swing = rate * radius_;
        for (const auto& [i, slope] : slopes) {
            entries.push_back({static_cast<int>(2 * i), slope.x});
            entries.push_back({static_cast<int>(2 * i + 1), slope.y});
            swing += reach_[i] * (std::abs(slope.x) + std::abs(slope.y));
        }
        if (lack + swing <= 0) return;
        if (rate > 0) least_surplus_ = std::min(least_surplus_, -lack / rate);
        entries.push_back({model_.column_count() - 1, -rate});
        model_.add_row(std::span(entries.data(), entries.size()), lp::Range::at_least(lack / radius_));
    }

    const SiteRules* site_rules_;
    const Sites* sites_;
    double radius_;
    std::vector<ConvexCell> rooms_;
    std::vector<double> reach_;
    double weight_ = 0;
    double least_surplus_ = infinity;
    lp::Model model_;
};

/// `value` is that of the sites, if they are feasible.
std::optional<Step> step_from(const SiteRules& site_rules, const Requirements& requirements, const Sites& sites,
                              std::optional<double> value, double level, double radius) {
    const Target target = requirements.target(level, Requirements::Leniency::none);
    const bool is_clearance_soft = target.clearance > -infinity && (!value || !requirements.is_dispersion);
    const double floor = is_clearance_soft ? -infinity : requirements.floor;
    Step step(site_rules, sites, radius);
    for (std::size_t i = 0; i < sites.size(); ++i) {
        // A site that has room to spare on every side need not move.
        const auto is_rival = [&](const Candidate& other) {
            return &other != &sites[i] && std::ranges::any_of(target.separations, [&](const Separation& one) {
                return one.norm(other.location - sites[i].location) < one.distance + rival_radii * radius;
            });
        };
        if (sites[i].value > (1 + clearance_share) * target.clearance && std::ranges::none_of(sites, is_rival)) {
            step.hold(i);
        } else if (!step.keep_clear(i, target.clearance, is_clearance_soft, floor)) {
            return std::nullopt;
        }
    }
    for (std::size_t k = 0; k < target.separations.size(); ++k)
        step.keep_apart(target.separations[k], !value || (requirements.is_dispersion && k == 0));
    return step;
}

}  // namespace

void push_sites(const SiteRules& site_rules, const Requirements& requirements, Sites sites, double step,
                IncumbentSites& incumbent, WorkCounter& effort) {
    std::optional<double> value = incumbent.offer(sites);
    double radius = step;
    double last_radius = 0;
    for (int steps = 0; steps < most_steps && !effort.is_over(); ++steps) {
        const double level = value.value_or(incumbent.threshold());
        radius = std::min(radius,
                          separation_share * std::max(requirements.apart, requirements.is_dispersion ? level : 0));
        if (!requirements.is_dispersion && level > 0) {
            const Point worst = std::ranges::min(sites, {}, &Candidate::value).location;
            radius = std::min(radius,
                              clearance_share * level / site_rules.neighbours().nearest_to(worst).obstacle.weight);
        }
        if (!(radius > site_rules.rounding())) return;
        std::optional<Step> next = step_from(site_rules, requirements, sites, value, level, radius);
        for (int halvings = 0; next && next->obstacles > most_obstacles && halvings < most_halvings; ++halvings) {
            std::optional<Step> smaller = step_from(site_rules, requirements, sites, value, level, radius / 4);
            if (!smaller || 4 * smaller->obstacles > 3 * next->obstacles) break;
            next = std::move(smaller);
            radius /= 4;
        }
        effort.spend((site_rules.problem().rules().empty() ? 5000 : 30'000) * static_cast<double>(sites.size()));
        if (!next) return;
        if (!next->solve(effort)) {
            radius /= shrinking;
            continue;
        }
        bool obeys_rules = true;
        for (std::size_t i = 0; i < sites.size(); ++i) {
            if (next->moved[i] == sites[i].location) continue;
            const auto site = site_rules.site_at(next->moved[i]);
            obeys_rules = obeys_rules && site;
            if (site) sites[i] = *site;
        }
        const bool was_feasible = std::exchange(value, incumbent.offer(sites)).has_value();
        const double lack = value
                                ? (incumbent.value() - *value) / (requirements.is_dispersion ? 1 : next->weight())
                                : -next->surplus;
        if (radius <= last_radius && lack > most_steps_to_catch_up * radius) return;
        last_radius = radius;
        if (next->is_limited && obeys_rules && next->gain > least_price * radius) {
            radius *= 2;
            continue;
        }
        const double hope = gain_left * std::max(next->gain, 0.0);
        if (!value && !was_feasible &&
            next->surplus + hope < -requirements.apart_allowance - requirements.floor_allowance)
            return;
        if (value && was_feasible &&
            *value + hope * (requirements.is_dispersion ? 1 : next->weight()) <
                incumbent.value() + incumbent.margin() / 64)
            return;
        radius /= value && !was_feasible ? 1 : 2;
        if (!obeys_rules || next->gain < radius / (shrinking * shrinking)) radius /= shrinking;
    }
}

}  // namespace nimby::several
