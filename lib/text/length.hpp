#pragma once

#include <string_view>

namespace nimby {

/// A distance as a person writes it: `500m`, `2 km`, `300ft`, `1mi`, or a bare number, which is kilometres on a
/// map and otherwise the plane's own unit.
struct Length {
    double value = 0;  ///< In kilometres, if it has a unit.
    bool has_unit = false;

    /// Throws an InputError for a length that is negative or too large, an unknown unit, or no number. Without a
    /// `decimal_mark`, a comma is one where it cannot be separating thousands.
    static Length parse(std::string_view text, char decimal_mark = 0);

    /// Whether the text begins as a number does, and so is not the name of a column.
    static bool is_meant(std::string_view text);

    /// In the unit of a problem's plane. Throws an InputError for a unit where there is no map.
    [[nodiscard]] double on_plane(bool is_map) const;
};

}  // namespace nimby
