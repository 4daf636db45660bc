#include "nimby/lib/geometry/shape.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

Decimal Decimal::parse(std::string_view text) {
    Decimal number(require_number(text));
    if (outgrows_double(text)) number.digits = trim(text);
    return number;
}

std::string Decimal::text() const {
    return digits.empty() ? fmt::format("{}", value) : digits;
}

Shape rectangle(const BasicPoint<Decimal>& low, const BasicPoint<Decimal>& high) {
    const Box box{rounded(low), rounded(high)};
    if (box.empty()) refuse("the box is empty: X0,Y0,X1,Y1 needs X0 <= X1 and Y0 <= Y1");
    Shape shape;
    if (box.width() > 0 && box.height() > 0) {
        shape.add_cell({low, {high.x, low.y}, high, {low.x, high.y}});
    } else {
        shape.add_cell({low, high});
    }
    return shape;
}

Shape rectangle(const Box& box) {
    return rectangle({box.low.x, box.low.y}, {box.high.x, box.high.y});
}

}  // namespace nimby
