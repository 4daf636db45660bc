#include "nimby/algorithms/bounds/bounds.hpp"

namespace nimby {

Bound sample_bound() {
    return {.name = "samples",
            .source = "Nadirler 2004, section 3.4.2",
            .summary = "The best of T sample sites.",
            .evaluate =
                [](const BoundQuery& query) {
                    const auto count = static_cast<std::size_t>(query.options.integer("samples"));
                    return best_sample(query.metric, query.points, query.patch, count, query.control).value;
                },
            .kind = Bound::Kind::lower,
            .options = {OptionSpec::integer("samples", "100", "T, the number of sample sites in a box", 1, 1e6)}};
}

}  // namespace nimby
