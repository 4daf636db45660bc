#include "nimby/algorithms/several/clique_search.hpp"

#include "nimby/algorithms/several/examination.hpp"
#include "nimby/algorithms/several/independent_set.hpp"
#include "nimby/algorithms/several/sampling.hpp"
#include "nimby/algorithms/several/swap_search.hpp"
#include "nimby/algorithms/several/tuple_search.hpp"

namespace nimby::several {
namespace {

using Leniency = Aim::Leniency;

constexpr std::size_t repair_moves_per_site = 20;
/// Before an exact search, swaps get this share of the work that the last one took.
constexpr double swap_share = 0.25;
/// The work before the first interlude, and the share of all work that each of its two parts gets. With
/// `many_sites`, each gets as much as the search itself.
constexpr double first_interlude = 5e7;
constexpr double interlude_share = 1.0 / 16;
/// For maximin, each of the first levels is this share of the one before.
constexpr double level_share = 0.9;
constexpr int most_first_levels = 5;
/// The record creeps if it has risen so often on one cover, and is still below this share of the bound.
constexpr int creeping_rises = 12;
constexpr double creeping_share = 0.98;
/// With so few sites `refute_by_tuples` is tried too, with this multiple of that work.
constexpr std::size_t most_sites_for_tuples = 8;
constexpr double tuple_multiple = 8;
/// If the cover does not fit, the interludes go on until one has had this much.
constexpr double last_interlude = 1e10;
constexpr int most_single_moves_per_site = 8;

/// Steps 1 to 3 on one cover.
class Refutation {
public:
    Refutation(Ground& ground, const Aim& aim, Record& record, double aspiration, Effort& effort,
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

    /// Returns whether no sites reach `level()`. It gives up once `is_enough` says so.
    bool run(const std::function<bool()>& is_enough) {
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

    [[nodiscard]] double level() const { return level_; }
    [[nodiscard]] int rises() const { return rises_; }
    [[nodiscard]] Cover& cover() { return cover_; }

private:
    [[nodiscard]] Target accepted() const { return aim_->target(level_ - leeway_, Leniency::accepting); }
    [[nodiscard]] double clearance_leeway() const {
        const double clearance = aim_->target(level_, Leniency::ruling_out).clearance;
        return clearance > -infinity ? clearance - accepted().clearance : 0;
    }

    bool search_thoroughly() {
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
        std::optional<Vertices> found =
            swap_search(graph, graph.all_vertices(), start, aim_->count,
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

    [[nodiscard]] int longer_axis(const Vertices& cells) const {
        Box box;
        for (const Vertex v : cells) box.include(cover_.extent(v).centre);
        return box.longer_axis();
    }

    void examine() {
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

    /// Returns the cells to split, which are none if the record has reached the level.
    std::vector<Split> try_to_place() {
        effort_->spend(30 * std::pow(aim_->count + 10, 2));
        const Target target = accepted();
        const std::vector<Point> chosen = representatives(cover_, cells_);
        std::vector<Split> splits = splits_for(cover_, cells_, chosen, target);
        Sites sites;
        for (std::size_t i = 0; i < cells_.size() && (splits.empty() || !sites.empty()); ++i) {
            const Cell& cell = cover_.cell(cells_[i]);
            const auto site =
                chosen[i] == cell.witness->location ? cell.witness : ground_->site_at(chosen[i], cell);
            sites.push_back(site.value_or(*cell.witness));
            if (!site || site->value < target.clearance) splits.push_back({cells_[i], long_direction(cell.hull)});
        }
        const double before = record_->value();
        record_->offer(sites);
        if (ground_->is_continuous() && (record_->value() > before || 2 * vain_pushing_ <= effort_->spent()))
            push();
        if (record_->value() > before && ground_->is_continuous() && !aim_->is_dispersion) move_worst_site();
        if (record_->value() > before && record_->value() >= level_ - leeway_) return {};
        if (splits.empty()) {
            const Vertex largest = std::ranges::max(cells_, {}, [&](Vertex v) { return cover_.extent(v).radius; });
            splits.push_back({largest, long_direction(cover_.cell(largest).hull)});
        }
        return splits;
    }

    /// A push stays within one face of the rules, and along a road it would creep from each to the next.
    void move_worst_site() {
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

    void push() {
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

    Ground* ground_;
    const Aim* aim_;
    Record* record_;
    Effort* effort_;
    Counters* counters_;
    double level_;
    double leeway_;
    Cover cover_;
    Random random_;
    Vertices cells_;
    int rises_ = 0;
    double exact_work_ = 0;
    double vain_pushing_ = 0;
};

class Search {
public:
    Search(Ground& ground, const Aim& aim, Record& record, const RunControl& control)
        : ground_(&ground),
          aim_(&aim),
          record_(&record),
          control_(&control),
          effort_(control),
          random_(control.seed()) {}

    Proof run(bool wants_best) {
        proof_.bound = ground_->start(*record_, effort_);
        const auto is_done = [&] {
            control_->report(record_->sites().empty() ? infinity : record_->value(), proof_.bound);
            return proof_.bound <= record_->threshold() || (!wants_best && !record_->sites().empty());
        };
        const double share = aim_->count < many_sites ? interlude_share : 1;
        effort_.pause_at(first_interlude * interlude_share / share, [&](double spent) {
            interlude(share * spent);
            if (is_done()) effort_.end();
        });
        const bool moves_sites = wants_best && !aim_->is_dispersion && proof_.bound > -infinity;
        // A high level leaves few cells. So the search comes down from the bound for as long as it has no sites.
        // It bisects too once the record has crept up by many small steps.
        const bool descends = moves_sites && aim_->count < many_sites;
        const auto is_far = [&] { return descends && record_->value() < creeping_share * proof_.bound; };
        bool has_crept = false;
        for (int levels = 0; !is_done() || (moves_sites && levels == 0 && !control_->should_stop()); ++levels) {
            double aspiration = has_crept && is_far() ? (record_->value() + proof_.bound) / 2 : -infinity;
            if (descends && levels < most_first_levels && record_->sites().empty())
                aspiration = level_share * proof_.bound;
            Refutation main(*ground_, *aim_, *record_, aspiration, effort_, proof_.counters);
            const auto creeps = [&] { return main.rises() >= creeping_rises && is_far(); };
            const bool is_refuted = main.run([&] { return is_done() || creeps(); });
            if (is_refuted) proof_.bound = std::min(proof_.bound, main.level());
            proof_.counters["cells"] = static_cast<double>(main.cover().vertices().size());
            if (moves_sites && is_done() && !record_->sites().empty()) move_sites_out(main.cover());
            if (!is_refuted && (!creeps() || effort_.is_over())) break;
            has_crept = has_crept || creeps();
        }
        for (double budget = first_interlude; budget < last_interlude && !is_done() && !control_->should_stop();)
            interlude(budget *= 2);
        proof_.status = !is_done()                 ? control_->status_or(Status::memory_limit)
                        : record_->sites().empty() ? Status::infeasible
                                                   : Status::within_tolerance;
        proof_.bound = std::max(proof_.bound, record_->value());
        return proof_;
    }

private:
    void interlude(double budget) {
        Effort heuristics(*control_, budget);
        if (!std::exchange(has_tried_patterns_, true)) ground_->try_patterns(*record_, heuristics);
        search_samples(*ground_, *aim_, proof_.bound, budget, *record_, random_, heuristics);

        if (ground_->is_continuous() && aim_->count <= most_sites_for_tuples &&
            (aim_->apart > 0 || !record_->sites().empty())) {
            Effort effort(*control_, tuple_multiple * budget);
            if (const double level = record_->threshold(); refute_by_tuples(*ground_, *aim_, *record_, effort))
                proof_.bound = std::min(proof_.bound, level);
        }

        // Bisection between the bound and the highest level that has proved too hard.
        double hard = std::max(record_->threshold(), 0.0);
        for (double left = budget; left > budget / 8 && proof_.bound < infinity && !control_->should_stop();) {
            const double level = (std::max(hard, record_->threshold()) + proof_.bound) / 2;
            if (proof_.bound - level <= record_->margin()) break;
            Effort effort(*control_, left / 2);
            Counters uncounted;
            Refutation probe(*ground_, *aim_, *record_, level, effort, uncounted);
            const bool is_refuted = probe.run([&] { return record_->value() >= level; });
            (is_refuted ? proof_.bound : hard) = probe.level();
            left -= std::max(effort.spent(), budget / 64);
        }
    }

    /// The cover holds every site that is better than the record's worst.
    void move_sites_out(Cover& cover) {
        std::vector<Cell> spare;
        const bool is_whole =
            !cover.is_incomplete() && cover.target().clearance <= std::max(record_->threshold(), aim_->floor);
        if (!is_whole) {
            Effort effort(*control_);
            spare = even_cells(*ground_, record_->threshold(), aim_->count, effort);
        }
        std::vector<const Cell*> cells;
        for (const Cell& cell : spare) cells.push_back(&cell);
        if (is_whole) cover.vertices().for_each([&](Vertex v) { cells.push_back(&cover.cell(v)); });

        Sites sites = record_->sites();
        std::ranges::stable_sort(sites, {}, &Candidate::value);
        const Target apart = aim_->target(0, Leniency::accepting);
        for (std::size_t turn = 0, still = 0;
             still < sites.size() && turn < most_single_moves_per_site * sites.size() && !control_->should_stop();
             ++turn, ++still) {
            Candidate& site = sites[turn % sites.size()];
            std::vector<Point> others = locations_of(sites);
            others.erase(others.begin() + static_cast<std::ptrdiff_t>(turn % sites.size()));
            const double enough = site.value + record_->margin();
            std::vector<const Cell*> open;
            std::ranges::copy_if(cells, std::back_inserter(open), [&](const Cell* cell) {
                return cell->bound > enough && std::ranges::none_of(others, [&](Point other) {
                           return std::ranges::none_of(cell->hull,
                                                       [&](Point at) { return apart.are_apart(at, other); });
                       });
            });
            const auto better = open.empty() ? std::nullopt : ground_->farthest_site(open, others);
            if (!better || !(better->value > site.value)) continue;
            if (better->value > enough) still = 0;
            site = *better;
        }
        record_->offer(sites);
    }

    Ground* ground_;
    const Aim* aim_;
    Record* record_;
    const RunControl* control_;
    Effort effort_;
    Random random_;
    Proof proof_;
    bool has_tried_patterns_ = false;
};

}  // namespace

Proof search_cliques(Ground& ground, const Aim& aim, Record& record, const RunControl& control) {
    return Search(ground, aim, record, control).run(true);
}

Proof find_any_sites(Ground& ground, const Aim& aim, Record& record, const RunControl& control) {
    return Search(ground, aim, record, control).run(false);
}

}  // namespace nimby::several
