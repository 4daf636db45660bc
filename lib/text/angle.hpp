#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace nimby {

/// A longitude or a latitude as people write it.
struct Angle {
    /// Negative to the south and the west.
    double degrees = 0;
    /// N, S, E, W, or 0 for none. It is O where that letter was written, which is east in German and west in
    /// Spanish.
    char hemisphere = 0;
    /// Whether a letter or a sign such as ° shows that it is an angle.
    bool is_marked = false;

    [[nodiscard]] bool is_latitude() const { return hemisphere == 'N' || hemisphere == 'S'; }
    [[nodiscard]] bool is_longitude() const { return hemisphere != 0 && !is_latitude(); }
};

/// The hemisphere that a letter or a word names in English, German, Dutch, a Romance language or Turkish; else 0.
char hemisphere_named(std::string_view word);

/// Reads forms such as 33°06′15″S, S 33 6.25, -33:06:15, 33d06m15s, 33,1 S and the packed 330615S.
std::optional<Angle> parse_angle(std::string_view cell);

/// The two coordinates in a cell such as "55.1, 9.05", "(55,1; 9,05)" or "55°06'N 9°03'E", in the cell's order.
std::optional<std::array<Angle, 2>> parse_coordinate_pair(std::string_view cell);

}  // namespace nimby
