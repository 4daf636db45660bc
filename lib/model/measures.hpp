#pragma once

#include "nimby/lib/geometry/gauge.hpp"
#include "nimby/lib/model/criterion.hpp"

namespace nimby {

/// A rule on the value of a criterion, such as maximin ≥ 5.
struct Limit {
    Criterion criterion;
    bool is_at_least = true;
    double level = 0;

    /// 1 for "at least", and -1 for "at most".
    [[nodiscard]] double sign() const { return is_at_least ? 1 : -1; }
    /// As `--require` spells it.
    [[nodiscard]] std::string text() const {
        return fmt::format("{}{}={}", criterion.name, is_at_least ? '>' : '<', level);
    }
};

/// How a problem judges its sites, beyond the instance's metric and the classic pair of L and W.
struct Measures {
    /// In place of the instance's metric, where there is a wind or another l_p.
    std::optional<Gauge> gauge;
    /// For the criteria of service. By default it is the same norm, with no wind.
    std::optional<Gauge> service;
    std::optional<DecayCurve> decay;
    std::vector<Limit> limits;
    /// Criteria that are read from rasters, and so belong to this problem and to no registry.
    std::vector<Criterion> rasters;
    /// The two criteria of a trade-off, or none for maximin and minsum.
    std::vector<Criterion> pair;

    [[nodiscard]] bool are_default() const {
        return !gauge && !service && !decay && limits.empty() && rasters.empty() && pair.empty();
    }
};

}  // namespace nimby
