#pragma once

#include "nimby/apps/reports/scene.hpp"

namespace nimby::reports {

/// A site that has a numbered or lettered pin on a map, and a row in the table beside it.
struct Pin {
    std::string label;
    std::string name;
    RatedSite site;
    /// For a step or a candidate with several facilities: all of them.
    std::vector<Point> sites;
    /// One for each of the table's titles.
    std::vector<std::string> cells;
};

struct PinTable {
    std::vector<std::string> titles;
    std::vector<Pin> pins;
    /// How many more there are than a page shows.
    std::size_t omitted = 0;
};

/// The sites of the answer, numbered from 1: the one site, the shortlist, each of several facilities, or the
/// candidates. The balanced site of a frontier is not among them, since it is one of the steps.
PinTable answer_pins(const Scene& scene);

/// The steps of the scene's frontier, lettered from A; see steps.hpp.
PinTable step_pins(const Scene& scene);

}  // namespace nimby::reports
