#pragma once

#include <string>
#include <vector>

#include "nimby/lib/model/demand.hpp"

namespace nimby {

/// What a user may say about a table. A column is a header's name, or its number from 1. Empty means "work it
/// out".
struct TableOptions {
    std::string x;
    std::string y;
    std::string longitude;
    std::string latitude;
    std::string name;
    std::string weight;
    std::string protection;
    std::string service_weight;
    std::string encoding;
    char decimal_mark = 0;
    /// Keep the text of numbers that are too long for a double, which exact answers need.
    bool keep_long_numbers = false;
    int threads = 1;
};

/// Remarks on input that was accepted, for the person who supplied it.
using Warnings = std::vector<std::string>;

inline constexpr const char* longitude_and_latitude = "EPSG:4326";

/// Demand points as a file gave them.
struct PointSource {
    DemandTable table;
    /// The coordinate system, as PROJ names it; empty for a plain plane. x comes first, so longitude before
    /// latitude.
    std::string crs;
    bool is_crs_guessed = false;
};

}  // namespace nimby
