#pragma once

#include "nimby/algorithms/criteria/ceiling.hpp"
#include "nimby/algorithms/criteria/point_tree.hpp"
#include "nimby/lib/model/problem.hpp"

namespace nimby::general {

/// The points whose service weight is above zero, with that weight.
std::vector<WeightedPoint> served_points(const Instance& instance);

/// A crease of the distance to one of the points that crosses the polygon, if there are at most three such lines.
std::optional<Crease> one_of_few_creases(const Gauge& gauge, std::span<const WeightedPoint> points,
                                         const ConvexCell& polygon, double margin);

/// The terms v·t(d) of a criterion of the served points, where t is the distance itself or its decay.
///
/// A term is bounded on a polygon by a convex function of the site, given by its values at the vertices. First t
/// is replaced by a line: for a convex decay a tangent lies below it and a chord above, and for any other the
/// values at the two ends do. Then, where that line falls, d is replaced by its tangent plane.
///
/// A convex decay is also convex in the square of a Euclidean distance. Its tangent in that is a paraboloid in the
/// site, and those add up without a square root or a loop over the vertices.
class Terms {
public:
    Terms(const Problem& problem, const Criterion& criterion);

    [[nodiscard]] const Gauge& gauge() const { return gauge_; }
    [[nodiscard]] const std::optional<DecayCurve>& decay() const { return decay_; }

    /// t(d).
    [[nodiscard]] double of_distance(double distance) const {
        return decay_ ? (*decay_)(std::max(distance, 0.0)) : distance;
    }
    [[nodiscard]] double at(const WeightedPoint& point, Point site) const {
        return point.weight * of_distance(gauge_(site - point.location));
    }

    /// Adds a bound on `sign` times the sum of these terms.
    void add(std::span<const WeightedPoint> points, const ConvexCell& polygon, const Extent& extent, double sign,
             VertexValues& values) const;

    /// Bounds at the vertices, with estimates of their error from the nodes' sizes and from the polygon's.
    /// Smearing a point over a radius r at the distance d changes its term by about |t'(d)|·r²/d.
    struct Estimate {
        VertexValues values;
        double node_error = 0;
        double polygon_error = 0;
    };

    /// The same for all the points of a tree. A node whose radius is at most the share `opening` of its distance
    /// is bounded at once, by Jensen's inequality. `takes_nodes` must hold.
    [[nodiscard]] Estimate by_nodes(const PointTree& tree, const ConvexCell& polygon, const Extent& extent,
                                    double sign, double opening);
    [[nodiscard]] bool takes_nodes(double sign) const { return !decay_ || (sign < 0 && decay_->law().is_convex); }

private:
    /// value + gradient·t + curvature·|t|², for the offset t from a polygon's centre.
    struct Paraboloid : Tangent {
        double curvature = 0;

        void subtract_at(const ConvexCell& polygon, Point centre, VertexValues& values) const;
    };

    /// Calls `use(add_below)`. That function adds to a paraboloid one that lies below the term of a point, or
    /// below those of points with some variance about it, and returns the size of the term's slope over the
    /// distance.
    template <class Use>
    void with_plain_terms(const Extent& extent, const Use& use) const;
    void add(const PointTree::Node& node, const ConvexCell& polygon, const Extent& extent, double sign,
             VertexValues& values) const;
    /// The size of t's slope.
    [[nodiscard]] double steepness(double distance) const;
    /// Subtracts a line below the decay, for a point at these distances from the vertices.
    void subtract_tangent(double weight, const VertexValues& distances, VertexValues& values) const;
    void add_chord(const WeightedPoint& point, const ConvexCell& polygon, Point centre,
                   VertexValues& values) const;

    Gauge gauge_;
    std::optional<DecayCurve> decay_;
    std::optional<Decay> standard_;
    /// Whether the distance is plain `l2`, and any decay is one of nimby's own.
    bool is_plain_;
    PointTree::View view_;
};

}  // namespace nimby::general
