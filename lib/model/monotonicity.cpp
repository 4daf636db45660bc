#include "nimby/lib/model/monotonicity.hpp"

#include <utility>

#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

void require_monotone(const Problem& problem, const Criterion& criterion) {
    constexpr std::size_t towns_tried = 6;
    constexpr double lengthening = 0.01;
    const Instance& instance = problem.instance();
    const Box& bounds = problem.region().bounds();
    const DecayCurve decay = problem.decay();
    bool rises = false;
    bool falls = false;
    for (const Point site : {bounds.centre(), bounds.low, bounds.high}) {
        std::vector<double> distances;
        std::vector<double> weights;
        for (std::size_t i = 0; i < instance.size(); ++i) {
            if (instance.service_weight(i) == 0) continue;
            distances.push_back(length_of_unit(problem) * distance(Metric::l2, site, instance.location(i)));
            weights.push_back(instance.service_weight(i));
        }
        if (distances.empty()) return;
        const auto [nearest, farthest] = std::ranges::minmax_element(distances);
        std::vector<double*> tried{&*nearest, &*farthest};
        for (std::size_t k = 0; k < towns_tried; ++k)
            tried.push_back(&distances[k * (distances.size() - 1) / (towns_tried - 1)]);
        const double value = criterion.value(distances, {weights, decay});
        for (double* changed : tried) {
            const double before = std::exchange(*changed, *changed + lengthening * *farthest);
            const double change = criterion.value(distances, {weights, decay}) - value;
            *changed = before;
            rises = rises || change > tolerances::same_outcome * std::abs(value);
            falls = falls || change < -tolerances::same_outcome * std::abs(value);
        }
    }
    if (rises && falls)
        refuse(
            "the criterion {} rises with some distances and falls with others, so it needs a range; without one "
            "its bounds would be wrong",
            in_quotes(criterion.name));
}

}  // namespace nimby
