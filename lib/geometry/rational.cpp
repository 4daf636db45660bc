#include "nimby/lib/geometry/rational.hpp"

#include <mpfr.h>

#include "nimby/lib/support/number.hpp"

namespace nimby {

Rational exact(const Decimal& number) {
    // A decimal that underflows counts as zero, which also keeps the power of ten below within reason.
    if (number.value == 0) return 0;
    if (number.digits.empty() && std::abs(number.value) < 1e15 && number.value == std::trunc(number.value)) {
        return number.value;
    }
    const std::string text = number.text();
    const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
    long exponent = mark < text.size() ? std::lround(require_number(text.substr(mark + 1))) : 0;
    std::string digits = text.substr(0, mark);
    if (const auto point = digits.find('.'); point != std::string::npos) {
        exponent -= static_cast<long>(digits.size() - point - 1);
    }
    std::erase_if(digits, [](char letter) { return letter == '.' || letter == '+'; });
    Rational value(mpz_class(digits, 10));
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::labs(exponent)));
    return exponent < 0 ? Rational(value / power) : Rational(value * power);
}

ExactPoint exact(const BasicPoint<Decimal>& point) {
    return {exact(point.x), exact(point.y)};
}

double rounded(const Rational& number) {
    constexpr int bits = std::numeric_limits<double>::digits;
    if (mpz_sizeinbase(number.get_num_mpz_t(), 2) <= bits && mpz_sizeinbase(number.get_den_mpz_t(), 2) <= bits) {
        return number.get_num().get_d() / number.get_den().get_d();
    }
    mpfr_t nearest;
    mpfr_init2(nearest, bits);
    mpfr_set_q(nearest, number.get_mpq_t(), MPFR_RNDN);
    const double value = mpfr_get_d(nearest, MPFR_RNDN);
    mpfr_clear(nearest);
    return value;
}

Point rounded(const ExactPoint& point) {
    return {rounded(point.x), rounded(point.y)};
}

ConvexCell rounded(const ExactCell& cell) {
    ConvexCell vertices;
    vertices.reserve(cell.size());
    for (const ExactPoint& vertex : cell) {
        if (const Point near = rounded(vertex); vertices.empty() || near != vertices.back()) {
            vertices.push_back(near);
        }
    }
    if (vertices.size() > 1 && vertices.front() == vertices.back()) vertices.pop_back();
    return vertices;
}

}  // namespace nimby
