#include "nimby/lib/model/demand.hpp"

#include <fmt/core.h>

#include <cmath>

#include "nimby/lib/support/limits.hpp"

namespace nimby {
namespace {
constexpr std::array columns{&DemandTable::x, &DemandTable::y, &DemandTable::weight, &DemandTable::protection,
                             &DemandTable::service_weight};
}

std::string_view name_of(Field field) {
    constexpr std::array names{"x", "y", "weight", "protection", "service_weight"};
    return names.at(static_cast<std::size_t>(field));
}

std::string complaint_about(Field field, double value) {
    if (std::isnan(value)) return "is NaN, which is not a number";
    if (std::isinf(value)) return "is infinite";
    if (field == Field::x || field == Field::y) {
        if (limits::is_coordinate(value)) return {};
        return fmt::format("is {}, past the limits: a coordinate is 0, or between {} and {:g} in size", value,
                           limits::least_coordinate, limits::coordinate);
    }
    if (field == Field::weight && value <= 0) {
        return fmt::format("is {}, but a maximin weight must be above zero (--protect allows zeros)", value);
    }
    if (value < 0) return fmt::format("is {}, but it must not be negative", value);
    if (value == 0 || limits::is_weight(value)) return {};
    return fmt::format("is {}, past the limits: a weight lies between {} and {:g}", value, limits::least_weight,
                       limits::weight);
}

const std::vector<double>& DemandTable::column(Field field) const {
    return this->*columns.at(static_cast<std::size_t>(field));
}

std::vector<double>& DemandTable::column(Field field) {
    return this->*columns.at(static_cast<std::size_t>(field));
}

void DemandTable::add(const DemandPoint& point) {
    x.push_back(point.location.x);
    y.push_back(point.location.y);
    weight.push_back(point.weight);
    service_weight.push_back(point.service_weight);
}

}  // namespace nimby
