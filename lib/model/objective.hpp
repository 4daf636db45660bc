#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "nimby/lib/model/instance.hpp"

namespace nimby {

/// What to optimise, with weights w and service weights v.
enum class Objective : std::uint8_t {
    maximin,   ///< The greatest L = min w·d.
    minsum,    ///< The least W = Σ v·d.
    maxisum,   ///< The greatest Σ v·d.
    minimax,   ///< The least max v·d.
    nuisance,  ///< The least Σ v·f(d) for a decreasing function f (Anti-Weber).
    /// These two stand for any other criterion and for a mix, which a Goal then spells out.
    other_minimum,
    other_maximum,
};

inline constexpr std::array all_objectives{Objective::maximin, Objective::minsum, Objective::maxisum,
                                           Objective::minimax, Objective::nuisance};

std::string_view name_of(Objective objective);
Objective objective_named(std::string_view name);

constexpr bool is_maximised(Objective objective) {
    return objective == Objective::maximin || objective == Objective::maxisum ||
           objective == Objective::other_maximum;
}

constexpr bool is_other(Objective objective) {
    return objective == Objective::other_minimum || objective == Objective::other_maximum;
}

/// How the nuisance at one demand point falls with the distance d.
struct Decay {
    enum class Kind : std::uint8_t {
        power,        ///< d to the power of minus `rate`.
        exponential,  ///< exp(-`rate` · d).
    };
    Kind kind = Kind::power;
    double rate = 2;

    double operator()(double distance) const {
        if (kind == Kind::exponential) return std::exp(-rate * distance);
        if (rate == 2) return 1 / (distance * distance);
        return rate == 1 ? 1 / distance : std::pow(distance, -rate);
    }
};

/// L, the least weighted distance from `site` to a protected point.
double least_distance(const Instance& instance, Point site);
double least_distance(Metric metric, std::span<const DemandPoint> points, Point site);

/// W, the sum of the distances from `site`, each times its service weight.
double total_distance(const Instance& instance, Point site);

/// The value of any of the five objectives at `site`. `decay` matters for `nuisance` only.
double evaluate(const Instance& instance, Objective objective, Point site, const Decay& decay = {});

/// The indices of the `count` protected points with the least weighted distance to `site`, nearest first.
std::vector<std::size_t> nearest_points(const Instance& instance, Point site, std::size_t count);

/// A sum that carries its own rounding error along (Neumaier), so that ten million terms lose no digits.
class CompensatedSum {
public:
    void add(double term) {
        const double sum = sum_ + term;
        error_ += std::abs(sum_) >= std::abs(term) ? (sum_ - sum) + term : (term - sum) + sum_;
        sum_ = sum;
    }
    [[nodiscard]] double value() const { return std::isinf(sum_) ? sum_ : sum_ + error_; }

private:
    double sum_ = 0;
    double error_ = 0;
};

}  // namespace nimby
