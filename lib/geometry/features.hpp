#pragma once

#include <cstdint>
#include <span>

#include "nimby/lib/geometry/shape.hpp"

namespace nimby {

/// A list of features, each any mix of points, lines and areas, in two flat arrays. A million buildings take
/// 16 bytes a vertex and 16 a ring.
struct Features {
    /// A hole belongs to the last shell before it. A line of one vertex is a point.
    enum class Kind : std::uint8_t { line, shell, hole };

    /// A ring repeats its first vertex at its end, and may run either way.
    struct Path {
        std::uint32_t first = 0;
        std::uint32_t size = 0;
        std::uint32_t feature = 0;
        Kind kind = Kind::line;
    };

    std::vector<Point> vertices;
    std::vector<Path> paths;  ///< In the order of their features.
    std::uint32_t count = 0;

    /// Starts a feature, to which the paths that follow belong.
    void start() { ++count; }

    /// Closes a ring that is open. Throws an InputError for a coordinate or a size past the limits.
    void add_path(std::span<const Point> path, Kind kind);
    void add_shape(const Shape& shape);
    /// Adds the other features after these.
    void append(const Features& other);

    /// The shape as one feature, or with each of its polygons, lines and points as a feature of its own.
    static Features of(const Shape& shape);
    static Features of_parts(const Shape& shape);
    /// One feature for each point.
    static Features of_points(std::span<const double> x, std::span<const double> y);
    static Features of_points(std::span<const Point> points);

    [[nodiscard]] std::span<const Point> vertices_of(const Path& path) const {
        return std::span(vertices).subspan(path.first, path.size);
    }
    [[nodiscard]] std::span<const Path> paths_of(std::uint32_t feature) const;
    [[nodiscard]] Shape shape_of(std::span<const Path> some) const;
    [[nodiscard]] Shape shape() const { return shape_of(paths); }

    [[nodiscard]] bool has_areas() const;
    /// Whether each feature is a single point.
    [[nodiscard]] bool are_points() const { return vertices.size() == count; }

    /// The centre of mass of a feature's areas; without any, that of its lines; without any, that of its points.
    [[nodiscard]] Point centroid(std::uint32_t feature) const;

    /// The features with these numbers, which must be in increasing order.
    [[nodiscard]] Features only(std::span<const std::uint32_t> kept) const;
};

/// The area inside a ring, which is negative if it runs clockwise. It may repeat its first vertex or not.
double signed_area(std::span<const Point> ring);

}  // namespace nimby
