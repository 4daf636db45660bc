#include "nimby/lib/model/knees.hpp"

#include <algorithm>

namespace nimby {
namespace {

/// The ends of a frontier's segments, in order, as points of the unit square.
struct ScaledCurve {
    const Segments* segments;
    Outcome ideal = ideal_of(*segments);
    Outcome nadir = nadir_of(*segments);

    [[nodiscard]] const RatedSite& site(std::size_t k) const {
        return k % 2 == 0 ? (*segments)[k / 2].from : (*segments)[k / 2].to;
    }
    [[nodiscard]] bool is_open(std::size_t k) const {
        return k % 2 == 0 ? (*segments)[k / 2].from_open : (*segments)[k / 2].to_open;
    }
    Point operator[](std::size_t k) const {
        return {(site(k).least - nadir.least) / (ideal.least - nadir.least),
                (site(k).total - ideal.total) / (nadir.total - ideal.total)};
    }

    /// How far an end lies below the chord between two others. It is negative above it.
    [[nodiscard]] double depth(std::size_t first, std::size_t k, std::size_t last) const {
        const Point chord = (*this)[last] - (*this)[first];
        return cross((*this)[k] - (*this)[first], chord) / std::sqrt(dot(chord, chord));
    }
};

}  // namespace

std::vector<RatedSite> knees_of(const Segments& segments) {
    if (segments.empty()) return {};
    const ScaledCurve curve{&segments};
    std::vector<std::size_t> vertices{0, 2 * segments.size() - 1};
    std::vector<RatedSite> knees;
    // Between two knees there may be a bend the other way, and so there may be before the first and after the
    // last.
    while (knees.size() < most_knees && vertices.size() < 2 * most_knees + 3) {
        double greatest = least_knee_depth;
        std::size_t farthest = 0;
        for (std::size_t chord = 1; chord < vertices.size(); ++chord) {
            for (std::size_t k = vertices[chord - 1] + 1; k < vertices[chord]; ++k) {
                // A frontier with no range or an infinite one gives NaN here, and has no knee.
                const double away = std::abs(curve.depth(vertices[chord - 1], k, vertices[chord]));
                if (away > greatest) std::tie(greatest, farthest) = std::pair(away, k);
            }
        }
        if (farthest == 0) break;
        vertices.insert(std::ranges::upper_bound(vertices, farthest), farthest);
        std::vector<RatedSite> found;
        for (std::size_t k = 1; k + 1 < vertices.size(); ++k) {
            if (!curve.is_open(vertices[k]) && curve.depth(vertices[k - 1], vertices[k], vertices[k + 1]) > 0)
                found.push_back(curve.site(vertices[k]));
        }
        if (found.size() > most_knees) break;
        knees = std::move(found);
    }
    return knees;
}

}  // namespace nimby
