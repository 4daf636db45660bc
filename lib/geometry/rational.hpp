#pragma once

#include <gmpxx.h>

#include "nimby/lib/geometry/shape.hpp"

namespace nimby {

using Rational = mpq_class;
using ExactPoint = BasicPoint<Rational>;
using ExactCell = BasicCell<Rational>;
using ExactShape = BasicShape<Rational>;

/// The decimal itself: one tenth for 0.1, which no double is.
Rational exact(const Decimal& number);
ExactPoint exact(const BasicPoint<Decimal>& point);

/// The nearest double. GMP's own conversion truncates.
double rounded(const Rational& number);
Point rounded(const ExactPoint& point);
ConvexCell rounded(const ExactCell& cell);

}  // namespace nimby
