#include "nimby/algorithms/several/discrete_median.hpp"

#include <set>

#include "nimby/algorithms/several/median_relaxation.hpp"
#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/model/siting.hpp"

namespace nimby::several {
namespace {

constexpr int root_steps = 2000;
constexpr int node_steps = 240;
/// A swap must gain this share of the cost, which is above the rounding of a sum.
constexpr double least_gain = 1e-13;
constexpr std::size_t most_remembered_choices = 100'000;

}  // namespace

class DiscreteMedian::Tree {
public:
    Tree(const DiscreteMedian& problem, const Vertices& start, const VertexSet& closed, double gap)
        : problem_(&problem), forbidden_(&closed), gap_(gap), count_(start.size()) {
        for (const WeightedPoint& town : problem.towns_) weights_.push_back(town.weight);
        offer(start, true);
    }

    /// Returns a bound on the choices that it has not ruled out.
    double explore(const ServiceLists& all, VertexSet closed, VertexSet open, MedianRelaxation relaxation,
                   double bound, bool branches) {
        WorkCounter& effort = *problem_->effort_;
        std::optional<ServiceLists> own;
        double unexplored = infinity;
        // Each turn is a node. The second branch of one is the next turn.
        for (std::size_t free_before = all.places(); !effort.is_over();) {
            const bool is_root = best.counters["nodes"]++ == 0;
            VertexSet free(all.places());
            for (Vertex place = 0; place < all.places(); ++place) {
                if (!closed.has(place) && !open.has(place)) free.add(place);
            }
            if (open.size() + free.size() < count_ || open.size() > count_) return unexplored;
            if (open.size() == count_ || open.size() + free.size() == count_) {
                offer((open.size() == count_ ? open : open |= free).members(), false);
                return unexplored;
            }
            if (4 * free.size() < 3 * free_before) {
                own = (own ? *own : all).narrowed(closed, open);
                free_before = free.size();
            }
            const ServiceLists& lists = own ? *own : all;
            const auto judge = [&](const Vertices& chosen) { return offer(chosen, false); };
            const double relaxed = relaxation.raise({lists, weights_, count_, closed, open, cutoff_, judge},
                                                    is_root ? root_steps : node_steps, effort);
            bound = std::max(bound, relaxed);
            if (bound < cutoff_) round(relaxation, open, free, is_root);
            if (bound >= cutoff_) return unexplored;
            if (!branches) break;

            const std::size_t before = free.size();
            for (const Vertex place : free.members()) {
                if (relaxed + relaxation.penalty(place) < cutoff_) continue;
                free.remove(place);
                if (std::ranges::count(relaxation.chosen(), place) == 0) {
                    closed.add(place);
                } else if (!force_open(place, closed, open)) {
                    return unexplored;
                }
            }
            free -= closed;
            if (8 * free.size() < 7 * before) continue;
            const Vertex place = std::ranges::min(free.members(), {},
                                                  [&](Vertex v) { return std::abs(relaxation.share(v) - 0.5); });
            VertexSet more_closed = closed;
            VertexSet more_open = open;
            if (force_open(place, more_closed, more_open))
                unexplored = std::min(unexplored, explore(lists, more_closed, more_open, relaxation, bound, true));
            closed.add(place);
        }
        return std::min(unexplored, bound);
    }

    [[nodiscard]] std::vector<double> first_prices() const { return problem_->costs_from(best.places); }

    Median best;

private:
    /// Returns false if that contradicts what is fixed.
    bool force_open(Vertex place, VertexSet& closed, VertexSet& open) const {
        if (closed.has(place)) return false;
        for (Vertex other = 0; other < problem_->sites_.size() && !problem_->conditions_.separations.empty();
             ++other) {
            if (other != place && problem_->conflict(place, other)) closed.add(other);
        }
        open.add(place);
        return (closed & open).empty();
    }

    /// The places with the greatest shares that keep apart, improved by swaps now and then.
    void round(const MedianRelaxation& relaxation, const VertexSet& open, const VertexSet& free, bool is_root) {
        Vertices ranked = free.members();
        std::ranges::stable_sort(ranked, std::greater(), [&](Vertex v) { return relaxation.share(v); });
        Vertices places = open.members();
        for (auto next = ranked.begin(); next != ranked.end() && places.size() < count_; ++next) {
            if (std::ranges::none_of(places, [&](Vertex v) { return problem_->conflict(v, *next); }))
                places.push_back(*next);
        }
        const auto nodes = static_cast<std::size_t>(best.counters["nodes"]);
        if (places.size() == count_) offer(std::move(places), is_root || nodes < 8 || nodes % 16 == 0);
    }

    /// Returns a clique for each two of the places that conflict.
    std::vector<Vertices> offer(Vertices places, bool swaps) {
        std::ranges::sort(places);
        std::vector<Vertices> cliques;
        for (std::size_t i = 0; i < places.size(); ++i) {
            for (std::size_t j = 0; j < i && cliques.size() < count_; ++j) {
                if (problem_->conflict(places[i], places[j]))
                    cliques.push_back(clique_around(places[i], places[j]));
            }
        }
        if (seen_.size() == most_remembered_choices) seen_.clear();
        if (!cliques.empty() || (!seen_.insert(places).second && !swaps)) return cliques;
        double cost = problem_->cost_of(places);
        if (swaps || cost < cutoff_) cost = problem_->improve(places, *forbidden_);
        if (cost < best.cost)
            std::tie(best.places, best.cost, cutoff_) = std::tuple(places, cost, cost * (1 - gap_));
        problem_->effort_->control().report(best.cost, infinity);
        return {};
    }

    [[nodiscard]] Vertices clique_around(Vertex a, Vertex b) const {
        const auto& sites = problem_->sites_;
        const Point middle = 0.5 * (sites[a].location + sites[b].location);
        Vertices near;
        for (Vertex v = 0; v < sites.size(); ++v) {
            if (v != a && v != b && problem_->conflict(v, a) && problem_->conflict(v, b)) near.push_back(v);
        }
        std::ranges::stable_sort(near, {},
                                 [&](Vertex v) { return distance(Metric::l2, sites[v].location, middle); });
        Vertices clique{a, b};
        for (const Vertex v : near) {
            if (std::all_of(clique.rbegin(), clique.rend(), [&](Vertex w) { return problem_->conflict(v, w); }))
                clique.push_back(v);
        }
        std::ranges::sort(clique);
        return clique;
    }

    const DiscreteMedian* problem_;
    const VertexSet* forbidden_;
    double gap_;
    std::size_t count_;
    std::vector<double> weights_;
    double cutoff_ = infinity;
    std::set<Vertices> seen_;
};

DiscreteMedian::DiscreteMedian(std::span<const WeightedPoint> towns, const Gauge& gauge,
                               std::span<const Candidate> sites, Target conditions, WorkCounter& effort)
    : towns_(towns),
      gauge_(gauge),
      sites_(sites),
      conditions_(std::move(conditions)),
      effort_(&effort),
      lists_(
          towns.size(), sites.size(),
          [&](std::size_t town, std::span<double> costs) {
              for (Vertex place = 0; place < costs.size(); ++place) costs[place] = cost_at(town, place);
          },
          {}, effort) {}

std::vector<double> DiscreteMedian::costs_from(const Vertices& places) const {
    std::vector<Point> chosen;
    for (const Vertex place : places) chosen.push_back(sites_[place].location);
    const NearestSite nearest(chosen, gauge_);
    std::vector<double> costs;
    for (const auto& [location, weight] : towns_) costs.push_back(weight * nearest.to(location).first);
    effort_->spend(60 * static_cast<double>(towns_.size()));
    return costs;
}

double DiscreteMedian::cost_of(const Vertices& places) const {
    CompensatedSum sum;
    for (const double cost : costs_from(places)) sum.add(cost);
    return sum.value();
}

/// To swap j in and r out gains what j saves by itself, less what r's towns lose in going to their second place,
/// plus what j spares them of that (Resende and Werneck 2007).
double DiscreteMedian::improve(Vertices& places, const VertexSet& closed) const {
    struct Service {
        std::size_t town;
        double first;
        double second;
    };
    for (double cost = cost_of(places);;) {
        if (effort_->is_over()) return cost;
        std::vector<std::vector<Service>> served(places.size());
        std::vector<double> saving(sites_.size());
        for (std::size_t town = 0; town < towns_.size(); ++town) {
            if (!effort_->spend(4 * static_cast<double>(places.size()))) return cost;
            Service service{town, infinity, infinity};
            std::size_t nearest = 0;
            for (std::size_t k = 0; k < places.size(); ++k) {
                const double own = cost_at(town, places[k]);
                service.second = std::min(service.second, std::max(service.first, own));
                if (own < service.first) std::tie(service.first, nearest) = std::pair(own, k);
            }
            served[nearest].push_back(service);
            for (const auto& entry : lists_.of(town)) {
                if (entry.cost >= service.first) break;
                saving[entry.place] += service.first - entry.cost;
            }
        }
        std::tuple<double, std::size_t, Vertex> best(least_gain * cost, 0, VertexSet::none);
        for (std::size_t k = 0; k < places.size(); ++k) {
            std::vector<double> gain = saving;
            double loss = 0;
            for (const auto& [town, first, second] : served[k]) {
                loss += second - first;
                for (const auto& entry : lists_.of(town)) {
                    if (entry.cost >= second) break;
                    gain[entry.place] += second - std::max(first, entry.cost);
                }
            }
            for (Vertex place = 0; place < sites_.size(); ++place) {
                if (gain[place] - loss > std::get<0>(best) && !closed.has(place) &&
                    std::ranges::none_of(places, [&](Vertex v) { return v != places[k] && conflict(v, place); }))
                    best = {gain[place] - loss, k, place};
            }
        }
        effort_->spend(6 * static_cast<double>(lists_.size()) / static_cast<double>(places.size()) +
                       static_cast<double>(2 * places.size() * sites_.size()));
        const auto [gain, k, place] = best;
        if (place == VertexSet::none) return cost;
        Vertices swapped = places;
        swapped[k] = place;
        const double lower = cost_of(swapped);
        if (!(lower < cost)) return cost;
        std::tie(places, cost) = std::pair(std::move(swapped), lower);
    }
}

Median DiscreteMedian::solve(const Vertices& start, const VertexSet& closed, double gap, bool branches) {
    Tree tree(*this, start, closed, gap);
    const double open =
        tree.explore(lists_, closed, VertexSet(sites_.size()), MedianRelaxation(tree.first_prices()), 0, branches);
    tree.best.bound = std::min(open, tree.best.cost * (1 - gap));
    return std::move(tree.best);
}

}  // namespace nimby::several
