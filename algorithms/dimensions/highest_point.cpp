#include "nimby/algorithms/dimensions/highest_point.hpp"

namespace nimby::dimensions {
namespace {

/// The block is scaled to [-1, 1] on each axis, and the planes to slopes of at most 1. In those units a constraint
/// may be violated by the first of these, and a pivot must be above the second.
constexpr double violation_tolerance = 1e-14;
constexpr double pivot_tolerance = 1e-11;
constexpr int most_pivots = 400;

using Numbers = std::array<double, limits::dimensions + 1>;

/// normal·z ≤ limit, for z = (the scaled site, t).
struct Constraint {
    Numbers normal{};
    double limit = 0;
};

class DenseDualSimplex {
public:
    DenseDualSimplex(const BoxSpace& space, const Block& block, std::span<const Hyperplane> planes)
        : size_(space.dimensions()), block_(&block), centre_(block.centre()), planes_(planes.size()) {
        const auto lowest = std::ranges::min_element(planes, {}, &Hyperplane::value);
        base_ = lowest->value;
        for (const Hyperplane& plane : planes) {
            for (std::size_t axis = 0; axis < size_; ++axis)
                unit_ = std::max(unit_, std::abs(plane.gradient[axis]) * half(axis));
        }
        if (unit_ == 0) unit_ = 1;
        constraints_.reserve(planes.size() + space.rows().size() + 2 * size_);
        for (const auto& [value, gradient] : planes) {
            Constraint& row = constraints_.emplace_back(Constraint{{}, (value - base_) / unit_});
            for (std::size_t axis = 0; axis < size_; ++axis)
                row.normal[axis] = -gradient[axis] * half(axis) / unit_;
            row.normal[size_] = 1;
        }
        for (const Polytope::Row& row : space.rows()) add_inequality(row, space.rounding());
        sides_ = constraints_.size();
        for (std::size_t axis = 0; axis < size_; ++axis) {
            for (const double sign : {1, -1}) constraints_.emplace_back(Constraint{{}, 1}).normal[axis] = sign;
        }
        start_from(static_cast<std::size_t>(lowest - planes.begin()));
    }

    HighestPoint solve() {
        for (int pivot = 0; pivot < most_pivots; ++pivot) {
            const Numbers point = vertex();
            std::size_t entering = 0;
            double worst = violation_tolerance * (1 + std::abs(point[size_]));
            bool is_violated = false;
            for (std::size_t k = 0; k < constraints_.size(); ++k) {
                const double excess = product(constraints_[k].normal, point) - constraints_[k].limit;
                if (excess > worst && std::ranges::find(tight(), k) == tight().end())
                    std::tie(entering, worst, is_violated) = std::tuple(k, excess, true);
            }
            if (!is_violated) break;
            if (exchange(entering)) continue;
            if (proves_empty(entering)) return {-infinity, std::nullopt};
            break;
        }
        Numbers multipliers{};
        for (std::size_t k = 0; k <= size_; ++k) multipliers[k] = edges_[k][size_];
        const Constraint sum = combination(multipliers);
        Vector site{};
        const Numbers point = vertex();
        for (std::size_t axis = 0; axis < size_; ++axis) {
            const double share = point[axis];
            site[axis] = share >= 1 - violation_tolerance   ? block_->high[axis]
                         : share <= violation_tolerance - 1 ? block_->low[axis]
                                                            : std::clamp(centre_[axis] + share * half(axis),
                                                                         block_->low[axis], block_->high[axis]);
        }
        return {sum.normal[size_] > 0 ? base_ + unit_ * slack_of(sum) / sum.normal[size_] : infinity, site};
    }

private:
    [[nodiscard]] double half(std::size_t axis) const { return block_->side(axis) / 2; }
    [[nodiscard]] std::span<const std::size_t> tight() const { return std::span(tight_).first(size_ + 1); }
    [[nodiscard]] double product(const Numbers& a, const Numbers& b) const {
        double sum = 0;
        for (std::size_t k = 0; k <= size_; ++k) sum += a[k] * b[k];
        return sum;
    }

    /// One that holds throughout the block is left out.
    void add_inequality(const Polytope::Row& row, double rounding) {
        Constraint scaled{{}, row.limit + rounding};
        double reach = 0;
        for (std::size_t axis = 0; axis < size_; ++axis) {
            scaled.limit -= row.factors[axis] * centre_[axis];
            reach += std::abs(scaled.normal[axis] = row.factors[axis] * half(axis));
        }
        if (reach <= scaled.limit) return;
        const double size = std::max(reach, std::abs(scaled.limit));
        for (double& factor : scaled.normal) factor /= size;
        scaled.limit /= size;
        constraints_.push_back(scaled);
    }

    /// The corner at which one plane is highest has no negative multiplier.
    void start_from(std::size_t plane) {
        for (std::size_t axis = 0; axis < size_; ++axis) {
            const double slope = -constraints_[plane].normal[axis];
            tight_[axis] = sides_ + 2 * axis + (slope >= 0 ? 0 : 1);
            edges_[axis][axis] = slope >= 0 ? 1 : -1;
            edges_[axis][size_] = std::abs(slope);
        }
        tight_[size_] = plane;
        edges_[size_][size_] = 1;
    }

    /// Where the tight constraints meet, with one step of refinement.
    [[nodiscard]] Numbers vertex() const {
        Numbers point{};
        for (int pass = 0; pass < 2; ++pass) {
            const Numbers before = point;
            for (std::size_t k = 0; k <= size_; ++k) {
                const double residual =
                    constraints_[tight_[k]].limit - product(constraints_[tight_[k]].normal, before);
                for (std::size_t axis = 0; axis <= size_; ++axis) point[axis] += residual * edges_[k][axis];
            }
        }
        return point;
    }

    /// False if no tight constraint can leave.
    bool exchange(std::size_t entering) {
        Numbers rates{};
        std::optional<std::size_t> leaving;
        double least = infinity;
        for (std::size_t k = 0; k <= size_; ++k) {
            rates[k] = product(constraints_[entering].normal, edges_[k]);
            // The small addition prefers large pivots among ties.
            const double ratio = (std::max(edges_[k][size_], 0.0) + epsilon) / rates[k];
            if (rates[k] > pivot_tolerance && ratio < least) std::tie(leaving, least) = std::pair(k, ratio);
        }
        if (!leaving) return false;
        for (double& entry : edges_[*leaving]) entry /= rates[*leaving];
        for (std::size_t k = 0; k <= size_; ++k) {
            for (std::size_t axis = 0; axis <= size_ && k != *leaving; ++axis)
                edges_[k][axis] -= rates[k] * edges_[*leaving][axis];
        }
        tight_[*leaving] = entering;
        return true;
    }

    /// The sum of the tight constraints with these multipliers, but for the block's sides and any that are
    /// negative.
    [[nodiscard]] Constraint combination(const Numbers& multipliers, std::size_t from = 0) const {
        Constraint sum;
        for (std::size_t k = 0; k <= size_; ++k) {
            if (tight_[k] < from || tight_[k] >= sides_ || !(multipliers[k] > 0)) continue;
            for (std::size_t axis = 0; axis <= size_; ++axis)
                sum.normal[axis] += multipliers[k] * constraints_[tight_[k]].normal[axis];
            sum.limit += multipliers[k] * constraints_[tight_[k]].limit;
        }
        return sum;
    }

    /// The most that a constraint leaves for its term in t, anywhere in the block.
    [[nodiscard]] double slack_of(const Constraint& constraint) const {
        double slack = constraint.limit;
        for (std::size_t axis = 0; axis < size_; ++axis) slack += std::abs(constraint.normal[axis]);
        return slack;
    }

    /// Farkas's lemma: some inequalities add up to one that no site of the block obeys.
    [[nodiscard]] bool proves_empty(std::size_t entering) const {
        Numbers multipliers{};
        for (std::size_t k = 0; k <= size_; ++k)
            multipliers[k] = -product(constraints_[entering].normal, edges_[k]);
        Constraint sum = combination(multipliers, planes_);
        if (entering >= planes_ && entering < sides_) {
            for (std::size_t axis = 0; axis < size_; ++axis)
                sum.normal[axis] += constraints_[entering].normal[axis];
            sum.limit += constraints_[entering].limit;
        }
        return slack_of(sum) < 0;
    }

    std::size_t size_;
    const Block* block_;
    Vector centre_;
    double base_ = 0;
    double unit_ = 0;
    /// The planes, then the inequalities, then the block's sides.
    std::vector<Constraint> constraints_;
    std::size_t planes_;
    std::size_t sides_ = 0;
    std::array<std::size_t, limits::dimensions + 1> tight_{};
    /// The columns of the inverse of the tight constraints' normals. The last entry of each is its multiplier.
    std::array<Numbers, limits::dimensions + 1> edges_{};
};

}  // namespace

HighestPoint highest_point(const BoxSpace& space, const Block& block, std::span<const Hyperplane> planes) {
    HighestPoint found = DenseDualSimplex(space, block, planes).solve();
    if (found.site && !space.admits(*found.site)) found.site.reset();
    return found;
}

}  // namespace nimby::dimensions
