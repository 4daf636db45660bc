#pragma once

#include <cmath>

namespace nimby::lp {

/// A number held as the unevaluated sum of two doubles, which gives about 32 digits (Dekker 1971). Residuals are
/// summed in it, so that what is left after large terms cancel is still right.
class DoubleDouble {
public:
    DoubleDouble() = default;
    explicit DoubleDouble(double value) : high_(value) {}
    explicit operator double() const { return high_ + low_; }

    /// Knuth's two-sum finds the rounding error of the addition exactly.
    void add(double term) {
        const double sum = high_ + term;
        const double taken = sum - high_;
        low_ += (high_ - (sum - taken)) + (term - taken);
        high_ = sum;
    }

    void add_product(double factor, double other) {
        const double product = factor * other;
        add(product);
        low_ += std::fma(factor, other, -product);
    }

    void add_product(double factor, const DoubleDouble& other) {
        add_product(factor, other.high_);
        low_ += factor * other.low_;
    }

    /// The difference, rounded once. `other` may be infinite.
    [[nodiscard]] double minus(double other) const { return (high_ - other) + low_; }

    /// Moves all that it can into the leading double, so that the other is below its last digit.
    void normalise() {
        const double rest = low_;
        low_ = 0;
        add(rest);
    }

private:
    double high_ = 0;
    double low_ = 0;
};

}  // namespace nimby::lp
