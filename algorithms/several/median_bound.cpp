#include "nimby/algorithms/several/median_bound.hpp"

#include <numeric>

#include "nimby/algorithms/several/median_relaxation.hpp"
#include "nimby/lib/model/siting.hpp"

namespace nimby::several {
namespace {

constexpr int most_rounds = 80;
constexpr int steps_per_round = 180;
/// A round may take this many pairs of a town and a cell, but has at least so many cells for each site.
constexpr double most_pairs = 4e6;
constexpr double least_cells_per_site = 12;
constexpr std::size_t most_cells = 20'000;
/// For each town and each site. A small problem would take more only along a curve of ties.
constexpr std::size_t most_cells_per_item = 100;
constexpr std::size_t first_cells_per_site = 4;
/// The search ends once so many rounds have closed less than this share of the gap.
constexpr std::size_t rounds_of_a_stretch = 4;
constexpr double least_progress = 0.1;
/// A price may grow by this factor in a round, which keeps the lists short.
constexpr double price_growth = 1.3;

/// The witnesses of the cells with the greatest shares, none within `spacing` of one before.
std::vector<Point> favoured_sites(const std::vector<Cell>& cells, std::span<const double> shares,
                                  std::size_t count, double spacing) {
    std::vector<std::size_t> order(cells.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return shares[k]; });
    std::vector<Point> sites;
    for (auto k = order.begin(); k != order.end() && sites.size() < count; ++k) {
        const auto& witness = cells[*k].witness;
        if (witness && std::ranges::none_of(sites, [&](Point site) {
                return distance(Metric::l2, site, witness->location) < spacing;
            }))
            sites.push_back(witness->location);
    }
    return sites;
}

}  // namespace

MedianBound median_bound(SiteDomain& domain, const Requirements& requirements,
                         std::span<const WeightedPoint> towns, const Gauge& gauge, std::vector<Point> sites,
                         double gap, const std::function<double(std::vector<Point>)>& start_from,
                         WorkCounter& effort) {
    const double floor = requirements.target(-infinity, Requirements::Leniency::ruling_out).clearance;
    const auto count = static_cast<double>(requirements.count);
    std::vector<double> weights;
    std::vector<double> prices;
    const NearestSite nearest(sites, gauge);
    for (const auto& [location, weight] : towns) {
        weights.push_back(weight);
        prices.push_back(weight * nearest.to(location).first);
    }
    double cost = std::accumulate(prices.begin(), prices.end(), 0.0);
    const double mean_haul = cost / std::accumulate(weights.begin(), weights.end(), 0.0);
    const auto room =
        std::min(std::min(most_cells, most_cells_per_item * (towns.size() + requirements.count)),
                 static_cast<std::size_t>(
                     std::max(most_pairs / static_cast<double>(towns.size() + 1), least_cells_per_site * count)));
    std::vector<Cell> cells = even_cells(domain, floor, first_cells_per_site * requirements.count, effort);
    MedianBound bound;
    for (std::vector<double> history; history.size() < most_rounds && bound.value < (1 - gap) * cost;) {
        std::vector<general::Extent> extents;
        std::vector<std::size_t> owner;
        for (const Cell& cell : cells) {
            owner.resize(owner.size() + cell.hull.size(), extents.size());
            extents.emplace_back(cell.hull);
        }
        const auto costs = [&](std::size_t town, std::span<double> row) {
            const auto [location, weight] = towns[town];
            for (std::size_t k = 0, place = 0; k < cells.size(); ++k) {
                // Next to the town, no slope does better than none.
                const Point offset = extents[k].centre - location;
                const Point slope = dot(offset, offset) > extents[k].radius * extents[k].radius / 4
                                        ? weight * gauge.gradient(offset)
                                        : Point{};
                for (const Point vertex : cells[k].hull) row[place++] = dot(slope, vertex - location);
            }
        };
        std::vector<double> caps;
        for (std::size_t i = 0; i < towns.size(); ++i)
            caps.push_back(price_growth * prices[i] + (price_growth - 1) * weights[i] * mean_haul);
        const ServiceLists lists(towns.size(), owner.size(), costs, caps, effort);
        if (effort.is_over()) break;
        const VertexSet none(owner.size());
        MedianRelaxation relaxation(prices);
        const double relaxed =
            relaxation.raise({lists, weights, std::min(requirements.count, owner.size()), none, none, cost},
                             steps_per_round, effort);
        bound = {std::max(bound.value, std::min(relaxed, cost)), static_cast<double>(cells.size())};
        prices = relaxation.prices();
        history.push_back(bound.value);

        std::vector<double> penalties(cells.size(), infinity);
        std::vector<double> shares(cells.size());
        for (Vertex place = 0; place < owner.size(); ++place) {
            penalties[owner[place]] = std::min(penalties[owner[place]], relaxation.penalty(place));
            shares[owner[place]] += relaxation.share(place);
        }
        for (const Vertex place : relaxation.chosen()) penalties[owner[place]] = 0;
        if (history.size() % 2 == 0 && history.size() <= 4 * rounds_of_a_stretch) {
            sites = favoured_sites(cells, shares, requirements.count, mean_haul / 2);
            cost = std::min(cost, start_from(sites));
        }
        effort.control().report(cost, bound.value);
        if (history.size() > rounds_of_a_stretch && bound.value > 0 &&
            bound.value - history[history.size() - 1 - rounds_of_a_stretch] <
                least_progress * (cost - bound.value))
            break;

        // A cell is split if its penalty is below what its tangents may be off, the worst first.
        const double served = cost / mean_haul / count;
        const auto urgency = [&](std::size_t k) {
            const double radius = extents[k].radius;
            return penalties[k] - served * radius * std::min(radius / mean_haul, 1.0);
        };
        std::vector<std::size_t> order;
        for (std::size_t k = 0; k < cells.size(); ++k) {
            if (relaxed + penalties[k] < cost) order.push_back(k);
        }
        std::ranges::stable_sort(order, {}, urgency);
        const std::size_t splits =
            std::min((room - std::min(room, order.size()) + 2) / 3, order.size() / 3 + requirements.count);
        std::vector<Cell> next;
        for (std::size_t rank = 0; rank < order.size(); ++rank) {
            Cell& cell = cells[order[rank]];
            std::vector<Cell> parts;
            if (rank < splits && urgency(order[rank]) < 0) parts = domain.split(cell, long_direction(cell.hull));
            if (parts.empty()) next.push_back(std::move(cell));
            for (Cell& part : parts) {
                if (domain.contract(part, floor, 0, effort)) next.push_back(std::move(part));
            }
        }
        if (next.empty()) return {cost, bound.cells};
        cells = std::move(next);
    }
    return bound;
}

}  // namespace nimby::several
