#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "nimby/lib/geometry/convex_cell.hpp"

namespace nimby {

/// A number as it was typed. Up to 15 digits the double alone tells which decimal that was.
struct Decimal {
    double value = 0;
    std::string digits;  ///< The typed text, kept only if it is longer than that.

    Decimal() = default;
    /// The shortest decimal that rounds to `number`.
    Decimal(double number) : value(number) {}
    /// Throws an InputError unless `text` spells a finite number.
    static Decimal parse(std::string_view text);

    [[nodiscard]] std::string text() const;
};

/// Any mix of polygons with holes, polylines and points.
template <class Number>
struct BasicShape {
    using Path = std::vector<BasicPoint<Number>>;
    /// The outer ring and then the holes, in either direction. A ring does not repeat its first vertex.
    using Polygon = std::vector<Path>;

    std::vector<Polygon> polygons;
    std::vector<Path> lines;  ///< A line of one vertex is a point.

    /// The same shape with `change` applied to each vertex.
    template <class Other, class Change>
    [[nodiscard]] BasicShape<Other> mapped(const Change& change) const {
        const auto map_paths = [&](const std::vector<Path>& paths) {
            typename BasicShape<Other>::Polygon changed;
            for (const Path& path : paths) {
                changed.emplace_back().reserve(path.size());
                for (const auto& vertex : path) changed.back().push_back(change(vertex));
            }
            return changed;
        };
        BasicShape<Other> result{{}, map_paths(lines)};
        for (const Polygon& polygon : polygons) result.polygons.push_back(map_paths(polygon));
        return result;
    }

    /// Adds a convex cell as a polygon, a line or a point.
    void add_cell(Path cell) {
        if (cell.size() >= 3) {
            polygons.emplace_back().push_back(std::move(cell));
        } else if (!cell.empty()) {
            lines.push_back(std::move(cell));
        }
    }

    void append(const BasicShape& other) {
        polygons.insert(polygons.end(), other.polygons.begin(), other.polygons.end());
        lines.insert(lines.end(), other.lines.begin(), other.lines.end());
    }
};

using Shape = BasicShape<Decimal>;

inline Point rounded(const BasicPoint<Decimal>& point) {
    return {point.x.value, point.y.value};
}

/// The rectangle between two corners, which may be flat.
Shape rectangle(const BasicPoint<Decimal>& low, const BasicPoint<Decimal>& high);
Shape rectangle(const Box& box);

/// e, f and g of the inequality e·x + f·y <= g.
using Inequality = std::array<Decimal, 3>;

}  // namespace nimby
