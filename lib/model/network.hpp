#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "nimby/lib/model/layer.hpp"

namespace nimby {

/// The lines of a layer as a graph, with some towns joined to it.
///
/// Lines join where they share a vertex, and nowhere else, so a bridge joins nothing. The nodes are the junctions,
/// the ends of lines, and the places where towns join. An edge is the stretch of one line between two nodes, with
/// all its bends. Segments of no length are left out, and of several between the same two vertices only the
/// cheapest is kept. Loops are ordinary edges.
///
/// An edge costs its length, or its share by length of its line's own cost. A town walks straight to the nearest
/// place on the lines, and the walk costs as much for each unit of length as the line that it joins.
///
/// Only one connected part is used: the one that is nearest to the most towns. A town that is nearer to another
/// part walks to the used one if that is a small detour, as beside a stray footpath; see `small_detour_share`.
/// Otherwise no one part joins the towns, which is an InputError. Without towns, all parts are used.
///
/// It never changes, copies share their data, and its memory is linear in the vertices.
class Network {
public:
    /// A detour is small if it is at most this share of the used part's diagonal, or at most so many times the
    /// walk that the town would have in any case.
    static constexpr double small_detour_share = 0.02;
    static constexpr double small_detour_ratio = 2;

    struct Edge {
        std::uint32_t from;
        std::uint32_t to;
        /// Its bends are the layer's vertices from this one to before that one.
        std::uint32_t first_bend;
        std::uint32_t end_of_bends;
        std::uint32_t feature;
        double cost;
    };

    /// Where a town joins the network.
    struct Access {
        std::uint32_t node = 0;
        double cost = 0;  ///< Of the walk.
    };

    /// A place on an edge, by the cost of reaching it from the edge's start.
    struct Place {
        std::uint32_t edge = 0;
        double offset = 0;
    };

    /// What was made of the layer.
    struct Census {
        std::size_t parts = 0;
        double used_length = 0;
        double unused_length = 0;
        std::size_t duplicates = 0;
        std::size_t empty_segments = 0;
        std::size_t points_and_areas = 0;
        /// Towns that walk past another part.
        std::size_t detours = 0;
        double longest_walk = 0;
        std::size_t farthest_town = 0;
    };

    /// `costs` is empty, or has that of each feature. `name_of` names a town in an InputError.
    Network(Layer layer, std::vector<double> costs, std::span<const Point> towns,
            const std::function<std::string(std::size_t)>& name_of);

    [[nodiscard]] const Layer& layer() const { return data_->layer; }
    [[nodiscard]] const std::vector<double>& costs() const { return data_->costs; }
    [[nodiscard]] const std::vector<Point>& nodes() const { return data_->nodes; }
    [[nodiscard]] const std::vector<Edge>& edges() const { return data_->edges; }
    /// By town.
    [[nodiscard]] const std::vector<Access>& accesses() const { return data_->accesses; }
    [[nodiscard]] const Census& census() const { return data_->census; }

    /// The cost of a unit of length along an edge, and the greatest of those.
    [[nodiscard]] double rate_of(const Edge& edge) const {
        return data_->rates.empty() ? 1 : data_->rates[edge.feature];
    }
    [[nodiscard]] double greatest_rate() const { return data_->greatest_rate; }

    static std::uint32_t segments_of(const Edge& edge) { return edge.end_of_bends - edge.first_bend + 1; }
    /// From 0, the edge's start, to the number of its segments, which is its end.
    [[nodiscard]] Point vertex_of(const Edge& edge, std::uint32_t k) const {
        if (k == 0 || k == segments_of(edge)) return nodes()[k == 0 ? edge.from : edge.to];
        return layer().features().vertices[edge.first_bend + k - 1];
    }
    /// The vertices between two offsets of an edge, from the first to the second.
    [[nodiscard]] std::vector<Point> line_of(const Edge& edge, double from, double to) const;

    /// The place that is nearest to a point. Where lines cross without joining, it is on one of them.
    [[nodiscard]] Place place_of(Point point) const;

    /// The edges with a segment whose box touches a box, in order. It may name a few more.
    [[nodiscard]] std::vector<std::uint32_t> edges_near(const Box& box) const;

    /// The arcs, for shortest paths; see network_paths.hpp.
    struct Graph;
    [[nodiscard]] const Graph& graph() const { return *data_->graph; }

private:
    struct Data {
        Layer layer;
        std::vector<double> costs;
        std::vector<double> rates{};
        double greatest_rate = 1;
        std::vector<Point> nodes{};
        /// In the order of the layer's vertices.
        std::vector<Edge> edges{};
        std::vector<Access> accesses{};
        Census census{};
        std::shared_ptr<const Graph> graph{};
    };
    class Builder;

    static std::shared_ptr<const Graph> graph_of(std::size_t nodes, std::span<const Edge> edges);

    std::shared_ptr<const Data> data_;
};

/// Sentences that say what was left out of the layer, and how far the farthest town walks if any does. `unit`
/// follows each length.
std::vector<std::string> remarks_on(const Network& network, const std::string& farthest_town,
                                    std::string_view unit);

}  // namespace nimby
