#include "nimby/algorithms/several/clique_search.hpp"

#include "nimby/algorithms/several/refutation.hpp"
#include "nimby/algorithms/several/sampling.hpp"
#include "nimby/algorithms/several/tuple_search.hpp"

namespace nimby::several {
namespace {

using Leniency = Requirements::Leniency;

/// The work before the first interlude, and the share of all work that each of its two parts gets. With
/// `many_sites`, each gets as much as the search itself.
constexpr double first_interlude = 5e7;
constexpr double interlude_share = 1.0 / 16;
/// For maximin, each of the first levels is this share of the one before.
constexpr double level_share = 0.9;
constexpr int most_first_levels = 5;
/// The incumbent creeps if it has risen so often on one cover, and is still below this share of the bound.
constexpr int creeping_rises = 12;
constexpr double creeping_share = 0.98;
/// With so few sites `refute_by_tuples` is tried too, with this multiple of that work.
constexpr std::size_t most_sites_for_tuples = 8;
constexpr double tuple_multiple = 8;
/// If the cover does not fit, the interludes go on until one has had this much.
constexpr double last_interlude = 1e10;
constexpr int most_single_moves_per_site = 8;

class Search {
public:
    Search(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
           const RunControl& control)
        : domain_(&domain),
          requirements_(&requirements),
          incumbent_(&incumbent),
          control_(&control),
          effort_(control),
          random_(control.seed()) {}

    Proof run(bool wants_best) {
        proof_.bound = domain_->start(*incumbent_, effort_);
        const auto is_done = [&] {
            control_->report(incumbent_->sites().empty() ? infinity : incumbent_->value(), proof_.bound);
            return proof_.bound <= incumbent_->threshold() || (!wants_best && !incumbent_->sites().empty());
        };
        const double share = requirements_->count < many_sites ? interlude_share : 1;
        effort_.pause_at(first_interlude * interlude_share / share, [&](double spent) {
            interlude(share * spent);
            if (is_done()) effort_.end();
        });
        const bool moves_sites = wants_best && !requirements_->is_dispersion && proof_.bound > -infinity;
        // A high level leaves few cells. So the search comes down from the bound for as long as it has no sites.
        // It bisects too once the incumbent has crept up by many small steps.
        const bool descends = moves_sites && requirements_->count < many_sites;
        const auto is_far = [&] { return descends && incumbent_->value() < creeping_share * proof_.bound; };
        bool has_crept = false;
        for (int levels = 0; !is_done() || (moves_sites && levels == 0 && !control_->should_stop()); ++levels) {
            double aspiration = has_crept && is_far() ? (incumbent_->value() + proof_.bound) / 2 : -infinity;
            if (descends && levels < most_first_levels && incumbent_->sites().empty())
                aspiration = level_share * proof_.bound;
            Refutation main(*domain_, *requirements_, *incumbent_, aspiration, effort_, proof_.counters);
            const auto creeps = [&] { return main.rises() >= creeping_rises && is_far(); };
            const bool is_refuted = main.run([&] { return is_done() || creeps(); });
            if (is_refuted) proof_.bound = std::min(proof_.bound, main.level());
            proof_.counters["cells"] = static_cast<double>(main.cover().vertices().size());
            if (moves_sites && is_done() && !incumbent_->sites().empty()) move_sites_out(main.cover());
            if (!is_refuted && (!creeps() || effort_.is_over())) break;
            has_crept = has_crept || creeps();
        }
        for (double budget = first_interlude; budget < last_interlude && !is_done() && !control_->should_stop();)
            interlude(budget *= 2);
        proof_.status = !is_done()                    ? control_->status_or(Status::memory_limit)
                        : incumbent_->sites().empty() ? Status::infeasible
                                                      : Status::within_tolerance;
        proof_.bound = std::max(proof_.bound, incumbent_->value());
        return proof_;
    }

private:
    void interlude(double budget) {
        WorkCounter heuristics(*control_, budget);
        if (!std::exchange(has_tried_patterns_, true)) domain_->try_patterns(*incumbent_, heuristics);
        search_samples(*domain_, *requirements_, proof_.bound, budget, *incumbent_, random_, heuristics);

        if (domain_->is_continuous() && requirements_->count <= most_sites_for_tuples &&
            (requirements_->apart > 0 || !incumbent_->sites().empty())) {
            WorkCounter effort(*control_, tuple_multiple * budget);
            if (const double level = incumbent_->threshold();
                refute_by_tuples(*domain_, *requirements_, *incumbent_, effort))
                proof_.bound = std::min(proof_.bound, level);
        }

        // Bisection between the bound and the highest level that has proved too hard.
        double hard = std::max(incumbent_->threshold(), 0.0);
        for (double left = budget; left > budget / 8 && proof_.bound < infinity && !control_->should_stop();) {
            const double level = (std::max(hard, incumbent_->threshold()) + proof_.bound) / 2;
            if (proof_.bound - level <= incumbent_->margin()) break;
            WorkCounter effort(*control_, left / 2);
            Counters uncounted;
            Refutation probe(*domain_, *requirements_, *incumbent_, level, effort, uncounted);
            const bool is_refuted = probe.run([&] { return incumbent_->value() >= level; });
            (is_refuted ? proof_.bound : hard) = probe.level();
            left -= std::max(effort.spent(), budget / 64);
        }
    }

    /// The cover holds every site that is better than the incumbent's worst.
    void move_sites_out(Cover& cover) {
        std::vector<Cell> spare;
        const bool is_whole = !cover.is_incomplete() &&
                              cover.target().clearance <= std::max(incumbent_->threshold(), requirements_->floor);
        if (!is_whole) {
            WorkCounter effort(*control_);
            spare = even_cells(*domain_, incumbent_->threshold(), requirements_->count, effort);
        }
        std::vector<const Cell*> cells;
        for (const Cell& cell : spare) cells.push_back(&cell);
        if (is_whole) cover.vertices().for_each([&](Vertex v) { cells.push_back(&cover.cell(v)); });

        Sites sites = incumbent_->sites();
        std::ranges::stable_sort(sites, {}, &Candidate::value);
        const Target apart = requirements_->target(0, Leniency::accepting);
        for (std::size_t turn = 0, still = 0;
             still < sites.size() && turn < most_single_moves_per_site * sites.size() && !control_->should_stop();
             ++turn, ++still) {
            Candidate& site = sites[turn % sites.size()];
            std::vector<Point> others = locations_of(sites);
            others.erase(others.begin() + static_cast<std::ptrdiff_t>(turn % sites.size()));
            const double enough = site.value + incumbent_->margin();
            std::vector<const Cell*> open;
            std::ranges::copy_if(cells, std::back_inserter(open), [&](const Cell* cell) {
                return cell->bound > enough && std::ranges::none_of(others, [&](Point other) {
                           return std::ranges::none_of(cell->hull,
                                                       [&](Point at) { return apart.are_apart(at, other); });
                       });
            });
            const auto better = open.empty() ? std::nullopt : domain_->farthest_site(open, others);
            if (!better || !(better->value > site.value)) continue;
            if (better->value > enough) still = 0;
            site = *better;
        }
        incumbent_->offer(sites);
    }

    SiteDomain* domain_;
    const Requirements* requirements_;
    IncumbentSites* incumbent_;
    const RunControl* control_;
    WorkCounter effort_;
    Random random_;
    Proof proof_;
    bool has_tried_patterns_ = false;
};

}  // namespace

Proof search_cliques(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                     const RunControl& control) {
    return Search(domain, requirements, incumbent, control).run(true);
}

Proof find_any_sites(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                     const RunControl& control) {
    return Search(domain, requirements, incumbent, control).run(false);
}

}  // namespace nimby::several
