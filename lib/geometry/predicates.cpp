#include "nimby/lib/geometry/predicates.hpp"

#include "nimby/lib/geometry/rational.hpp"

namespace nimby {

int orientation(Point a, Point b, Point c) {
    const double left = (b.x - a.x) * (c.y - a.y);
    const double right = (b.y - a.y) * (c.x - a.x);
    const double error = 2 * epsilon * (std::abs(left) + std::abs(right)) + std::numeric_limits<double>::min();
    if (left - right > error) return 1;
    if (right - left > error) return -1;
    if ((a.x == b.x || a.y == c.y) && (a.y == b.y || a.x == c.x)) return 0;
    return orientation(ExactPoint{a.x, a.y}, ExactPoint{b.x, b.y}, ExactPoint{c.x, c.y});
}

}  // namespace nimby
