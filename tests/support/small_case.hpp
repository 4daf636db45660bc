#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "nimby/lib/model/instance.hpp"

namespace nimby::testing {

/// An instance in small integers, which brute force can solve exactly.
struct SmallCase {
    using Vertex = BasicPoint<int>;
    struct Town {
        Vertex location;
        int weight = 1;
        int service_weight = 1;
    };

    std::vector<Town> towns;
    BasicShape<int> region;

    /// Odd seeds are degenerate: lattices, lines, repeats or circles of points. Regions go from a box to a point.
    static SmallCase from_seed(std::uint64_t seed);

    /// With each coordinate times `scale` plus `shift`.
    [[nodiscard]] Instance instance(Metric metric, double scale = 1, Point shift = {}) const;
    [[nodiscard]] std::string describe() const;
};

}  // namespace nimby::testing
