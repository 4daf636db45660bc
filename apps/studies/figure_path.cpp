#include "nimby/apps/studies/figure_path.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::studies {
namespace {

/// A filter's number and a result's are the same if they differ by less than this share, which allows for
/// rounding.
constexpr double same_number = 1e-9;

bool is_spelt_by(const Json& value, std::string_view text) {
    if (value.is_number())
        return std::abs(value.number() - require_number(text)) <= same_number * std::abs(value.number());
    if (!value.is_array()) return value.text() == text;
    return std::ranges::equal(value.items(), split(text, ','), is_spelt_by);
}

Json filtered(const Json& list, std::string_view filter) {
    const std::size_t equals = filter.find('=');
    Json::Array kept;
    for (const Json& item : list.items()) {
        const Json* value = &item;
        for (const std::string& key : split(filter.substr(0, equals), '.')) value = &value->at(key);
        if (is_spelt_by(*value, filter.substr(equals + 1))) kept.push_back(item);
    }
    return kept;
}

}  // namespace

double figure_at(const Json& result, std::string_view path) {
    const Json* value = &result;
    Json selection;
    for (const std::string& step : split(path, '/')) {
        if (!value->is_array()) {
            value = &value->at(step);
        } else if (step == "#" || step.find('=') != std::string::npos) {
            selection = step == "#" ? Json(value->items().size()) : filtered(*value, step);
            value = &selection;
        } else {
            const auto size = static_cast<double>(value->items().size());
            const double index = require_number(step) < 0 ? size + require_number(step) : require_number(step);
            if ((index < 0 || index >= size) && value == &selection) return NAN;
            if (index < 0 || index >= size) refuse("the result has no entry {}", step);
            value = &value->items()[static_cast<std::size_t>(index)];
        }
    }
    if (value->is_flag()) return value->flag() ? 1 : 0;
    return value->is_null() ? infinity : value->number();
}

}  // namespace nimby::studies
