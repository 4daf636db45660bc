#pragma once

#include "nimby/lib/tables/point_source.hpp"
#include "nimby/lib/text/length.hpp"
#include "nimby/lib/text/measure_words.hpp"

namespace nimby {

/// The parts of `--raster NAME=FILE` or `NAME=max:FILE`.
struct RasterSpec {
    std::string name;
    bool is_maximised = false;
    std::string path;

    static RasterSpec parse(std::string_view text);
    [[nodiscard]] std::string text() const { return name + (is_maximised ? "=max:" : "=") + path; }
};

/// `with_words`, after reading the rasters that the words name. One of the same name as an earlier one replaces
/// that.
Problem with_loaded_words(const Problem& problem, const MeasureWords& words, const Vocabulary& vocabulary,
                          Warnings& warnings);

/// The problem with these in place of its own number of facilities and their separation. The separation is passed
/// over if it has no such number.
Problem with_facilities(const Problem& problem, std::optional<std::size_t> facilities,
                        std::optional<Length> apart);

}  // namespace nimby
