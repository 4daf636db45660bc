#include "nimby/tests/support/layer_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <functional>
#include <random>

namespace nimby::testing {
namespace {

using Spot = LayerCase::Spot;
using Thing = LayerCase::Thing;
using Use = LayerCase::Stratum::Use;

constexpr double side = 20;
constexpr double endless = HUGE_VAL;

double gap_between(const std::string& metric, Spot a, Spot b) {
    const double across = std::abs(a[0] - b[0]);
    const double up = std::abs(a[1] - b[1]);
    if (metric == "l2") return std::sqrt(across * across + up * up);
    return metric == "l1" ? across + up : std::max(across, up);
}

/// The least over all places where the distance along the segment can have a corner or a level point.
double gap_to_segment(const std::string& metric, Spot site, Spot a, Spot b) {
    const double ex = b[0] - a[0];
    const double ey = b[1] - a[1];
    const double px = site[0] - a[0];
    const double py = site[1] - a[1];
    double least = endless;
    for (const double t : {0.0, 1.0, px / ex, py / ey, (px + py) / (ex + ey), (px - py) / (ex - ey),
                           (px * ex + py * ey) / (ex * ex + ey * ey)}) {
        if (t >= 0 && t <= 1) least = std::min(least, gap_between(metric, {px, py}, {t * ex, t * ey}));
    }
    return least;
}

/// By the angle that the ring turns through, as seen from the site.
bool winds_around(const std::vector<Spot>& ring, Spot site) {
    int quarters = 0;
    const auto quadrant = [&](Spot spot) {
        return spot[1] >= site[1] ? (spot[0] >= site[0] ? 0 : 1) : (spot[0] < site[0] ? 2 : 3);
    };
    for (std::size_t k = 0; k < ring.size(); ++k) {
        const Spot a = ring[k];
        const Spot b = ring[(k + 1) % ring.size()];
        int step = (quadrant(b) - quadrant(a) + 5) % 4 - 1;
        if (step == 2 && (a[0] - site[0]) * (b[1] - site[1]) < (a[1] - site[1]) * (b[0] - site[0])) step = -2;
        quarters += step;
    }
    return quarters != 0;
}

/// Negative inside an area.
double signed_gap(const std::string& metric, const Thing& thing, Spot site) {
    double least = endless;
    for (const auto* path : {&thing.vertices, &thing.hole}) {
        for (std::size_t k = 0; k < path->size(); ++k) {
            const std::size_t next = thing.is_area ? (k + 1) % path->size() : std::min(k + 1, path->size() - 1);
            least = std::min(least, gap_to_segment(metric, site, (*path)[k], (*path)[next]));
        }
    }
    return thing.is_area && winds_around(thing.vertices, site) && !winds_around(thing.hole, site) ? -least : least;
}

Spot centre_of(const Thing& thing) {
    std::array<double, 3> sums{};
    const auto add = [&](double mass, double x, double y) {
        sums = {sums[0] + mass * x, sums[1] + mass * y, sums[2] + mass};
    };
    for (const auto* path : {&thing.vertices, &thing.hole}) {
        for (std::size_t k = 0; k + (thing.is_area ? 0 : 1) < path->size(); ++k) {
            const Spot a = (*path)[k];
            const Spot b = (*path)[(k + 1) % path->size()];
            // Both rings run counterclockwise.
            if (thing.is_area)
                add((path == &thing.hole ? -1 : 1) * (a[0] * b[1] - a[1] * b[0]), (a[0] + b[0]) / 3,
                    (a[1] + b[1]) / 3);
            if (!thing.is_area) add(gap_between("l2", a, b), (a[0] + b[0]) / 2, (a[1] + b[1]) / 2);
        }
    }
    return sums[2] == 0 ? thing.vertices[0] : Spot{sums[0] / sums[2], sums[1] / sums[2]};
}

std::string wkt_of(const Thing& thing, Spot shift) {
    const auto list = [&](std::vector<Spot> path) {
        if (thing.is_area) path.push_back(path.front());
        std::string text;
        for (const Spot& spot : path)
            text += fmt::format("{}{} {}", text.empty() ? "(" : ", ", spot[0] + shift[0], spot[1] + shift[1]);
        return text + ")";
    };
    if (thing.is_area)
        return fmt::format("POLYGON ({}{})", list(thing.vertices),
                           thing.hole.empty() ? "" : ", " + list(thing.hole));
    return (thing.vertices.size() == 1 ? "POINT " : "LINESTRING ") + list(thing.vertices);
}

class Maker {
public:
    explicit Maker(std::uint64_t seed) : bits_(seed), is_degenerate_(seed % 2 == 1) {}

    int pick(int count) { return static_cast<int>(bits_() % static_cast<std::uint64_t>(count)); }

    /// A multiple of 1/1024, so that a shift by a million changes nothing.
    double number(int low, int high) {
        return low + (is_degenerate_ ? pick(high - low + 1) : pick(1024 * (high - low)) / 1024.0);
    }

    Thing thing() {
        const double x = is_degenerate_ ? 2 * number(0, 9) : number(-2, 20);
        const double y = is_degenerate_ ? 2 * number(0, 9) : number(-2, 20);
        const double wide = 2 * number(1, 4);
        const double tall = 2 * number(1, 4);
        switch (pick(7)) {
            case 0:
                return {{{x, y}, {x + wide, y}, {x + wide, y + tall}, {x, y + tall}}, true};
            case 1:
                return {
                    {{x, y}, {x + wide, y + number(-1, 1)}, {x + wide / 4, y + tall / 4 + 0.5}, {x, y + tall + 1}},
                    true};
            case 2:
                return {{{x, y}, {x + 6, y}, {x + 6, y + 6}, {x, y + 6}},
                        true,
                        {{x + 1, y + 1}, {x + 5, y + 1}, {x + 5, y + 5}, {x + 1, y + number(3, 5)}}};
            case 3:
                return pick(2) == 0 ? Thing{{{-2, y}, {22, y}}} : Thing{{{x - 20, -2}, {x + 4, 22}}};
            case 4:
                return {{{x, y}, {x + number(-6, 6), y + number(-6, 6)}, {x + number(-6, 6), y + number(-6, 6)}}};
            default:
                return {{{x, y}}};
        }
    }

private:
    std::mt19937_64 bits_;
    bool is_degenerate_;
};

}  // namespace

LayerCase LayerCase::from_seed(std::uint64_t seed) {
    Maker maker(seed);
    LayerCase made{{{{0, 0}, {side, 0}, {side, side}, {0, side}}, true},
                   {},
                   maker.pick(5) == 0,
                   std::array{"l1", "l2", "linf"}.at(seed / 2 % 3)};
    if (maker.pick(2) == 0) made.region.vertices = {{0, 0}, {side, 2}, {16, 10}, {side, side}, {2, 18}};
    if (maker.pick(3) == 0) made.region.hole = {{6, 6}, {12, 8}, {8, 12}};
    const bool is_weighted = maker.pick(2) == 0;
    for (const Use use : {Use::demand, Use::avoid, Use::setback, Use::setback, Use::within, Use::within}) {
        if (use != Use::demand && maker.pick(use == Use::within ? 3 : 2) != 0) continue;
        Stratum stratum{use, {}};
        // A rule often refers to the very features that count in L.
        if (use != Use::demand && maker.pick(3) == 0)
            stratum.things = made.strata[maker.pick(static_cast<int>(made.strata.size()))].things;
        for (int count = stratum.things.empty() ? 1 + maker.pick(7) : 0; count > 0; --count)
            stratum.things.push_back(!stratum.things.empty() && maker.pick(8) == 0 ? stratum.things.back()
                                                                                   : maker.thing());
        const double common = maker.pick(4) == 0 ? 0 : maker.number(1, 3);
        const bool is_common = maker.pick(2) == 0;
        for (Thing& thing : stratum.things) {
            thing.weight = is_weighted ? maker.number(1, 4) : 1;
            thing.zone = is_common ? common : maker.number(0, 3);
        }
        made.strata.push_back(std::move(stratum));
    }
    return made;
}

std::vector<std::string> LayerCase::words(const std::string& folder, Spot shift) const {
    std::vector<std::string> all;
    for (std::size_t k = 0; k < strata.size(); ++k) {
        const std::string path = fmt::format("{}/layer{}.csv", folder, k);
        std::ofstream file(path);
        file << "wkt,weight,zone\n";
        for (const Thing& thing : strata[k].things)
            file << fmt::format("\"{}\",{},{}\n", wkt_of(thing, shift), thing.weight, thing.zone);
        const Use use = strata[k].use;
        if (use != Use::demand)
            all.emplace_back(std::array{"", "--avoid", "--setback", "--within"}.at(static_cast<std::size_t>(use)));
        all.push_back(use == Use::setback || use == Use::within ? path + "=zone" : path);
    }
    if (avoids_boundary) all.insert(all.end(), {"--avoid", "boundary"});
    all.insert(all.end(), {"--region", wkt_of(region, shift), "--metric", metric, "--crs", "none"});
    return all;
}

double LayerCase::room_at(Spot site) const {
    double room = -signed_gap("l2", region, site);
    for (const auto& [use, things] : strata) {
        if (use != Use::setback && use != Use::within) continue;
        double least = endless;
        for (const Thing& thing : things) {
            // A setback of 0 from a line or a point forbids nothing.
            if (use == Use::within || thing.zone > 0 || thing.is_area)
                least = std::min(least, signed_gap("l2", thing, site) - thing.zone);
        }
        room = std::min(room, use == Use::setback ? least : -least);
    }
    return room;
}

double LayerCase::value_at(const std::string& objective, Spot site) const {
    if (objective != "maximin") {
        double value = 0;
        for (const Thing& thing : strata[0].things) {
            const double gap = gap_between(metric, centre_of(thing), site);
            value = objective == "minimax" ? std::max(value, gap) : value + gap;
        }
        return value;
    }
    double least = avoids_boundary ? std::abs(signed_gap(metric, region, site)) : endless;
    for (const auto& [use, things] : strata) {
        for (const Thing& thing : things) {
            if (use == Use::demand || use == Use::avoid)
                least = std::min(least, thing.weight * std::max(signed_gap(metric, thing, site), 0.0));
        }
    }
    return least;
}

double LayerCase::best_found(const std::string& objective, const std::vector<Spot>& earlier, double apart) const {
    const double sign = objective == "maximin" || objective == "maxisum" ? 1 : -1;
    std::vector<std::pair<double, Spot>> found;
    const auto try_grid = [&](Spot centre, double step, int reach) {
        for (int i = -reach; i <= reach; ++i) {
            for (int j = -reach; j <= reach; ++j) {
                const Spot site{centre[0] + i * step, centre[1] + j * step};
                const auto is_too_near = [&](Spot other) { return gap_between("l2", site, other) < apart + 1e-8; };
                if (room_at(site) > 1e-8 && std::ranges::none_of(earlier, is_too_near))
                    found.emplace_back(sign * value_at(objective, site), site);
            }
        }
    };
    try_grid({side / 2 + 0.0137, side / 2 + 0.0291}, side / 50, 25);
    for (int round = 0; round < 14; ++round) {
        std::ranges::sort(found, std::greater());
        found.resize(std::min<std::size_t>(found.size(), round < 2 ? 24 : 4));
        for (const auto& [value, site] : std::vector(found)) try_grid(site, side / 125 / std::pow(2.5, round), 3);
    }
    return sign * (found.empty() ? -endless : std::ranges::max(found).first);
}

std::array<double, 2> LayerCase::area_bounds() const {
    std::array<double, 2> bounds{};
    const std::function<void(Spot, double)> judge = [&](Spot centre, double half) {
        const double room = room_at(centre);
        const double area = 4 * half * half;
        if (room <= -1.4143 * half) return;
        if (room >= 1.4143 * half || half < side / 1000) {
            bounds = {bounds[0] + (room >= 1.4143 * half ? area : 0), bounds[1] + area};
            return;
        }
        for (const double across : {-half / 2, half / 2}) {
            for (const double up : {-half / 2, half / 2}) judge({centre[0] + across, centre[1] + up}, half / 2);
        }
    };
    judge({side / 2, side / 2}, side / 2);
    return bounds;
}

}  // namespace nimby::testing
