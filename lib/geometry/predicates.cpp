#include "nimby/lib/geometry/predicates.hpp"

#include "nimby/lib/geometry/rational.hpp"

namespace nimby {

int orientation(Point a, Point b, Point c) {
    const double left = (b.x - a.x) * (c.y - a.y);
    const double right = (b.y - a.y) * (c.x - a.x);
    // Each product has two rounded differences and a rounding of its own, and their difference has one more.
    constexpr double relative_error = 4 * (epsilon / 2);
    const double error = relative_error * (std::abs(left) + std::abs(right)) + std::numeric_limits<double>::min();
    if (left - right > error) return 1;
    if (right - left > error) return -1;
    const auto subtracts_exactly = [](double p, double q) { return p - (p - q) == q && (p - q) + q == p; };
    if (subtracts_exactly(b.x, a.x) && subtracts_exactly(c.y, a.y) && subtracts_exactly(b.y, a.y) &&
        subtracts_exactly(c.x, a.x)) {
        // Rounding keeps the order of the two products, and a fused multiply-add gives what it took from each.
        const double turn = left != right
                                ? left - right
                                : std::fma(b.x - a.x, c.y - a.y, -left) - std::fma(b.y - a.y, c.x - a.x, -right);
        return static_cast<int>(turn > 0) - static_cast<int>(turn < 0);
    }
    return orientation(ExactPoint{a.x, a.y}, ExactPoint{b.x, b.y}, ExactPoint{c.x, c.y});
}

}  // namespace nimby
