#include "nimby/algorithms/several/requirements.hpp"

namespace nimby::several {

std::vector<Point> locations_of(const Sites& sites) {
    std::vector<Point> locations;
    for (const Candidate& site : sites) locations.push_back(site.location);
    return locations;
}

Target Requirements::target(double level, Leniency leniency) const {
    const double share = static_cast<double>(leniency) / 2;
    Target found{floor - share * floor_allowance};
    if (!is_dispersion) found.clearance = std::max(found.clearance, level);
    if (is_dispersion && level > 0) found.separations.push_back({norm, level});
    if (apart > 0) found.separations.push_back({Gauge(), apart - share * apart_allowance});
    return found;
}

std::optional<double> Requirements::value_of(const Sites& sites) const {
    const Target conditions = target(-infinity, Leniency::accepting);
    if (sites.size() != count) return std::nullopt;
    double value = infinity;
    for (std::size_t i = 0; i < count; ++i) {
        if (!(sites[i].value >= conditions.clearance)) return std::nullopt;
        if (!is_dispersion) value = std::min(value, sites[i].value);
        for (std::size_t j = 0; j < i; ++j) {
            if (!conditions.are_apart(sites[i].location, sites[j].location)) return std::nullopt;
            if (is_dispersion) value = std::min(value, norm(sites[i].location - sites[j].location));
        }
    }
    return value;
}

std::optional<double> IncumbentSites::offer(const Sites& offered) {
    const std::optional<double> reached = requirements_->value_of(offered);
    if (reached && *reached >= value_) std::tie(sites_, value_) = std::pair(offered, *reached);
    return reached;
}

}  // namespace nimby::several
