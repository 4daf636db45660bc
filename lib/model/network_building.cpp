// From the lines of a layer to a Network: the vertices that they share, the connected parts, the towns, the edges.
#include <bit>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>
#include <tuple>

#include "nimby/lib/model/clearance.hpp"
#include "nimby/lib/model/network.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/large_array.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

constexpr std::uint32_t no_number = UINT32_MAX;

/// For each vertex, the number of its place among the distinct ones, in the order in which they first appear.
std::pair<std::vector<std::uint32_t>, std::vector<Point>> distinct_places(std::span<const Point> vertices) {
    /// The table is far larger than the cache, so each slot is fetched this many vertices ahead.
    constexpr std::size_t lookahead = 16;
    const int shift = std::countl_zero(vertices.size() + vertices.size() / 2);
    std::vector<std::uint32_t> slots = large_vector(std::size_t{1} << (64 - shift), no_number);
    const auto slot_of = [&](Point place) {
        constexpr std::uint64_t golden = 0x9E3779B97F4A7C15U;
        const std::uint64_t first = std::bit_cast<std::uint64_t>(place.x + 0.0) * golden;
        const std::uint64_t both = (std::rotl(first, 29) ^ std::bit_cast<std::uint64_t>(place.y + 0.0)) * golden;
        return ((both ^ (both >> 32U)) * golden) >> shift;
    };
    std::vector<std::uint32_t> numbers = large_vector(vertices.size(), no_number);
    std::vector<Point> places;
    places.reserve(vertices.size());
    prefer_huge_pages(places.data(), vertices.size() * sizeof(Point));
    for (std::size_t i = 0; i < vertices.size(); heed_stop_now_and_then(++i)) {
        if (i + lookahead < vertices.size()) __builtin_prefetch(&slots[slot_of(vertices[i + lookahead])]);
        std::size_t slot = slot_of(vertices[i]);
        while (slots[slot] != no_number && places[slots[slot]] != vertices[i])
            slot = (slot + 1) & (slots.size() - 1);
        if (slots[slot] == no_number) {
            slots[slot] = static_cast<std::uint32_t>(places.size());
            places.push_back(vertices[i]);
        }
        numbers[i] = slots[slot];
    }
    return {std::move(numbers), std::move(places)};
}

}  // namespace

/// A segment has the number of its first vertex in the layer.
class Network::Builder {
public:
    explicit Builder(Data& data) : data_(&data), features_(&data.layer.features()) {}

    void run(std::span<const Point> towns, const std::function<std::string(std::size_t)>& name_of) {
        if (std::ranges::none_of(features_->paths, is_line)) refuse_for_lack_of_lines();
        set_rates();
        std::tie(place_of_, places_) = distinct_places(features_->vertices);
        keep_segments();
        find_parts();
        join_towns(towns, name_of);
        make_edges();
    }

private:
    /// Where a town meets a segment.
    struct Joint {
        std::uint32_t segment = no_number;
        double share = 0;
        double walk = infinity;
        std::uint32_t feature = 0;
        std::uint32_t town = 0;
    };

    static bool is_line(const Features::Path& path) { return path.kind == Features::Kind::line && path.size > 1; }

    [[noreturn]] void refuse_for_lack_of_lines() const {
        refuse("it has no lines{}", features_->has_areas()    ? ", only areas"
                                    : features_->are_points() ? ", only points"
                                                              : " of any length");
    }

    [[nodiscard]] LineSegment segment_at(std::uint32_t i) const {
        return {features_->vertices[i], features_->vertices[i + 1]};
    }
    [[nodiscard]] double length_of(std::uint32_t i) const {
        return distance(Metric::l2, features_->vertices[i], features_->vertices[i + 1]);
    }
    [[nodiscard]] double rate_of(std::uint32_t feature) const {
        return data_->rates.empty() ? 1 : data_->rates[feature];
    }

    /// Calls `visit(segment, feature)` in order.
    template <class Visit>
    void for_each_segment(const Visit& visit) const {
        for (const Features::Path& path : features_->paths) {
            for (std::uint32_t i = path.first; is_line(path) && i + 1 < path.first + path.size; ++i)
                visit(i, path.feature);
        }
        heed_stop();
    }

    void set_rates() {
        const std::vector<double>& costs = data_->costs;
        if (costs.empty()) return;
        if (costs.size() != features_->count)
            refuse("it has {} but {}", counted(features_->count, "feature"), counted(costs.size(), "cost"));
        std::vector<double>& rates = data_->rates = std::vector<double>(costs.size());
        for_each_segment([&](std::uint32_t i, std::uint32_t feature) { rates[feature] += length_of(i); });
        for (std::size_t k = 0; k < costs.size(); ++k) {
            if (!(costs[k] >= 0 && costs[k] <= limits::weight))
                refuse("{}: its cost is {}, but must not be {}", data_->layer.name_of(k), costs[k],
                       costs[k] < 0 ? "negative" : fmt::format("above {:g}", limits::weight));
            rates[k] = rates[k] > 0 ? costs[k] / rates[k] : 0;
        }
        data_->greatest_rate = std::ranges::max(rates);
    }

    /// Drops the segments of no length and the duplicates, and marks the places where an edge must end.
    void keep_segments() {
        Census& census = data_->census;
        is_kept_.resize(place_of_.size());
        visits_.resize(places_.size());
        // The kept segments are listed under the later of their two places, which few of them share.
        struct Listed {
            std::uint32_t segment;
            std::uint32_t feature;
            std::uint32_t earlier_place;
            std::uint32_t next;
        };
        LargeArray<Listed> listed(place_of_.size());
        std::uint32_t count = 0;
        std::vector<std::uint32_t> heads = large_vector(places_.size(), no_number);
        for_each_segment([&](std::uint32_t i, std::uint32_t feature) {
            const auto [earlier, later] = std::minmax(place_of_[i], place_of_[i + 1]);
            if (earlier == later) {
                ++census.empty_segments;
                visits_[later] = junction;
                return;
            }
            std::uint32_t twin = heads[later];
            while (twin != no_number && listed[twin].earlier_place != earlier) twin = listed[twin].next;
            if (twin == no_number) {
                listed[count] = {i, feature, earlier, std::exchange(heads[later], count)};
                ++count;
                is_kept_[i] = 1;
                for (const std::uint32_t place : {earlier, later})
                    visits_[place] += visits_[place] < junction ? 1 : 0;
                return;
            }
            ++census.duplicates;
            visits_[earlier] = visits_[later] = junction;
            if (rate_of(feature) >= rate_of(listed[twin].feature)) return;
            is_kept_[std::exchange(listed[twin].segment, i)] = 0;
            listed[twin].feature = feature;
            is_kept_[i] = 1;
        });
        if (count == 0) refuse_for_lack_of_lines();
        census.points_and_areas =
            static_cast<std::size_t>(std::ranges::count_if(features_->paths, [](const auto& path) {
                return !is_line(path) && path.kind != Features::Kind::hole;
            }));
    }

    void find_parts() {
        std::vector<std::uint8_t> ranks(places_.size());
        std::vector<std::uint32_t> parents = large_vector(places_.size(), no_number);
        std::iota(parents.begin(), parents.end(), 0);
        boost::disjoint_sets<std::uint8_t*, std::uint32_t*, boost::find_with_path_halving> sets(ranks.data(),
                                                                                                parents.data());
        for_each_segment([&](std::uint32_t i, std::uint32_t /*feature*/) {
            if (is_kept_[i] != 0) sets.union_set(place_of_[i], place_of_[i + 1]);
        });
        part_of_ = large_vector(places_.size(), no_number);
        for (std::uint32_t place = 0; place < places_.size(); ++place) {
            if (visits_[place] == 0) continue;
            std::uint32_t& part = part_of_[sets.find_set(place)];
            if (part == no_number) {
                part = static_cast<std::uint32_t>(parts_.size());
                parts_.emplace_back();
            }
            part_of_[place] = part;
            parts_[part].bounds.include(places_[place]);
        }
        for_each_segment([&](std::uint32_t i, std::uint32_t /*feature*/) {
            if (is_kept_[i] != 0) parts_[part_at(i)].length += length_of(i);
        });
        data_->census.parts = static_cast<std::size_t>(
            std::ranges::count_if(parts_, [](const Part& part) { return part.length > 0; }));
    }

    [[nodiscard]] std::uint32_t part_at(std::uint32_t segment) const { return part_of_[place_of_[segment]]; }
    [[nodiscard]] bool is_used(std::uint32_t segment) const {
        return is_kept_[segment] != 0 && (used_part_ == no_number || part_at(segment) == used_part_);
    }

    /// Among equally near joints, the order of the lines in their file decides last.
    [[nodiscard]] std::tuple<double, Point, std::uint32_t> tie_order(const Joint& joint) const {
        return {rate_of(joint.feature), segment_at(joint.segment).at(joint.share), joint.segment};
    }

    /// The nearest place on a segment that is used. None is nearer than `reach`.
    [[nodiscard]] Joint joint_of(Point town, double reach) const {
        const SegmentTree& tree = data_->layer.tree();
        Joint best;
        for (reach +=
             tolerances::computed_site * (tree.bounds().resolution() + epsilon * (tree.longest_segment() + reach));
             !(best.walk <= reach);) {
            const auto enters = [&](std::size_t level, std::size_t node) {
                return nearest_distance(Metric::l2, tree.levels()[level][node], town) <=
                       std::min(reach, best.walk);
            };
            tree.for_each_run(enters, [&](const SegmentTree::Run& run) {
                for (std::uint32_t i = run.first; i < run.last; ++i) {
                    const double walk = is_used(i) ? distance(Metric::l2, segment_at(i), town) : infinity;
                    if (walk > best.walk || walk == infinity) continue;
                    const Joint own{i, nearest_share(Metric::l2, segment_at(i), town), walk, run.feature};
                    if (walk < best.walk || tie_order(own) < tie_order(best)) best = own;
                }
                return true;
            });
            if (best.walk > reach) reach = best.walk < infinity ? best.walk : 4 * reach, best = {};
        }
        return best;
    }

    void join_towns(std::span<const Point> towns, const std::function<std::string(std::size_t)>& name_of) {
        const Clearance lines = Clearance::with_radii(data_->layer, {0});
        for (const Point town : towns) {
            joints_.push_back(joint_of(town, lines.least_at(town).value));
            ++parts_[part_at(joints_.back().segment)].towns;
            heed_stop_now_and_then(joints_.size());
        }
        Census& census = data_->census;
        const auto most_wanted = std::ranges::max_element(
            parts_, {}, [](const Part& part) { return std::pair(part.towns, part.length); });
        if (!towns.empty()) used_part_ = static_cast<std::uint32_t>(most_wanted - parts_.begin());
        for (const Part& part : parts_)
            (towns.empty() || &part == &*most_wanted ? census.used_length : census.unused_length) += part.length;
        const double diagonal = distance(Metric::l2, most_wanted->bounds.low, most_wanted->bounds.high);
        const auto insider = static_cast<std::size_t>(
            std::ranges::find_if(joints_, [&](const Joint& joint) { return is_used(joint.segment); }) -
            joints_.begin());
        for (std::uint32_t town = 0; town < towns.size(); ++town) {
            Joint& joint = joints_[town];
            if (!is_used(joint.segment)) {
                const double shortest = joint.walk;
                joint = joint_of(towns[town], shortest);
                if (joint.walk - shortest > std::max(small_detour_share * diagonal, small_detour_ratio * shortest))
                    refuse(
                        "no one part of it joins all the towns: {} is on an island that is not connected to the "
                        "part of {}, which is {:.4g} away; lines join only where they share a vertex",
                        in_quotes(name_of(town)), in_quotes(name_of(insider)), joint.walk);
                census.detours += joint.walk > shortest ? 1 : 0;
            }
            joint.town = town;
            if (joint.walk > census.longest_walk)
                std::tie(census.longest_walk, census.farthest_town) = std::pair(joint.walk, town);
            if (joint.share == 0 || joint.share == 1)
                visits_[place_of_[joint.segment + (joint.share == 0 ? 0 : 1)]] = junction;
        }
        std::ranges::sort(joints_, {}, [](const Joint& joint) { return std::pair(joint.segment, joint.share); });
    }

    void make_edges() {
        std::vector<Point>& nodes = data_->nodes;
        std::vector<Edge>& edges = data_->edges;
        nodes.reserve(places_.size() + joints_.size());
        edges.reserve(static_cast<std::size_t>(std::ranges::count(is_kept_, 1)) + joints_.size());
        prefer_huge_pages(nodes.data(), nodes.capacity() * sizeof(Point));
        prefer_huge_pages(edges.data(), edges.capacity() * sizeof(Edge));
        data_->accesses.resize(joints_.size());
        const auto add_node = [&](Point place) {
            nodes.push_back(place);
            return static_cast<std::uint32_t>(nodes.size() - 1);
        };
        std::vector<std::uint32_t> node_of = large_vector(places_.size(), no_number);
        const auto node_at = [&](std::uint32_t vertex) {
            std::uint32_t& node = node_of[place_of_[vertex]];
            return node = node == no_number ? add_node(features_->vertices[vertex]) : node;
        };
        auto joint = joints_.begin();
        Edge open{no_number, 0, 0, 0, 0, 0};
        for_each_segment([&](std::uint32_t i, std::uint32_t feature) {
            if (!is_used(i)) return;
            if (open.from == no_number) open = {node_at(i), 0, i + 1, 0, feature, 0};
            Point passed = features_->vertices[i];
            const auto go_to = [&](Point place) {
                open.cost += rate_of(feature) * distance(Metric::l2, std::exchange(passed, place), place);
            };
            const auto close_at = [&](std::uint32_t node) {
                edges.push_back({open.from, node, open.first_bend, i + 1, feature, open.cost});
                open = {node, 0, i + 1, 0, feature, 0};
            };
            for (; joint != joints_.end() && joint->segment == i; ++joint) {
                if (const Point place = segment_at(i).at(joint->share);
                    joint->share > 0 && joint->share < 1 && (place != passed || nodes[open.from] != place)) {
                    go_to(place);
                    close_at(add_node(place));
                }
                data_->accesses[joint->town] = {joint->share == 1 ? node_at(i + 1) : open.from,
                                                rate_of(feature) * joint->walk};
            }
            go_to(features_->vertices[i + 1]);
            // No segment starts at the last vertex of a line.
            if (is_kept_[i + 1] != 0 && visits_[place_of_[i + 1]] < junction) return;
            close_at(node_at(i + 1));
            open.from = no_number;
        });
        data_->graph = graph_of(nodes.size(), edges);
    }

    struct Part {
        Box bounds;
        double length = 0;
        std::size_t towns = 0;
    };
    /// A bend is the end of two segments, and any place with more is a junction.
    static constexpr std::uint8_t junction = 3;

    Data* data_;
    const Features* features_;
    std::vector<std::uint32_t> place_of_;  ///< By vertex.
    std::vector<std::uint8_t> is_kept_;    ///< By segment.
    std::vector<Point> places_;
    std::vector<std::uint8_t> visits_;    ///< By place: how many segments end there, up to `junction`.
    std::vector<std::uint32_t> part_of_;  ///< By place.
    std::vector<Part> parts_;
    std::uint32_t used_part_ = no_number;
    std::vector<Joint> joints_;
};

Network::Network(Layer layer, std::vector<double> costs, std::span<const Point> towns,
                 const std::function<std::string(std::size_t)>& name_of) {
    Data data{std::move(layer), std::move(costs)};
    in_context("the network " + in_quotes(data.layer.name()), [&] { Builder(data).run(towns, name_of); });
    data_ = std::make_shared<const Data>(std::move(data));
}

}  // namespace nimby
