#include "nimby/algorithms/several/refutation.hpp"

#include "nimby/algorithms/several/independent_set.hpp"
#include "nimby/algorithms/several/swap_search.hpp"

namespace nimby::several {
namespace {

using Leniency = Requirements::Leniency;

constexpr std::size_t repair_moves_per_site = 20;
/// Before an exact search, swaps get this share of the work that the last one took.
constexpr double swap_share = 0.25;

}  // namespace

Refutation::Refutation(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                       double aspiration, WorkCounter& effort, Counters& counters)
    : domain_(&domain),
      requirements_(&requirements),
      incumbent_(&incumbent),
      effort_(&effort),
      counters_(&counters),
      level_(std::max(aspiration, incumbent.threshold())),
      leeway_(incumbent.margin() / 2),
      cover_(domain, requirements.target(level_, Leniency::ruling_out), clearance_leeway(), effort),
      random_(effort.control().seed()) {}

bool Refutation::run(const std::function<bool()>& is_enough) {
    while (!cover_.is_incomplete() && !is_enough()) {
        if (incumbent_->threshold() > level_) {
            std::tie(level_, leeway_) = std::pair(incumbent_->threshold(), incumbent_->margin() / 2);
            cover_.raise(requirements_->target(level_, Leniency::ruling_out), clearance_leeway());
            ++rises_;
        }
        if (cover_.vertices().empty()) return true;
        cells_ = swap_search(cover_.graph(), cover_.vertices(), cells_, requirements_->count,
                             repair_moves_per_site * requirements_->count, random_, *effort_);
        if (cells_.size() < requirements_->count && !search_thoroughly()) return !cover_.is_incomplete();
        examine();
    }
    return false;
}

double Refutation::clearance_leeway() const {
    const double clearance = requirements_->target(level_, Leniency::ruling_out).clearance;
    return clearance > -infinity ? clearance - accepted().clearance : 0;
}

bool Refutation::search_thoroughly() {
    cover_.update_all();
    VertexSet left = cover_.vertices();
    effort_->spend(cover_.graph().remove_dominated(left));
    Vertices kept = left.members();
    const int axis = longer_axis(kept);
    std::ranges::stable_sort(kept, {}, [&](Vertex v) { return cover_.extent(v).centre[axis]; });
    const ConflictGraph graph = cover_.graph().on(kept);
    if (graph.cover_size(graph.all_vertices()) < requirements_->count) return false;

    // Each cell of the last set gives way to one that dominates it.
    Vertices start;
    for (const Vertex v : cells_) {
        if (!cover_.vertices().has(v)) continue;
        const VertexSet& near = cover_.graph().neighbours(v);
        const auto heir = std::ranges::find_if(kept, [&](Vertex other) {
            return near.has(other) && (cover_.graph().neighbours(other) & left).lies_in(near);
        });
        if (heir != kept.end()) start.push_back(static_cast<Vertex>(heir - kept.begin()));
    }
    const auto moves = static_cast<std::size_t>(swap_share * exact_work_ / (12 * graph.set_cost()));
    std::optional<Vertices> found =
        swap_search(graph, graph.all_vertices(), start, requirements_->count,
                    moves + repair_moves_per_site * requirements_->count, random_, *effort_);
    if (found->size() < requirements_->count) {
        ++(*counters_)["exact_searches"];
        const double before = effort_->spent();
        found = independent_set(graph, requirements_->count, random_, *effort_, *counters_);
        exact_work_ = effort_->spent() - before;
    }
    if (!found) return false;
    cells_.clear();
    for (const Vertex k : *found) cells_.push_back(kept[k]);
    return true;
}

int Refutation::longer_axis(const Vertices& cells) const {
    Box box;
    for (const Vertex v : cells) box.include(cover_.extent(v).centre);
    return box.longer_axis();
}

void Refutation::examine() {
    ++(*counters_)["cliques"];
    std::erase_if(cells_, [&](Vertex v) { return !cover_.update(v); });
    VertexSet blocked = cover_.graph().no_vertices();
    std::vector<Split> splits;
    for (const Vertex v : cells_) {
        if (blocked.has(v)) return;
        blocked |= cover_.graph().neighbours(v);
        if (const Cell& cell = cover_.cell(v); !cell.witness || cell.is_rough)
            splits.push_back({v, long_direction(cell.hull)});
    }
    if (cells_.size() < requirements_->count) return;
    if (splits.empty()) splits = try_to_place();
    for (const auto& [v, direction] : splits) {
        std::erase(cells_, v);
        const Vertices parts = cover_.split(v, direction);
        cells_.insert(cells_.end(), parts.begin(), parts.end());
    }
    (*counters_)["splits"] += static_cast<double>(splits.size());
}

std::vector<Split> Refutation::try_to_place() {
    effort_->spend(30 * std::pow(requirements_->count + 10, 2));
    const Target target = accepted();
    const std::vector<Point> chosen = representatives(cover_, cells_);
    std::vector<Split> splits = splits_for(cover_, cells_, chosen, target);
    const bool keep_apart = splits.empty();
    Sites sites;
    for (std::size_t i = 0; keep_apart && i < cells_.size(); ++i) {
        const Cell& cell = cover_.cell(cells_[i]);
        const auto site = chosen[i] == cell.witness->location ? cell.witness : domain_->site_at(chosen[i], cell);
        sites.push_back(site.value_or(*cell.witness));
        if (!site || site->value < target.clearance) splits.push_back({cells_[i], long_direction(cell.hull)});
    }
    const double before = incumbent_->value();
    incumbent_->offer(sites);
    if (domain_->is_continuous() && (incumbent_->value() > before || 2 * vain_pushing_ <= effort_->spent()))
        push();
    if (incumbent_->value() > before && domain_->is_continuous() && !requirements_->is_dispersion)
        move_worst_site();
    if (incumbent_->value() > before && incumbent_->value() >= level_ - leeway_) return {};
    if (splits.empty()) {
        const Vertex largest = std::ranges::max(cells_, {}, [&](Vertex v) { return cover_.extent(v).radius; });
        splits.push_back({largest, long_direction(cover_.cell(largest).hull)});
    }
    return splits;
}

void Refutation::move_worst_site() {
    for (std::size_t turn = 0; turn < requirements_->count; ++turn) {
        Sites sites = incumbent_->sites();
        std::iter_swap(std::ranges::min_element(sites, {}, &Candidate::value), sites.end() - 1);
        const auto away = [&](Vertex v) {
            return distance(Metric::l2, cover_.extent(v).centre, sites.back().location);
        };
        const Cell* cell = &cover_.cell(std::ranges::min(cells_, {}, away));
        const std::vector<Point> places = locations_of(sites);
        if (cell->place.open.none()) return;
        effort_->spend(3e5);
        const auto better = domain_->farthest_site({&cell, 1}, std::span(places).first(places.size() - 1));
        if (!better || better->value < incumbent_->threshold()) return;
        sites.back() = *better;
        incumbent_->offer(sites);
    }
}

void Refutation::push() {
    const auto hulls = propagated(cover_, cells_, *effort_);
    if (!hulls) return;
    Sites sites;
    double step = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
        const Cell& cell = cover_.cell(cells_[i]);
        const general::Extent extent((*hulls)[i]);
        const auto centre = domain_->site_at(extent.centre, cell);
        sites.push_back(centre && centre->value >= cover_.target().clearance / 2 ? *centre : *cell.witness);
        step = std::max(step, extent.radius + distance(Metric::l2, extent.centre, sites.back().location));
    }
    const std::pair before(incumbent_->threshold(), effort_->spent());
    ++(*counters_)["pushes"];
    domain_->push(sites, step > 0 ? step : infinity, *incumbent_, *effort_);
    if (incumbent_->value() < before.first) vain_pushing_ += effort_->spent() - before.second;
}

}  // namespace nimby::several
