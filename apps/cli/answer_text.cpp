#include "nimby/apps/cli/answer_text.hpp"

#include <fmt/core.h>

#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::cli {
namespace {

std::string_view meaning_of(Objective objective, bool weighted) {
    switch (objective) {
        case Objective::maximin:
            return weighted ? "the least weighted distance to a point" : "the distance to the nearest point";
        case Objective::minimax:
            return "the greatest weighted distance to a point";
        case Objective::nuisance:
            return "the total nuisance";
        default:
            return "the weighted sum of the distances";
    }
}

}  // namespace

void add_run_rows(TextRows& rows, const std::string& method, const Instance& instance, double seconds) {
    if (const Geography* map = instance.geography()) {
        rows.push_back({"Map", fmt::format("{}; distances in km, distorted by at most {}", map->name(),
                                           percent_text(instance.distortion()))});
    }
    rows.push_back(
        {"Run", fmt::format("{} on {}, in {}", method, instance_text(instance), duration_text(seconds))});
}

std::string site_text(const Instance& instance, Point site, int digits) {
    if (instance.geography() != nullptr) {
        const Point degrees = instance.as_given(site);
        return fmt::format("(lon {:.6f}, lat {:.6f})", degrees.x, degrees.y);
    }
    // A region far from the origin needs more digits before any of them tell its sites apart.
    const Box& bounds = instance.region().bounds();
    const double spent = std::log10(bounds.resolution() / epsilon / bounds.longer_side());
    digits += static_cast<int>(spent > 0 ? std::min(spent, 6.0) : 0);
    return fmt::format("({:.{}g}, {:.{}g})", site.x + 0.0, digits, site.y + 0.0, digits);
}

std::string box_text(const Box& box) {
    return join({readable(box.low.x), readable(box.low.y), readable(box.high.x), readable(box.high.y)}, ",");
}

std::string status_text(Status status) {
    constexpr std::array texts{"optimal (proven)",
                               "within tolerance",
                               "feasible (a heuristic's answer, not proven best)",
                               "stopped at the time limit",
                               "interrupted",
                               "stopped at the node limit",
                               "stopped at the method's limit on memory",
                               "infeasible",
                               "unbounded",
                               "stopped by numerical trouble"};
    return texts.at(static_cast<std::size_t>(status));
}

std::string instance_text(const Instance& instance) {
    return fmt::format("{}, {} distance", counted(instance.size(), "point"), name_of(instance.metric()));
}

std::string counters_text(const Counters& counters) {
    std::vector<std::string> parts;
    for (const auto& [name, count] : counters) {
        if (count != 0)
            parts.push_back(fmt::format("{} {:.{}g}", name, count, count == std::round(count) ? 15 : 4));
    }
    return join(parts);
}

std::string result_text(const Result& result, const Instance& instance) {
    const bool weighted = instance.least_weight() != 1 || instance.greatest_weight() != 1;
    const char* unit = instance.geography() == nullptr ? "" : " km";
    std::string status = status_text(result.status);
    if (result.status != Status::optimal) {
        status +=
            fmt::format("; no site is {} {} (gap {:.2g}%)", is_maximised(result.objective) ? "above" : "below",
                        readable(result.bound), 100 * result.gap());
    }
    TextRows rows{{"Site", site_text(instance, result.location)},
                  {"Value", fmt::format("{}{} ({}: {})", readable(result.value),
                                        weighted || result.objective != Objective::maximin ? "" : unit,
                                        name_of(result.objective), meaning_of(result.objective, weighted))},
                  {"Status", status}};
    if (result.exact) {
        rows.push_back({"Exactly", fmt::format("{} at ({}, {})", result.exact->value, result.exact->location[0],
                                               result.exact->location[1])});
    }
    const char* label = "Nearest";
    for (const std::size_t i : nearest_points(instance, result.location, 3)) {
        const double away = distance(instance.metric(), instance.location(i), result.location);
        rows.push_back(
            {std::exchange(label, ""),
             fmt::format("{} at {}, {:.6g}{} away{}", instance.name(i), site_text(instance, instance.location(i)),
                         away, unit, weighted ? fmt::format(", weight {:.6g}", instance.weight(i)) : "")});
    }
    add_run_rows(rows, result.method, instance, result.seconds);
    return aligned(rows);
}

}  // namespace nimby::cli
