#include "nimby/lib/model/exact_demand.hpp"

namespace nimby {

ExactDemand::ExactDemand(Instance instance) : instance_(std::move(instance)) {
    for (std::size_t i = 0; i < instance_.table().protection.size(); ++i) {
        if (instance_.weight(i) != 1) continue;
        greatest_protection_ = std::max(greatest_protection_, exact(instance_.typed(Field::protection, i)));
    }
}

ExactPoint ExactDemand::location(std::size_t i) const {
    return {exact(instance_.typed(Field::x, i)), exact(instance_.typed(Field::y, i))};
}

Rational ExactDemand::weight(std::size_t i) const {
    if (instance_.table().protection.empty()) return exact(instance_.typed(Field::weight, i));
    return greatest_protection_ / exact(instance_.typed(Field::protection, i));
}

Rational ExactDemand::service_weight(std::size_t i) const {
    return exact(instance_.typed(Field::service_weight, i));
}

void set_exact_optimum(Result& result, const BasicCandidate<Rational>& optimum) {
    result.location = rounded(optimum.location);
    result.value = result.bound = rounded(optimum.value);
    result.exact = {optimum.value.get_str(), {optimum.location.x.get_str(), optimum.location.y.get_str()}};
}

}  // namespace nimby
