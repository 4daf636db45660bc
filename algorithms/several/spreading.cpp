#include "nimby/algorithms/several/spreading.hpp"

#include <numbers>

namespace nimby::several {
namespace {

/// The bound is a root of a quadratic, which takes about twenty operations on positive numbers. The one difference
/// in it is at least a tenth of its terms, and so magnifies their errors by at most 11. That makes 110ε, and this
/// is four times as much. The hull's area and perimeter are sums of positive terms, which add ε/2 for each vertex.
constexpr double bound_margin = 1e-13;
/// A lattice has at most this many points for each site that is wanted.
constexpr double most_points_per_site = 50;

/// The positive root of a·d² = b·d + c.
double root_of(double a, double b, double c) {
    return (b + std::sqrt(b * b + 4 * a * c)) / (2 * a);
}

/// `rows` rows across one axis of a box. A row has `steps` steps; where rows are staggered, each has a point at
/// every second one.
struct Lattice {
    Box box;
    int axis = 0;
    bool is_staggered = false;
    int rows = 2;
    int steps = 1;

    [[nodiscard]] Point offset(double along, double across) const {
        Point point;
        point[axis] = along / steps * (box.high - box.low)[axis];
        point[1 - axis] = across / (rows - 1) * (box.high - box.low)[1 - axis];
        return point;
    }
    [[nodiscard]] double spacing(const Gauge& norm) const {
        if (!is_staggered) return std::min(norm(offset(1, 0)), norm(offset(0, 1)));
        return std::min({norm(offset(2, 0)), norm(offset(1, 1)), norm(offset(0, 2))});
    }
    [[nodiscard]] double size() const { return std::ceil(rows * (steps + 1.0) / (is_staggered ? 2 : 1)); }
};

}  // namespace

Sites farthest_first(const Sites& pool, const Requirements& requirements) {
    Sites chosen;
    std::vector<double> room(pool.size(), infinity);
    for (std::size_t next = 0; !pool.empty() && chosen.size() < requirements.count;) {
        const Point site = chosen.emplace_back(pool[next]).location;
        for (std::size_t k = 0; k < pool.size(); ++k)
            room[k] = std::min(room[k], requirements.norm(pool[k].location - site));
        next = static_cast<std::size_t>(std::ranges::max_element(room) - room.begin());
    }
    return chosen;
}

double dispersion_bound(const ConvexCell& hull, const Requirements& requirements) {
    const auto count = static_cast<double>(requirements.count);
    const Box box = bounding_box(hull);
    double bound = requirements.norm(box.high - box.low);
    if (requirements.norm.is_round()) {
        double perimeter = 0;
        for (std::size_t k = 0; k < hull.size(); ++k)
            perimeter += distance(Metric::l2, hull[k], hull[(k + 1) % hull.size()]);
        bound = std::min(bound, root_of(count - 1, perimeter / 2, 2 * area(hull) / std::numbers::sqrt3));
    } else {
        const double reciprocal = 1 / requirements.norm.exponent();
        const double ball = std::pow(std::tgamma(1 + reciprocal), 2) / std::tgamma(1 + 2 * reciprocal);
        if (count * ball > 1.1)
            bound = std::min(bound, root_of(count * ball - 1, box.width() + box.height(), box.area()));
    }
    return bound * (1 + bound_margin + epsilon * static_cast<double>(hull.size()));
}

void offer_lattices(const Box& box, const Requirements& requirements,
                    const std::function<std::optional<Candidate>(Point)>& site_at, IncumbentSites& incumbent,
                    const RunControl& control) {
    const auto count = static_cast<double>(requirements.count);
    const auto fits = [&](const Lattice& lattice) {
        Sites sites;
        for (int row = 0; row < lattice.rows; ++row) {
            const int stride = lattice.is_staggered ? 2 : 1;
            for (int step = row % stride; step <= lattice.steps && sites.size() < requirements.count;
                 step += stride) {
                if (const auto site = site_at(box.clamp(box.low + lattice.offset(step, row)));
                    site && site->value >= requirements.floor)
                    sites.push_back(*site);
            }
        }
        incumbent.offer(sites);
        return sites.size() == requirements.count;
    };
    for (const int kind : {0, 1, 2}) {
        Lattice lattice{box, kind % 2, kind < 2};
        const auto is_promising = [&] {
            return lattice.spacing(requirements.norm) > std::max(incumbent.value(), 0.0) &&
                   lattice.spacing(Gauge()) >= requirements.apart - requirements.apart_allowance &&
                   lattice.size() <= most_points_per_site * count && !control.should_stop();
        };
        // For each number of rows, the densest lattice that would be better is tried first.
        for (; is_promising(); ++lattice.rows, lattice.steps = 1) {
            while (is_promising()) ++lattice.steps;
            for (--lattice.steps; lattice.steps > 0 && lattice.size() >= count && fits(lattice);) --lattice.steps;
        }
    }
}

}  // namespace nimby::several
