#include "nimby/algorithms/dimensions/service.hpp"

#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/algorithms/search/best_sites.hpp"

namespace nimby::dimensions {
namespace {

constexpr int most_rounds = 3000;
/// The nearer site lies this share of the way from the incumbent to the program's.
constexpr double inner_share = 0.2;
/// Terms are added in blocks, and the blocks with compensation, so that a million lose no digits.
constexpr std::size_t block_size = 256;

class Service {
public:
    Service(const Cloud& cloud, Metric metric, Objective objective)
        : cloud_(&cloud), metric_(metric), is_sum_(objective == Objective::minsum) {
        for (std::size_t axis = 0; axis < cloud.dimensions(); ++axis)
            columns_.push_back(cloud.column(axis).data());
    }

    struct Probe {
        Vector site{};
        double value = 0;
        Vector gradient{};
        /// Σ v/d, by which Weiszfeld's step divides the gradient.
        double stiffness = 0;
    };

    [[nodiscard]] Probe at(const Vector& site) const {
        const Instance& instance = cloud_->instance();
        Probe probe{site};
        CompensatedSum total;
        for (std::size_t first = 0; first < instance.size(); first += block_size) {
            double sum = 0;
            for (std::size_t i = first; i < std::min(first + block_size, instance.size()); ++i) {
                const double weight = instance.service_weight(i);
                double length = 0;
                for (std::size_t axis = 0; axis < columns_.size(); ++axis)
                    length = with_difference(metric_, length, site[axis] - columns_[axis][i]);
                length = length_from_total(metric_, length);
                sum += weight * length;
                if (length == 0 || (!is_sum_ && !(weight * length > probe.value))) continue;
                if (!is_sum_) probe = {site, weight * length};
                add_gradient(probe, i, weight, length);
            }
            total.add(sum);
        }
        if (is_sum_) probe.value = total.value();
        return probe;
    }

private:
    void add_gradient(Probe& probe, std::size_t i, double weight, double length) const {
        const double share = weight / length;
        probe.stiffness += share;
        for (std::size_t axis = 0; axis < columns_.size(); ++axis) {
            const double away = probe.site[axis] - columns_[axis][i];
            if (metric_ == Metric::linf && std::abs(away) < length) continue;
            probe.gradient[axis] += metric_ == Metric::l2 ? share * away : std::copysign(weight, away);
            if (metric_ == Metric::linf) break;
        }
    }

    const Cloud* cloud_;
    Metric metric_;
    bool is_sum_;
    std::vector<const double*> columns_;
};

Vector weighted_medians(const Cloud& cloud, const Block& bounds) {
    Vector site{};
    std::vector<std::pair<double, double>> places(cloud.instance().size());
    for (std::size_t axis = 0; axis < cloud.dimensions(); ++axis) {
        CompensatedSum total;
        for (std::size_t i = 0; i < places.size(); ++i)
            total.add((places[i] = {cloud.column(axis)[i], cloud.instance().service_weight(i)}).second);
        std::ranges::sort(places);
        CompensatedSum passed;
        std::size_t median = 0;
        for (; median + 1 < places.size(); ++median) {
            passed.add(places[median].second);
            if (2 * passed.value() >= total.value()) break;
        }
        site[axis] = std::clamp(places[median].first, bounds.low[axis], bounds.high[axis]);
    }
    return site;
}

}  // namespace

Result cheapest_site(const Cloud& cloud, Metric metric, Objective objective, double gap,
                     const RunControl& control) {
    const BoxSpace space(cloud);
    const Service service(cloud, metric, objective);
    const Block& bounds = space.bounds();
    if (objective == Objective::minsum && (metric == Metric::l1 || cloud.dimensions() == 1) &&
        space.rows().empty()) {
        const Service::Probe median = service.at(weighted_medians(cloud, bounds));
        return space.result_at(Status::optimal, median.site, median.value, median.value, {});
    }
    const Vector centre = bounds.centre();
    // Turned upside down, so that the least of the greatest tangent is a highest point. No cost is below zero.
    std::vector<Hyperplane> planes(1);
    Service::Probe best{.value = infinity};
    const auto visit = [&](const Vector& site) {
        const Service::Probe probe = service.at(site);
        Hyperplane& plane = planes.emplace_back(Hyperplane{-probe.value});
        for (std::size_t axis = 0; axis < site.size(); ++axis) {
            plane.gradient[axis] = -probe.gradient[axis];
            plane.value += plane.gradient[axis] * (centre[axis] - site[axis]);
        }
        if (probe.value < best.value && space.admits(site)) best = probe;
    };
    const auto towards = [&](const auto& step) {
        Vector site{};
        for (std::size_t axis = 0; axis < site.size(); ++axis)
            site[axis] = std::clamp(best.site[axis] + step(axis), bounds.low[axis], bounds.high[axis]);
        return site;
    };
    visit(space.admits(centre) ? centre : space.any_site());
    double weight = 0;
    for (std::size_t i = 0; i < cloud.instance().size(); ++i)
        weight = objective == Objective::minsum ? weight + cloud.instance().service_weight(i)
                                                : std::max(weight, cloud.instance().service_weight(i));
    const double noise = weight * space.rounding() * static_cast<double>(cloud.dimensions());
    double bound = 0;
    const auto is_proven = [&] { return best.value - bound <= gap * best.value + noise; };
    int rounds = 0;
    for (; rounds < most_rounds && !control.should_stop(); ++rounds) {
        const HighestPoint lowest = highest_point(space, bounds, planes);
        bound = std::max(bound, -lowest.bound);
        control.report(best.value, bound);
        if (is_proven() || !lowest.site) break;
        const Vector& target = *lowest.site;
        visit(target);
        visit(towards([&](std::size_t axis) { return inner_share * (target[axis] - best.site[axis]); }));
        if (metric == Metric::l2 && objective == Objective::minsum && best.stiffness > 0)
            visit(towards([&](std::size_t axis) { return -best.gradient[axis] / best.stiffness; }));
    }
    const Status proven = gap <= search::rounding_gap ? Status::optimal : Status::within_tolerance;
    return space.result_at(is_proven() ? proven : control.status_or(Status::numerical_trouble), best.site,
                           best.value, std::min(bound, best.value),
                           {{"lps", rounds}, {"evaluations", static_cast<double>(planes.size() - 1)}});
}

}  // namespace nimby::dimensions
