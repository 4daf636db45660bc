#include "nimby/algorithms/several/sampling.hpp"

#include <numeric>

#include "nimby/algorithms/several/swap_search.hpp"

namespace nimby::several {
namespace {

constexpr int levels_per_budget = 8;
/// Making a sample's cell takes about this much work, with its share of the graph.
constexpr double work_per_cell = 1e5;
constexpr std::size_t most_sample_cells = 6000;
constexpr std::size_t most_sample_sites = 30'000;
/// The first level is this share of the way from the incumbent to the bound.
constexpr double first_share = 0.125;

/// The sites must be in order of x.
ConflictGraph graph_of(const Sites& sites, const Target& target, WorkCounter& effort) {
    double reach = 0;
    for (const Separation& one : target.separations) reach = std::max(reach, one.distance);
    ConflictGraph graph(sites.size());
    for (Vertex a = 0; a < sites.size() && !effort.is_over(); ++a) {
        const Point site = sites[a].location;
        Vertex b = a + 1;
        for (; b < sites.size() && sites[b].location.x - site.x < reach; ++b) {
            if (std::abs(sites[b].location.y - site.y) < reach && !target.are_apart(site, sites[b].location))
                graph.join(a, b);
        }
        effort.spend(3.0 * (b - a) + 4 * graph.set_cost());
    }
    return graph;
}

}  // namespace

void search_samples(SiteDomain& domain, const Requirements& requirements, double bound, double budget,
                    IncumbentSites& incumbent, Random& random, WorkCounter& effort) {
    const double per_level = budget / levels_per_budget;
    const std::size_t cells =
        std::clamp(static_cast<std::size_t>(per_level / work_per_cell), 2 * requirements.count,
                   std::max(most_sample_cells, 2 * requirements.count));
    Sites sample;
    for (double share = first_share; !effort.is_over() && bound > incumbent.threshold() && bound < infinity;) {
        const double before = incumbent.value();
        const double level = incumbent.sites().empty() ? -infinity : before + share * (bound - before);
        const Target target = requirements.target(level, Requirements::Leniency::accepting);
        if (sample.empty() || !requirements.is_dispersion) {
            // The vertices of a contracted cell fall a little short of its clearance.
            const double least =
                requirements.target(std::midpoint(before, level), Requirements::Leniency::accepting).clearance;
            sample = sites_in(domain, even_cells(domain, target.clearance, cells, effort),
                              incumbent.sites().empty() ? target.clearance : least);
        }
        Sites sites = sample;
        while (sites.size() > most_sample_sites)
            std::erase_if(sites, [&](const Candidate&) { return random.bits() % 8 == 0; });
        std::ranges::copy_if(incumbent.sites(), std::back_inserter(sites),
                             [&](const Candidate& site) { return site.value >= target.clearance; });
        const auto by_place = [](const Candidate& a, const Candidate& b) { return a.location < b.location; };
        std::ranges::sort(sites, by_place);
        Vertices start;
        for (const Candidate& site : incumbent.sites())
            start.push_back(static_cast<Vertex>(std::ranges::lower_bound(sites, site, by_place) - sites.begin()));
        std::erase(start, sites.size());

        Sites found;
        if (sites.size() >= requirements.count) {
            const ConflictGraph graph = graph_of(sites, target, effort);
            VertexSet vertices = graph.all_vertices();
            effort.spend(graph.remove_dominated(vertices));
            // A sweep from one side packs more tightly than chance does.
            if (random.bits() % 2 == 0) start.clear();
            vertices.for_each([&](Vertex v) { start.push_back(v); });
            const auto moves = static_cast<std::size_t>(per_level / (12 * graph.set_cost()));
            for (const Vertex v : swap_search(graph, vertices, start, requirements.count, moves, random, effort))
                found.push_back(sites[v]);
        }
        if (incumbent.offer(found)) domain.push(found, infinity, incumbent, effort);
        if (incumbent.value() <= before) share /= 2;
        effort.spend(per_level / 16);
    }
}

}  // namespace nimby::several
