#include "nimby/algorithms/planar/samples.hpp"
#include "nimby/algorithms/bounds/bounds.hpp"

namespace nimby {

Bound sample_bound() {
    return {
        .name = "samples",
        .source = "Nadirler 2004, section 3.4.2",
        .summary = "The best of T sample sites.",
        .evaluate =
            [](const BoundQuery& query) {
                return best_sample(query.metric, query.points, query.patch, query.options, query.control).value;
            },
        .kind = Bound::Kind::lower,
        .options = sample_options()};
}

}  // namespace nimby
