#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// A town, or anything else that suffers from the facility and is served by it.
struct DemandPoint {
    Point location;
    /// w in L(x) = min w·d. A larger weight lets the facility come closer; infinity means no protection at all.
    double weight = 1;
    /// v in W(x) = Σ v·d.
    double service_weight = 1;

    friend bool operator==(const DemandPoint&, const DemandPoint&) = default;
};

/// The numeric columns of a table of demand points.
enum class Field : std::uint8_t { x, y, weight, protection, service_weight };

std::string_view name_of(Field field);

/// Why `value` is not allowed in `field`, as the end of a sentence; empty if it is allowed.
std::string complaint_about(Field field, double value);

/// Demand points column by column, as a reader or a caller supplies them. All but x and y may be left empty.
struct DemandTable {
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> weight;
    /// Instead of `weight`: w = (largest protection) / protection, so the facility keeps a distance in proportion
    /// to it. A point with protection 0 is served but not protected.
    std::vector<double> protection;
    std::vector<double> service_weight;
    std::vector<std::string> name;
    /// The typed text of the numbers that have more digits than a double, by field and row, for exact answers.
    std::map<std::pair<Field, std::size_t>, std::string> long_numbers;

    [[nodiscard]] std::size_t size() const { return x.size(); }
    [[nodiscard]] const std::vector<double>& column(Field field) const;
    [[nodiscard]] std::vector<double>& column(Field field);

    /// Appends a point with both its weights.
    void add(const DemandPoint& point);
};

inline constexpr std::array all_fields{Field::x, Field::y, Field::weight, Field::protection,
                                       Field::service_weight};

}  // namespace nimby
