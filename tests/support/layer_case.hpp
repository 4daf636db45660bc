#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

/// Seeded problems with layers and rules, and a brute force for them. It uses nothing of the library: a problem
/// reaches that as the words of a command line.
namespace nimby::testing {

struct LayerCase {
    using Spot = std::array<double, 2>;

    /// A point, a line, or an area whose ring runs through the vertices, less its hole if it has one.
    struct Thing {
        std::vector<Spot> vertices;
        bool is_area = false;
        std::vector<Spot> hole;
        double weight = 1;
        double zone = 0;
    };

    struct Stratum {
        enum class Use : std::uint8_t { demand, avoid, setback, within };

        Use use;
        std::vector<Thing> things;
    };

    /// All lie near the square from (0, 0) to (20, 20).
    Thing region;
    std::vector<Stratum> strata;
    bool avoids_boundary = false;
    std::string metric;

    /// Odd seeds are degenerate: small integers, so that features repeat, touch and run parallel, and rules just
    /// meet.
    static LayerCase from_seed(std::uint64_t seed);

    /// Writes each layer to a table in the folder, and returns INPUT and its options. Each coordinate gets the
    /// shift.
    [[nodiscard]] std::vector<std::string> words(const std::string& folder, Spot shift = {}) const;

    /// How far the site can move and still be in the region and obey every rule; negative if it does not.
    [[nodiscard]] double room_at(Spot site) const;
    /// Of maximin, minsum, maxisum or minimax. The sums measure to the demand's centroids.
    [[nodiscard]] double value_at(const std::string& objective, Spot site) const;

    /// The best value among clearly feasible sites that keep `apart` from the `earlier` ones, which a search of
    /// ever finer grids around the best sites finds. It is infinitely bad if it finds none.
    [[nodiscard]] double best_found(const std::string& objective, const std::vector<Spot>& earlier = {},
                                    double apart = 0) const;

    /// Bounds on the feasible area, from a quadtree whose squares are judged by `room_at` their centres.
    [[nodiscard]] std::array<double, 2> area_bounds() const;
};

}  // namespace nimby::testing
