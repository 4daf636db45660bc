#include "nimby/tests/support/small_case.hpp"

#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/support/random.hpp"

namespace nimby::testing {
namespace {

using Vertex = SmallCase::Vertex;

Vertex any_vertex(Random& random, int low = 0, int high = 20) {
    const int x = random.integer(low, high);
    return {x, random.integer(low, high)};
}

BasicShape<int> any_region(Random& random) {
    const int k = random.integer(0, 4);
    switch (random.integer(0, 11)) {
        case 0:
            return {{{{{0, k}, {20, 0}, {7 + k, 20}}}}, {}};
        case 1:
            return {{{{{2, 0}, {16, 1}, {20, 9 + k}, {17, 19}, {5, 20}, {0, 10}}}}, {}};
        case 2:
            return {{{{{0, 0}, {20, 0}, {20, 6 + k}, {8, 8}, {6 + k, 20}, {0, 20}}}}, {}};
        case 3:
            return {{{{{0, 0}, {0, 20}, {20, 20}, {20, 0}}, {{5, 5}, {15, 4 + k}, {10 + k, 16}}}}, {}};
        case 4:
            return {{{{{0, 0}, {8, 0}, {8, 8 + k}, {0, 8}}}, {{{12, 10}, {20, 12}, {14 + k, 20}}}}, {}};
        case 5:
            return {{}, {{any_vertex(random), any_vertex(random)}}};
        case 6:
            return {{}, {{{0, 4 * k}, {10, 4 * k}, {10, 20}, {20, 10}}}};
        case 7:
            return {{}, {{any_vertex(random)}}};
        case 8:
            return {{{{{0, 0}, {19, 18}, {20, 19}}}}, {}};
        case 9:
            return {{{{{10, 0}, {20, 10}, {10, 20}, {0, 10}}}}, {}};
        default:
            return {{{{{0, 0}, {20, 0}, {20, 20 - 2 * k}, {0, 20 - 2 * k}}}}, {}};
    }
}

Vertex degenerate_vertex(Random& random, int kind) {
    constexpr std::array<Vertex, 12> circle{{{5, 0},
                                             {4, 3},
                                             {3, 4},
                                             {0, 5},
                                             {-3, 4},
                                             {-4, 3},
                                             {-5, 0},
                                             {-4, -3},
                                             {-3, -4},
                                             {0, -5},
                                             {3, -4},
                                             {4, -3}}};
    const int t = random.integer(0, 10);
    switch (kind) {
        case 0:
            return 10 * any_vertex(random, 0, 2);
        case 1:
            return {2 * t, 2 * t};
        case 2:
            return {2 * t, 10};
        case 3:
            return Vertex{10, 10} + 2 * circle.at(random.bits() % circle.size());
        case 4:
            return {2 * t, 10 + (random.integer(0, 1) == 0 ? 1 : -1) * (10 - std::abs(2 * t - 10))};
        default:
            return 20 * any_vertex(random, 0, 1);
    }
}

}  // namespace

SmallCase SmallCase::from_seed(std::uint64_t seed) {
    Random random(seed);
    SmallCase made{std::vector<Town>(static_cast<std::size_t>(random.integer(1, 7))), any_region(random)};
    const int kind = random.integer(0, 5);
    const int heaviest = std::array{1, 1, 3, 50}.at(random.bits() % 4);
    for (Town& town : made.towns) {
        town.location = seed % 2 == 1 ? degenerate_vertex(random, kind) : any_vertex(random, -3, 23);
        town.weight = random.integer(1, heaviest);
        town.service_weight = random.integer(&town == made.towns.data() ? 1 : 0, 3);
    }
    return made;
}

Instance SmallCase::instance(Metric metric, double scale, Point shift) const {
    const auto place = [&](Vertex vertex) { return Point{vertex.x * scale, vertex.y * scale} + shift; };
    DemandTable table;
    for (const Town& town : towns) table.add({place(town.location), 1.0 * town.weight, 1.0 * town.service_weight});
    return Instance(table, metric, RegionDescription::of(region.mapped<Decimal>([&](Vertex vertex) {
                        return BasicPoint<Decimal>{place(vertex).x, place(vertex).y};
                    })));
}

std::string SmallCase::describe() const {
    return to_json(instance(Metric::l1)).dump();
}

}  // namespace nimby::testing
