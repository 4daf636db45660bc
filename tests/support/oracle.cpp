#include "nimby/tests/support/oracle.hpp"

#include <functional>
#include <numeric>
#include <set>

namespace nimby::testing {
namespace {

using Vertex = SmallCase::Vertex;
using Wide = long double;
using WidePoint = BasicPoint<Wide>;
/// a·x + b·y + c, as a function or as the line where it is zero.
using Linear = std::array<long, 3>;

struct Edge {
    Vertex from;
    Vertex to;
    bool bounds_area;
};

std::vector<Edge> edges_of(const SmallCase& problem) {
    std::vector<Edge> edges;
    for (const auto& polygon : problem.region.polygons) {
        for (const auto& ring : polygon) {
            for (std::size_t i = 0; i < ring.size(); ++i)
                edges.push_back({ring[i], ring[(i + 1) % ring.size()], true});
        }
    }
    for (const auto& line : problem.region.lines) {
        for (std::size_t i = 0; i < line.size(); ++i)
            edges.push_back({line[i], line[std::min(i + 1, line.size() - 1)], false});
    }
    return edges;
}

/// Whether the point (x / scale, y / scale) is in the region. Exact for integers.
template <class Number>
bool is_inside(const std::vector<Edge>& edges, Number x, Number y, Number scale, Number slack) {
    bool inside = false;
    for (const auto& [from, to, bounds_area] : edges) {
        const BasicPoint<Number> a{from.x * scale - x, from.y * scale - y};
        const BasicPoint<Number> b{to.x * scale - x, to.y * scale - y};
        const Number side = a.x * (to.y - from.y) - a.y * (to.x - from.x);
        const bool in_span = std::min(a.x, b.x) <= slack && std::max(a.x, b.x) >= -slack &&
                             std::min(a.y, b.y) <= slack && std::max(a.y, b.y) >= -slack;
        if (in_span && std::abs(side) <= 40 * slack) return true;
        if (bounds_area && (a.y > 0) != (b.y > 0) && (side > 0) == (b.y > 0)) inside = !inside;
    }
    return inside;
}

std::vector<Linear> distance_parts(const SmallCase& problem, Metric metric, bool uses_service_weights) {
    const auto directions = metric == Metric::l1 ? std::array<Vertex, 4>{{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}}
                                                 : std::array<Vertex, 4>{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
    std::vector<Linear> parts;
    for (const auto& town : problem.towns) {
        const long weight = uses_service_weights ? town.service_weight : town.weight;
        for (const Vertex way : directions)
            parts.push_back({weight * way.x, weight * way.y, -weight * dot(way, town.location)});
    }
    return parts;
}

/// L, W and the greatest served distance at a vertex, each times `scale`.
struct Values {
    long least;
    long total;
    long greatest;
    long scale;
};

void for_each_vertex(const SmallCase& problem, Metric metric, std::vector<Linear> lines,
                     const std::function<void(const Values&)>& visit) {
    const auto edges = edges_of(problem);
    for (const auto& [from, to, bounds_area] : edges) {
        lines.insert(lines.end(),
                     {{to.y - from.y, from.x - to.x, cross(to, from)}, {1, 0, -from.x}, {0, 1, -from.y}});
    }
    std::set<Linear> distinct;
    for (const auto& [a, b, c] : lines) {
        const long divisor = std::gcd(std::gcd(a, b), c) * (a < 0 || (a == 0 && b < 0) ? -1 : 1);
        if (a != 0 || b != 0) distinct.insert({a / divisor, b / divisor, c / divisor});
    }
    lines.assign(distinct.begin(), distinct.end());
    for (const Linear& p : lines) {
        for (const Linear& q : lines) {
            const long scale = p[0] * q[1] - p[1] * q[0];
            const long x = p[1] * q[2] - p[2] * q[1];
            const long y = p[2] * q[0] - p[0] * q[2];
            if (scale <= 0 || std::min(x, y) < 0 || std::max(x, y) > 20 * scale ||
                !is_inside(edges, x, y, scale, 0L))
                continue;
            Values values{std::numeric_limits<long>::max(), 0, 0, scale};
            for (const auto& town : problem.towns) {
                const long across = std::abs(x - town.location.x * scale);
                const long up = std::abs(y - town.location.y * scale);
                const long away = metric == Metric::l1 ? across + up : std::max(across, up);
                values.least = std::min(values.least, town.weight * away);
                values.total += town.service_weight * away;
                values.greatest = std::max(values.greatest, town.service_weight * away);
            }
            visit(values);
        }
    }
}

std::vector<Linear> differences(const std::vector<Linear>& parts, bool within_a_point) {
    std::vector<Linear> lines;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        for (std::size_t j = within_a_point ? i - i % 4 : 0; j < i; ++j) {
            lines.push_back({parts[i][0] - parts[j][0], parts[i][1] - parts[j][1], parts[i][2] - parts[j][2]});
        }
    }
    return lines;
}

/// Keeps the greatest of fractions.
struct Greatest {
    long top = 0;
    long bottom = 0;

    void offer(long numerator, long denominator) {
        if (bottom == 0 || static_cast<Wide>(numerator) * bottom > static_cast<Wide>(top) * denominator)
            *this = {numerator, denominator};
    }
    [[nodiscard]] Rational value() const { return Rational(top) / bottom; }
};

WidePoint widened(Vertex vertex) {
    return {static_cast<Wide>(vertex.x), static_cast<Wide>(vertex.y)};
}

Wide norm(WidePoint vector) {
    return std::sqrt(dot(vector, vector));
}

/// Whether the open discs of radius level / w leave some of the region free. If so, they leave a vertex free, or a
/// crossing of a circle with an edge or with another circle.
bool leaves_room(const SmallCase& problem, const std::vector<Edge>& edges, Wide level) {
    std::vector<WidePoint> sites;
    for (const auto& town : problem.towns) {
        const WidePoint centre = widened(town.location);
        const Wide radius = level / town.weight;
        for (const auto& [from, to, bounds_area] : edges) {
            sites.push_back(widened(from));
            if (from == to) continue;
            const WidePoint along = (1 / norm(widened(to - from))) * widened(to - from);
            const WidePoint foot = widened(from) + dot(centre - widened(from), along) * along;
            const Wide half = std::sqrt(std::max<Wide>(0, radius * radius - dot(foot - centre, foot - centre)));
            sites.insert(sites.end(), {foot + half * along, foot - half * along});
        }
        for (const auto& other : problem.towns) {
            const WidePoint apart = widened(other.location) - centre;
            if (other.location == town.location) continue;
            const Wide share =
                0.5L + (radius * radius - level * level / other.weight / other.weight) / (2 * dot(apart, apart));
            const Wide aside = std::sqrt(std::max<Wide>(0, radius * radius / dot(apart, apart) - share * share));
            sites.push_back(centre + share * apart + aside * WidePoint{-apart.y, apart.x});
        }
    }
    return std::ranges::any_of(sites, [&](WidePoint site) {
        const auto is_clear = [&](const auto& town) {
            return town.weight * norm(site - widened(town.location)) >= level * (1 - 1e-14L);
        };
        return std::ranges::all_of(problem.towns, is_clear) && is_inside<Wide>(edges, site.x, site.y, 1, 1e-16L);
    });
}

/// Where a convex function is least, by golden sections.
Wide least_at(Wide low, Wide high, const std::function<Wide(Wide)>& function) {
    constexpr Wide golden = 0.6180339887498948482L;
    for (int step = 0; step < 75; ++step) {
        const Wide left = high - golden * (high - low);
        const Wide right = low + golden * (high - low);
        if (function(left) < function(right)) {
            high = right;
        } else {
            low = left;
        }
    }
    return low;
}

Wide euclidean_convex_optimum(const SmallCase& problem, const std::vector<Edge>& edges, Objective objective) {
    const auto value = [&](WidePoint site) {
        Wide result = 0;
        for (const auto& town : problem.towns) {
            const Wide term = town.service_weight * norm(site - widened(town.location));
            result = objective == Objective::minimax ? std::max(result, term) : result + term;
        }
        return result;
    };
    Wide best = value(widened(edges[0].from));
    for (const Edge& edge : edges) {
        const auto along = [&](Wide share) {
            return value(widened(edge.from) + share * widened(edge.to - edge.from));
        };
        best = objective == Objective::maxisum ? std::max(best, along(0))
                                               : std::min(best, along(least_at(0, 1, along)));
    }
    if (objective == Objective::maxisum) return best;
    const auto best_y = [&](Wide x) { return least_at(-5, 25, [&](Wide y) { return value({x, y}); }); };
    const Wide x = least_at(-5, 25, [&](Wide across) { return value({across, best_y(across)}); });
    return is_inside<Wide>(edges, x, best_y(x), 1, 0) ? std::min(best, value({x, best_y(x)})) : best;
}

}  // namespace

Rational polyhedral_optimum(const SmallCase& problem, Metric metric, Objective objective) {
    const bool is_sum = objective == Objective::minsum || objective == Objective::maxisum;
    const long sign = is_maximised(objective) ? 1 : -1;
    Greatest best;
    for_each_vertex(problem, metric,
                    differences(distance_parts(problem, metric, objective != Objective::maximin), is_sum),
                    [&](const Values& at) {
                        const long extreme = objective == Objective::maximin ? at.least : at.greatest;
                        best.offer(sign * (is_sum ? at.total : extreme), at.scale);
                    });
    return sign * best.value();
}

std::optional<Rational> least_cost_at(const SmallCase& problem, Metric metric, const Rational& level) {
    const long top = level.get_num().get_si();
    const long bottom = level.get_den().get_si();
    const auto parts = distance_parts(problem, metric, false);
    std::vector<Linear> lines = differences(parts, true);
    for (const auto& [a, b, c] : parts) lines.push_back({a * bottom, b * bottom, c * bottom - top});
    Greatest best;
    for_each_vertex(problem, metric, lines, [&](const Values& at) {
        if (static_cast<Wide>(at.least) * bottom >= static_cast<Wide>(top) * at.scale)
            best.offer(-at.total, at.scale);
    });
    return best.bottom == 0 ? std::nullopt : std::optional<Rational>(-best.value());
}

double optimum(const SmallCase& problem, Metric metric, Objective objective) {
    if (metric != Metric::l2) return polyhedral_optimum(problem, metric, objective).get_d();
    const auto edges = edges_of(problem);
    if (objective != Objective::maximin)
        return static_cast<double>(euclidean_convex_optimum(problem, edges, objective));
    Wide low = 0;
    Wide high = 2000;
    for (int step = 0; step < 60; ++step)
        (leaves_room(problem, edges, (low + high) / 2) ? low : high) = (low + high) / 2;
    return static_cast<double>(low);
}

bool is_feasible(const SmallCase& problem, Point site, double slack) {
    return is_inside<double>(edges_of(problem), site.x, site.y, 1, slack);
}

}  // namespace nimby::testing
