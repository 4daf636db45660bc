#pragma once

#include <optional>

#include "nimby/lib/geometry/rational.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby::verification {

struct CoverResult {
    std::optional<Point> uncovered;
    std::size_t boxes = 0;
};

/// Either proves that the balls of radius `level` · (1 + `tolerance`) / w + 4 · `rounding` cover the pieces, or
/// finds a site in them with L above `level`. The room between the two is what makes the search end. `rounding`
/// must be at least the spacing of doubles at any coordinate that matters.
CoverResult find_uncovered(const Instance& instance, std::vector<ExactCell> pieces, double level, double tolerance,
                           double rounding, const RunControl& control);

}  // namespace nimby::verification
