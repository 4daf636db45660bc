#include "nimby/algorithms/several/refutation.hpp"

#include "nimby/algorithms/several/independent_set.hpp"
#include "nimby/algorithms/several/swap_search.hpp"

namespace nimby::several {
namespace {

using Leniency = Aim::Leniency;

constexpr std::size_t repair_moves_per_site = 20;
/// Before an exact search, swaps get this share of the work that the last one took.
constexpr double swap_share = 0.25;

}  // namespace

Refutation::Refutation(Ground& ground, const Aim& aim, Record& record, double aspiration, Effort& effort,
                       Counters& counters)
    : ground_(&ground),
      aim_(&aim),
      record_(&record),
      effort_(&effort),
      counters_(&counters),
      level_(std::max(aspiration, record.threshold())),
      leeway_(record.margin() / 2),
      cover_(ground, aim.target(level_, Leniency::ruling_out), clearance_leeway(), effort),
      random_(effort.control().seed()) {}

bool Refutation::run(const std::function<bool()>& is_enough) {
    while (!cover_.is_incomplete() && !is_enough()) {
        if (record_->threshold() > level_) {
            std::tie(level_, leeway_) = std::pair(record_->threshold(), record_->margin() / 2);
            cover_.raise(aim_->target(level_, Leniency::ruling_out), clearance_leeway());
            ++rises_;
        }
        if (cover_.vertices().empty()) return true;
        cells_ = swap_search(cover_.graph(), cover_.vertices(), cells_, aim_->count,
                             repair_moves_per_site * aim_->count, random_, *effort_);
        if (cells_.size() < aim_->count && !search_thoroughly()) return !cover_.is_incomplete();
        examine();
    }
    return false;
}

double Refutation::clearance_leeway() const {
    const double clearance = aim_->target(level_, Leniency::ruling_out).clearance;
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
    if (graph.cover_size(graph.all_vertices()) < aim_->count) return false;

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
    std::optional<Vertices> found = swap_search(graph, graph.all_vertices(), start, aim_->count,
                                                moves + repair_moves_per_site * aim_->count, random_, *effort_);
    if (found->size() < aim_->count) {
        ++(*counters_)["exact_searches"];
        const double before = effort_->spent();
        found = independent_set(graph, aim_->count, random_, *effort_, *counters_);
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
    if (cells_.size() < aim_->count) return;
    if (splits.empty()) splits = try_to_place();
    for (const auto& [v, direction] : splits) {
        std::erase(cells_, v);
        const Vertices parts = cover_.split(v, direction);
        cells_.insert(cells_.end(), parts.begin(), parts.end());
    }
    (*counters_)["splits"] += static_cast<double>(splits.size());
}

std::vector<Split> Refutation::try_to_place() {
    effort_->spend(30 * std::pow(aim_->count + 10, 2));
    const Target target = accepted();
    const std::vector<Point> chosen = representatives(cover_, cells_);
    std::vector<Split> splits = splits_for(cover_, cells_, chosen, target);
    const bool keep_apart = splits.empty();
    Sites sites;
    for (std::size_t i = 0; keep_apart && i < cells_.size(); ++i) {
        const Cell& cell = cover_.cell(cells_[i]);
        const auto site = chosen[i] == cell.witness->location ? cell.witness : ground_->site_at(chosen[i], cell);
        sites.push_back(site.value_or(*cell.witness));
        if (!site || site->value < target.clearance) splits.push_back({cells_[i], long_direction(cell.hull)});
    }
    const double before = record_->value();
    record_->offer(sites);
    if (ground_->is_continuous() && (record_->value() > before || 2 * vain_pushing_ <= effort_->spent())) push();
    if (record_->value() > before && ground_->is_continuous() && !aim_->is_dispersion) move_worst_site();
    if (record_->value() > before && record_->value() >= level_ - leeway_) return {};
    if (splits.empty()) {
        const Vertex largest = std::ranges::max(cells_, {}, [&](Vertex v) { return cover_.extent(v).radius; });
        splits.push_back({largest, long_direction(cover_.cell(largest).hull)});
    }
    return splits;
}

void Refutation::move_worst_site() {
    for (std::size_t turn = 0; turn < aim_->count; ++turn) {
        Sites sites = record_->sites();
        std::iter_swap(std::ranges::min_element(sites, {}, &Candidate::value), sites.end() - 1);
        const auto away = [&](Vertex v) {
            return distance(Metric::l2, cover_.extent(v).centre, sites.back().location);
        };
        const Cell* cell = &cover_.cell(std::ranges::min(cells_, {}, away));
        const std::vector<Point> places = locations_of(sites);
        if (cell->place.open.none()) return;
        effort_->spend(3e5);
        const auto better = ground_->farthest_site({&cell, 1}, std::span(places).first(places.size() - 1));
        if (!better || better->value < record_->threshold()) return;
        sites.back() = *better;
        record_->offer(sites);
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
        const auto centre = ground_->site_at(extent.centre, cell);
        sites.push_back(centre && centre->value >= cover_.target().clearance / 2 ? *centre : *cell.witness);
        step = std::max(step, extent.radius + distance(Metric::l2, extent.centre, sites.back().location));
    }
    const std::pair before(record_->threshold(), effort_->spent());
    ++(*counters_)["pushes"];
    ground_->push(sites, step > 0 ? step : infinity, *record_, *effort_);
    if (record_->value() < before.first) vain_pushing_ += effort_->spent() - before.second;
}

}  // namespace nimby::several
