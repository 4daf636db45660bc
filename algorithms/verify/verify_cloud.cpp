#include "nimby/algorithms/verify/verify_cloud.hpp"

#include <numeric>

#include "nimby/algorithms/verify/tolerance.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/solvers/lp/polytope.hpp"
#include "nimby/solvers/lp/simplex.hpp"

namespace nimby {
namespace {

using Finding = Verdict::Finding;
using Site = std::vector<double>;

/// A claimed site may miss the region by this share of its size, and one that refutes a claim by the second.
constexpr double claimed_site_share = 1e-9;
constexpr double refuting_site_share = 1e-12;
/// A box is settled at this multiple of the tolerance. The room above 1 is what ends the search.
constexpr double settling_multiple = 1.5;
/// A box gets a linear program once it has so few points, or is this small against the distance to them.
constexpr std::size_t few_points_for_program = 32;
constexpr double small_box_share = 0.1;
constexpr int most_cutting_rounds = 2000;
/// Smaller coefficients of a scaled program are rounding noise, which would wreck its own scaling.
constexpr double least_coefficient = 1e-12;

double cleaned(double coefficient) {
    return std::abs(coefficient) < least_coefficient ? 0 : coefficient;
}

class CloudCheck {
public:
    CloudCheck(const Problem& problem, Objective objective, const RunControl& control)
        : cloud_(problem.cloud()),
          instance_(&problem.instance()),
          metric_(problem.metric()),
          objective_(objective),
          control_(&control),
          region_(lp::bounded(cloud_->region())),
          size_(cloud_->dimensions()) {
        for (std::size_t axis = 0; axis < size_; ++axis) {
            extent_ = std::max(extent_, region_.high[axis] - region_.low[axis]);
            rounding_ = std::max({rounding_, tolerances::long_formula * std::abs(region_.low[axis]),
                                  tolerances::long_formula * std::abs(region_.high[axis])});
        }
        for (std::uint32_t i = 0; i < instance_->size(); ++i) {
            if (weight(i) > 0 && weight(i) < infinity) points_.push_back(i);
        }
    }

    [[nodiscard]] bool holds(const Site& site, double share) const {
        const double margin = share * extent_ + rounding_;
        for (std::size_t axis = 0; axis < size_; ++axis) {
            if (!(site[axis] >= region_.low[axis] - margin && site[axis] <= region_.high[axis] + margin))
                return false;
        }
        return std::ranges::all_of(region_.rows, [&](const Polytope::Row& row) {
            return std::inner_product(site.begin(), site.end(), row.factors.begin(), 0.0L) <= row.limit + margin;
        });
    }

    /// With `extra` added to each distance.
    [[nodiscard]] double value_at(const Site& site, double extra = 0) const {
        return value_among(points_, site, extra);
    }
    [[nodiscard]] double noise_at(const Site& site) const {
        return value_at(site, static_cast<double>(size_) * rounding_) - value_at(site);
    }

    /// A feasible site whose value is beyond `refuting`. If there is none, none is beyond `settling`.
    std::optional<Site> better_site(const Site& claimed, double refuting, double settling) {
        std::tie(refuting_, settling_) = std::pair(refuting, settling);
        objective_ == Objective::maximin ? cover(region_.low, region_.high, points_) : cut_planes(claimed);
        return better_;
    }

    bool is_undecided = false;

private:
    [[nodiscard]] double weight(std::size_t i) const {
        return objective_ == Objective::maximin ? instance_->weight(i) : instance_->service_weight(i);
    }

    /// The length of the vector whose part on each axis is `part(axis)`.
    template <class Part>
    [[nodiscard]] double norm(const Part& part) const {
        double sum = 0;
        for (std::size_t axis = 0; axis < size_; ++axis) {
            const double size = std::abs(part(axis));
            sum =
                metric_ == Metric::linf ? std::max(sum, size) : sum + (metric_ == Metric::l2 ? size * size : size);
        }
        return metric_ == Metric::l2 ? std::sqrt(sum) : sum;
    }
    [[nodiscard]] double away(std::size_t i, const Site& site) const {
        return norm([&](std::size_t axis) { return site[axis] - cloud_->column(axis)[i]; });
    }

    [[nodiscard]] double value_among(std::span<const std::uint32_t> points, const Site& site,
                                     double extra = 0) const {
        long double value = objective_ == Objective::maximin ? infinity : 0;
        for (const std::uint32_t i : points) {
            const long double term = weight(i) * (away(i, site) + extra);
            value = objective_ == Objective::minsum    ? value + term
                    : objective_ == Objective::minimax ? std::max(value, term)
                                                       : std::min(value, term);
        }
        return static_cast<double>(value);
    }

    /// Maximises t over the mixes of a box's corners that obey the inequalities, where t is at most the same mix
    /// of each point's weighted distances. Returns the bound on L, and the mix as a site.
    [[nodiscard]] std::pair<double, std::optional<Site>> corner_program(
        const Site& low, const Site& high, std::span<const std::uint32_t> points) const {
        std::vector<Site> corners{low};
        for (std::size_t axis = 0; axis < size_; ++axis) {
            for (std::size_t k = 0, count = corners.size(); k < count && high[axis] > low[axis]; ++k)
                corners.emplace_back(Site(corners[k]))[axis] = high[axis];
        }
        const double size = std::max(norm([&](std::size_t axis) { return high[axis] - low[axis]; }),
                                     rounding_ + limits::least_coordinate);
        double unit = infinity;
        for (const std::uint32_t i : points) unit = std::min(unit, size * weight(i));
        lp::Model model{.maximise = true};
        std::vector<lp::Entry> row;
        for (std::size_t k = 0; k < corners.size(); ++k) row.push_back({model.add_column({}), 1});
        model.add_row(row, lp::Range::exactly(1));
        for (const auto& [factors, limit] : region_.rows) {
            for (std::size_t k = 0; k < corners.size(); ++k)
                row[k].value =
                    cleaned((std::inner_product(factors.begin(), factors.end(), corners[k].begin(), 0.0) - limit -
                             rounding_ / 4) /
                            size);
            model.add_row(row, lp::Range::at_most(0));
        }
        row.push_back({model.add_column({points.empty() ? lp::Range::exactly(0) : lp::Range(), 1}), 1});
        for (const std::uint32_t i : points) {
            for (std::size_t k = 0; k < corners.size(); ++k)
                row[k].value = cleaned((settling_ - weight(i) * away(i, corners[k])) / unit);
            model.add_row(row, lp::Range::at_most(0));
        }
        lp::Simplex program(std::move(model));
        const Status status = program.solve(*control_);
        if (status != Status::optimal) return {status == Status::infeasible ? -infinity : infinity, std::nullopt};
        Site site = low;
        for (std::size_t k = 0; k < corners.size(); ++k) {
            for (std::size_t axis = 0; axis < size_; ++axis)
                site[axis] += program.values()[k] * (corners[k][axis] - low[axis]);
        }
        // The points that were left out are known to be far only from sites inside the box.
        for (std::size_t axis = 0; axis < size_; ++axis)
            site[axis] = std::clamp(site[axis], low[axis], high[axis]);
        return {points.empty() ? infinity : settling_ + unit * program.objective(), site};
    }

    /// Where one point's distance is creased inside the box, for `l1`, or where its ball ends, for `linf`.
    [[nodiscard]] std::optional<std::pair<std::size_t, double>> crease_in(const Site& low, const Site& high,
                                                                          std::uint32_t i) const {
        std::optional<std::pair<std::size_t, double>> found;
        double widest = 0;
        const double radius = metric_ == Metric::linf ? (refuting_ + settling_) / 2 / weight(i) : 0;
        for (std::size_t axis = 0; axis < size_ && metric_ != Metric::l2; ++axis) {
            for (const double position : {cloud_->column(axis)[i] - radius, cloud_->column(axis)[i] + radius}) {
                if (const double room = std::min(position - low[axis], high[axis] - position); room > widest)
                    std::tie(found, widest) = std::pair(std::pair(axis, position), room);
            }
        }
        return found;
    }

    /// The list is the parent's. The points that still matter are moved to its front.
    void cover(Site low, Site high, std::span<std::uint32_t> points) {
        if (better_ || control_->should_stop()) return;
        const auto extreme = [&](std::uint32_t i, bool is_far) {
            return weight(i) * norm([&](std::size_t axis) {
                       const double place = cloud_->column(axis)[i];
                       return is_far ? std::max(place - low[axis], high[axis] - place)
                                     : place - std::clamp(place, low[axis], high[axis]);
                   });
        };
        // In linf, a box that is cut along a ball's face must lose that ball on its other side.
        const double reach = metric_ == Metric::linf ? refuting_ + (settling_ - refuting_) / 4 : settling_;
        points = {points.begin(), std::ranges::partition(points, [&](std::uint32_t i) {
                                      return extreme(i, false) <= reach;
                                  }).begin()};
        if (std::ranges::any_of(points, [&](std::uint32_t i) { return extreme(i, true) <= settling_; })) return;
        Site site(size_);
        std::size_t axis = 0;
        for (std::size_t k = 0; k < size_; ++k) {
            site[k] = (low[k] + high[k]) / 2;
            if (high[k] - low[k] > high[axis] - low[axis]) axis = k;
        }
        double position = site[axis];
        const auto refutes = [&] {
            return holds(site, refuting_site_share) && value_among(points, site) > refuting_;
        };
        const double size = norm([&](std::size_t k) { return high[k] - low[k]; });
        const bool is_simple = points.size() <= few_points_for_program ||
                               size * weight(points.front()) <= small_box_share * settling_;
        if (is_simple && !refutes() && (metric_ != Metric::linf || !region_.rows.empty())) {
            const auto [bound, peak] = corner_program(low, high, points);
            if (bound <= settling_) return;
            site = peak.value_or(site);
        }
        if (refutes()) better_ = site;
        if (better_ || high[axis] - low[axis] <= rounding_ / 16) return;
        if (is_simple && !points.empty()) {
            const std::uint32_t nearest =
                std::ranges::min(points, {}, [&](std::uint32_t i) { return weight(i) * away(i, site); });
            std::tie(axis, position) = crease_in(low, high, nearest).value_or(std::pair(axis, position));
        }
        Site middle = high;
        middle[axis] = position;
        cover(low, std::move(middle), points);
        low[axis] = position;
        cover(std::move(low), std::move(high), points);
    }

    /// A cost is convex, so it is above its tangent at any site. The program's columns are the step from the
    /// claim.
    void cut_planes(const Site& claimed) {
        const double value = value_at(claimed);
        if (settling_ <= 0 || extent_ == 0) return;
        // The cost is in units that make the tolerance large against the simplex method's own.
        const double unit = std::sqrt(value * (value - settling_));
        lp::Model model;
        for (std::size_t axis = 0; axis < size_; ++axis)
            model.add_column(
                {{(region_.low[axis] - claimed[axis]) / extent_, (region_.high[axis] - claimed[axis]) / extent_}});
        const int cost = model.add_column({{-value / unit, infinity}, 1});
        const auto add_row = [&](const Site& factors, double scale, double on_cost, double limit) {
            std::vector<lp::Entry> row{{cost, on_cost}};
            for (std::size_t axis = 0; axis < size_; ++axis)
                row.push_back({static_cast<int>(axis), cleaned(scale * factors[axis])});
            model.add_row(row, lp::Range::at_most(limit));
        };
        for (const auto& [factors, limit] : region_.rows)
            add_row(factors, 1, 0,
                    (limit + rounding_ / 4 -
                     std::inner_product(factors.begin(), factors.end(), claimed.begin(), 0.0)) /
                        extent_);
        Site step(size_);
        for (int round = 0; round < most_cutting_rounds && !control_->should_stop(); ++round) {
            for (const double share : {1.0, 0.1, 0.01}) {
                Site site = claimed;
                for (std::size_t axis = 0; axis < size_; ++axis) site[axis] += share * extent_ * step[axis];
                const double own = value_at(site);
                if (own < refuting_ && holds(site, refuting_site_share)) return void(better_ = site);
                const Site slope = slope_at(site, own);
                add_row(slope, extent_ / unit, -1,
                        (value - own +
                         share * extent_ * std::inner_product(slope.begin(), slope.end(), step.begin(), 0.0)) /
                            unit);
            }
            lp::Simplex program(model);
            if (program.solve(*control_) != Status::optimal) break;
            if (value + unit * program.objective() >= settling_) return;
            std::copy_n(program.values().begin(), size_, step.begin());
        }
        is_undecided = true;
    }

    [[nodiscard]] Site slope_at(const Site& site, double value) const {
        Site slope(size_);
        for (const std::uint32_t i : points_) {
            const double length = away(i, site);
            if (length == 0 || (objective_ == Objective::minimax && weight(i) * length < value)) continue;
            for (std::size_t axis = 0; axis < size_; ++axis) {
                const double part = site[axis] - cloud_->column(axis)[i];
                if (metric_ == Metric::linf && std::abs(part) < length) continue;
                slope[axis] += weight(i) * (metric_ == Metric::l2 ? part / length : part > 0 ? 1 : -1);
                if (metric_ == Metric::linf) break;
            }
            if (objective_ == Objective::minimax) break;
        }
        return slope;
    }

    const Cloud* cloud_;
    const Instance* instance_;
    Metric metric_;
    Objective objective_;
    const RunControl* control_;
    Polytope region_;
    std::size_t size_;
    double extent_ = 0;
    double rounding_ = 0;
    std::vector<std::uint32_t> points_;
    double refuting_ = 0;
    double settling_ = 0;
    std::optional<Site> better_;
};

std::string text_of(const Site& site) {
    std::vector<std::string> parts;
    for (const double coordinate : site) parts.push_back(fmt::format("{}", coordinate));
    return '(' + join(parts) + ')';
}

}  // namespace

CloudVerdict verify_in_cloud(const Problem& problem, const Goal& goal, const std::vector<double>& site,
                             double value, double tolerance, const RunControl& control) {
    const Objective objective = goal.objective();
    if (objective != Objective::maximin && objective != Objective::minsum && objective != Objective::minimax)
        refuse("in other than two dimensions, verify checks maximin, minsum and minimax, and not {}", goal.name());
    if (site.size() != problem.cloud()->dimensions())
        refuse("the site has {}, and the problem {}", counted(site.size(), "coordinate"),
               counted(problem.cloud()->dimensions(), "dimension"));
    if (tolerance != infinity) verification::require_tolerance(tolerance);
    CloudCheck check(problem, objective, control);
    if (!check.holds(site, claimed_site_share))
        return {Finding::outside_region, text_of(site) + " is outside the region"};
    const double reached = check.value_at(site);
    const double noise = check.noise_at(site);
    if (!(std::abs(value - reached) <= std::min(tolerance, usual_criteria_tolerance) * reached + noise))
        return {Finding::wrong_value, fmt::format("the value at {} is {}, not {}", text_of(site), reached, value)};
    const double step = goal.score_sign() * (tolerance * reached + noise + limits::least_coordinate);
    if (const auto better = tolerance < 1
                                ? check.better_site(site, reached + step, reached + settling_multiple * step)
                                : std::nullopt)
        return {Finding::not_optimal,
                fmt::format("{} is not optimal: {} is better, with the value {}", text_of(site), text_of(*better),
                            check.value_at(*better)),
                *better, check.value_at(*better)};
    if (control.stopped() || check.is_undecided) return {Finding::stopped, Verdict{Finding::stopped}.explain({})};
    return {Finding::verified,
            fmt::format("{} is in the region and has the value {}, and no site is better", text_of(site), value)};
}

}  // namespace nimby
