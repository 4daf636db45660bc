#include "nimby/algorithms/several/tuple_search.hpp"

#include "nimby/algorithms/several/cover.hpp"
#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/solvers/lp/simplex.hpp"

namespace nimby::several {
namespace {

/// The sum that rules a choice out must be below zero by this share of the greatest separation, for its rounding.
/// A cell is narrower than that, so a row that has a price brings a few terms of about that size. Adding r such
/// rows is then off by about 1.5·r·ε of it. This is 450ε, enough for 300 rows, and a basis prices only two or
/// three for each facility.
constexpr double sum_rounding = 1e-13;

/// slope·(x_first - x_second) + excess ≥ 0, with both sites measured from their cells' first vertices.
struct Relaxed {
    std::size_t first;
    std::size_t second;
    const Separation* separation;
    Point slope;
    double excess;
};

class TupleSearch {
public:
    TupleSearch(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                WorkCounter& effort)
        : domain_(&domain),
          incumbent_(&incumbent),
          effort_(&effort),
          count_(requirements.count),
          level_(incumbent.threshold()),
          cover_(domain, requirements.target(level_, Requirements::Leniency::ruling_out), 0, effort) {}

    bool run() { return !cover_.is_incomplete() && refutes_all(cover_.vertices()) && !effort_->is_over(); }

private:
    bool refutes_all(VertexSet open) {
        if (cells_.size() == count_) return refutes();
        for (Vertex v = open.first(); v != VertexSet::none; v = open.first()) {
            if (!effort_->spend(100 * cover_.graph().set_cost())) return false;
            if (cells_.size() + cover_.graph().cover_size(open) < count_) break;
            cells_.push_back(cover_.cell(v));
            if (!refutes_all(open - cover_.graph().neighbours(v))) return false;
            cells_.pop_back();
            open.remove(v);
        }
        return true;
    }

    /// Nothing if two of the cells conflict.
    [[nodiscard]] std::optional<std::vector<Relaxed>> relaxation() const {
        std::vector<Relaxed> rows;
        for (std::size_t i = 0; i < count_; ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                std::vector<Point> differences;
                for (const Point a : cells_[i].hull) {
                    for (const Point b : cells_[j].hull) differences.push_back(a - b);
                }
                const ConvexCell hull = convex_hull(std::move(differences));
                for (const Separation& separation : cover_.target().separations) {
                    if (separation.norm.least_in(bounding_box(hull)) >= separation.distance) continue;
                    general::VertexValues surplus;
                    for (const Point vertex : hull)
                        surplus.push_back(separation.norm(vertex) - separation.distance);
                    if (std::ranges::all_of(surplus, [](double one) { return one < 0; })) return std::nullopt;
                    general::Ceiling ceiling{hull[0]};
                    ceiling.cover(hull, surplus);
                    rows.push_back({i, j, &separation, ceiling.planes[0].gradient,
                                    ceiling.at(cells_[i].hull[0] - cells_[j].hull[0])});
                }
            }
        }
        return rows;
    }

    /// Each site is a weighted mean of its cell's vertices, and the least surplus of the rows is maximised.
    /// Returns the sites and the rows' prices, or none if there are no rows.
    [[nodiscard]] std::pair<std::vector<Point>, std::vector<double>> solve(
        const std::vector<Relaxed>& rows) const {
        const double unit = cover_.target().separations[0].distance;
        lp::Model model{.maximise = true};
        std::vector<int> starts;
        std::vector<lp::Entry> entries;
        for (const Cell& cell : cells_) {
            starts.push_back(model.column_count());
            entries.clear();
            while (entries.size() < cell.hull.size()) entries.push_back({model.add_column({{0, 1}}), 1});
            model.add_row(entries, lp::Range::exactly(1));
        }
        const int surplus = model.add_column({{-infinity, 1}, 1});
        for (const Relaxed& row : rows) {
            entries = {{surplus, -1}};
            for (const auto& [k, sign] : {std::pair(row.first, 1.0), std::pair(row.second, -1.0)}) {
                const ConvexCell& hull = cells_[k].hull;
                for (int v = 1; v < std::ssize(hull); ++v) {
                    const double rise = sign * dot(row.slope, hull[v] - hull[0]) / unit;
                    if (std::abs(rise) > sum_rounding) entries.push_back({starts[k] + v, rise});
                }
            }
            model.add_row(entries, lp::Range::at_least(-row.excess / unit));
        }
        lp::Simplex simplex(std::move(model));
        const bool is_solved = simplex.solve(effort_->control()) == Status::optimal;
        std::vector<Point> sites;
        for (std::size_t k = 0; k < count_; ++k) {
            const ConvexCell& hull = cells_[k].hull;
            Point offset;
            for (int v = 1; is_solved && v < std::ssize(hull); ++v)
                offset = offset + simplex.values()[starts[k] + v] * (hull[v] - hull[0]);
            sites.push_back(hull[0] + offset);
        }
        std::vector<double> prices(rows.size());
        const std::vector<double> duals = simplex.duals();
        for (std::size_t r = 0; is_solved && r < rows.size(); ++r) prices[r] = std::abs(duals[count_ + r]);
        return {sites, prices};
    }

    /// Whether this weighted sum of the rows is negative throughout the cells.
    [[nodiscard]] bool rules_out(const std::vector<Relaxed>& rows, std::span<const double> prices) const {
        const double rounding =
            sum_rounding * std::ranges::max(cover_.target().separations, {}, &Separation::distance).distance;
        double sum = 0;
        std::vector<Point> slopes(count_);
        for (std::size_t r = 0; r < rows.size(); ++r) {
            sum += prices[r] * (rows[r].excess + rounding);
            slopes[rows[r].first] = slopes[rows[r].first] + prices[r] * rows[r].slope;
            slopes[rows[r].second] = slopes[rows[r].second] - prices[r] * rows[r].slope;
        }
        for (std::size_t k = 0; k < count_; ++k) sum += extent_along(cells_[k].hull, slopes[k]).high;
        return sum < 0;
    }

    /// A cell of the two sites that are most too close, cut across the direction in which their distance bends.
    [[nodiscard]] std::pair<std::size_t, Point> split_for(const std::vector<Relaxed>& rows,
                                                          std::span<const Point> sites) const {
        const auto lack = [&](const Relaxed& row) {
            return row.separation->distance - row.separation->norm(sites[row.first] - sites[row.second]);
        };
        const auto width = [&](std::size_t k, Point direction) {
            const auto [low, high] = extent_along(cells_[k].hull, direction);
            return high - low;
        };
        const auto worst = std::ranges::max_element(rows, {}, lack);
        if (worst == rows.end() || lack(*worst) <= incumbent_->margin() / 4) {
            const auto size = [](const Cell& cell) { return bounding_box(cell.hull).longer_side(); };
            const auto largest = std::ranges::max_element(cells_, {}, size);
            return {static_cast<std::size_t>(largest - cells_.begin()), long_direction(largest->hull)};
        }
        const Point offset = sites[worst->first] - sites[worst->second];
        const double length = distance(Metric::l2, offset, Point{});
        Point direction = length > 0 ? (1 / length) * Point{-offset.y, offset.x} : Point{1, 0};
        double depth = -infinity;
        for (const Point normal : worst->separation->norm.crease_normals()) {
            const Interval a = extent_along(cells_[worst->first].hull, normal);
            const Interval b = extent_along(cells_[worst->second].hull, normal);
            const double apart = dot(normal, cells_[worst->first].hull[0] - cells_[worst->second].hull[0]);
            if (const double overlap = std::min(apart + a.high - b.low, b.high - a.low - apart); overlap > depth)
                std::tie(depth, direction) = std::pair(overlap, normal);
        }
        return {width(worst->first, direction) > width(worst->second, direction) ? worst->first : worst->second,
                direction};
    }

    bool refutes() {
        const auto rows = relaxation();
        if (!effort_->spend(1500 * static_cast<double>(count_ * count_))) return false;
        if (!rows) return true;
        const auto [places, prices] = solve(*rows);
        effort_->spend(40'000);
        if (rules_out(*rows, prices)) return true;
        Sites sites;
        for (std::size_t k = 0; k < count_; ++k) {
            if (const auto site = domain_->site_at(places[k], cells_[k])) sites.push_back(*site);
        }
        if (incumbent_->offer(sites).value_or(-infinity) >= level_ - incumbent_->margin() / 2) return false;

        const auto [k, direction] = split_for(*rows, places);
        const Cell whole = cells_[k];
        std::vector<Cell> parts = domain_->split(whole, direction);
        if (parts.empty()) return false;
        for (Cell& part : parts) {
            if (!domain_->contract(part, cover_.target().clearance, 0, *effort_)) continue;
            cells_[k] = std::move(part);
            if (!refutes()) return false;
        }
        cells_[k] = whole;
        return true;
    }

    SiteDomain* domain_;
    IncumbentSites* incumbent_;
    WorkCounter* effort_;
    std::size_t count_;
    double level_;
    Cover cover_;
    std::vector<Cell> cells_;
};

}  // namespace

bool refute_by_tuples(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                      WorkCounter& effort) {
    return TupleSearch(domain, requirements, incumbent, effort).run();
}

}  // namespace nimby::several
