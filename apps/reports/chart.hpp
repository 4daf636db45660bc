#pragma once

#include <string>
#include <vector>

#include "nimby/lib/geometry/point.hpp"

namespace nimby::reports {

/// A line chart for a paper: its series differ in dash and marker as well as in colour.
struct Chart {
    struct Axis {
        std::string title;
        bool is_logarithmic = false;
    };
    struct Series {
        std::string name;
        std::vector<Point> points;
        /// Which look it has, so that one method looks the same in every chart.
        std::size_t style = 0;
    };

    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series;
    /// Each value holds until the next, and there are no markers.
    bool has_steps = false;

    [[nodiscard]] std::string svg() const;
};

/// About `count` round numbers from `low` to `high`.
std::vector<double> round_numbers(double low, double high, int count);

}  // namespace nimby::reports
