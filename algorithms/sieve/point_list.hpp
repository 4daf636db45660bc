#pragma once

#include <cstdint>
#include <vector>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/kernels.hpp"

namespace nimby::sieve {

/// Weighted points in columns, each with its index in the set that it was taken from.
struct PointList {
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> weight;
    std::vector<std::uint32_t> id;

    [[nodiscard]] std::size_t size() const { return x.size(); }
    [[nodiscard]] kernels::Columns columns() const { return {x.data(), y.data(), weight.data(), size()}; }
    [[nodiscard]] WeightedPoint operator[](std::size_t i) const { return {{x[i], y[i]}, weight[i]}; }

    void add(const WeightedPoint& point, std::uint32_t index) {
        x.push_back(point.location.x);
        y.push_back(point.location.y);
        weight.push_back(point.weight);
        id.push_back(index);
    }

    void set(std::size_t i, const WeightedPoint& point, std::uint32_t index) {
        x[i] = point.location.x;
        y[i] = point.location.y;
        weight[i] = point.weight;
        id[i] = index;
    }

    void resize(std::size_t count) {
        x.resize(count);
        y.resize(count);
        weight.resize(count);
        id.resize(count);
    }

    /// Applies `turned` to each point.
    void turn() {
        for (std::size_t i = 0; i < size(); ++i) {
            const Point location = turned(Point{x[i], y[i]});
            x[i] = location.x;
            y[i] = location.y;
        }
    }

    void append(const PointList& other) {
        x.insert(x.end(), other.x.begin(), other.x.end());
        y.insert(y.end(), other.y.begin(), other.y.end());
        weight.insert(weight.end(), other.weight.begin(), other.weight.end());
        id.insert(id.end(), other.id.begin(), other.id.end());
    }

    /// Appends the `chosen` points of another list.
    void append(const PointList& other, std::span<const std::uint32_t> chosen) {
        std::size_t to = size();
        resize(to + chosen.size());
        for (const std::uint32_t from : chosen) {
            x[to] = other.x[from];
            y[to] = other.y[from];
            weight[to] = other.weight[from];
            id[to++] = other.id[from];
        }
    }
};

/// The indices of the points of `list` within the weighted distance `reach` of `box`. They live in `scratch`.
inline std::span<const std::uint32_t> select_near(Metric metric, const PointList& list, const Box& box,
                                                  double reach, std::vector<std::uint32_t>& scratch) {
    if (scratch.size() < list.size()) scratch.resize(list.size());
    return {scratch.data(), kernels::select_near(metric, list.columns(), box, reach, scratch.data())};
}

}  // namespace nimby::sieve
