#include "nimby/algorithms/search/criteria.hpp"
#include "nimby/lib/support/error.hpp"

namespace nimby {
namespace {

using Distances = std::span<const double>;
using Query = Criterion::Query;

template <class Term>
double sum_of(Distances distances, const Query& query, const Term& term) {
    CompensatedSum sum;
    for (std::size_t j = 0; j < distances.size(); ++j) sum.add(query.weights[j] * term(distances[j]));
    return sum.value();
}

/// For a criterion that rises with every distance, or falls with every one, the two extremes give the range.
Criterion monotone(Criterion criterion) {
    criterion.range = [value = criterion.value](Distances least, Distances greatest, const Query& query) {
        const double near = value(least, query);
        const double far = value(greatest, query);
        return Interval{std::min(near, far), std::max(near, far)};
    };
    return criterion;
}

Criterion total(std::string name, std::string summary, Criterion::Sense sense) {
    return monotone(
        {.name = std::move(name),
         .summary = std::move(summary),
         .sense = sense,
         .value = [](Distances distances,
                     const Query& query) { return sum_of(distances, query, std::identity()); },
         .slopes = [](Distances /*distances*/, const Query& query,
                      std::span<double> slopes) { std::ranges::copy(query.weights, slopes.begin()); }});
}

Criterion maximin() {
    return monotone({.name = "maximin",
                     .summary = "The greatest L, the least weighted distance to what is avoided.",
                     .sense = Criterion::Sense::maximise,
                     .subject = Criterion::Subject::nearest,
                     .value = [](Distances distances, const Query& /*query*/) { return distances.front(); }});
}

Criterion minimax() {
    const auto worst = [](Distances distances, const Query& query) {
        std::size_t found = 0;
        for (std::size_t j = 1; j < distances.size(); ++j)
            found = query.weights[j] * distances[j] > query.weights[found] * distances[found] ? j : found;
        return found;
    };
    return monotone({.name = "minimax",
                     .summary = "The least greatest weighted distance to a served point.",
                     .value =
                         [worst](Distances distances, const Query& query) {
                             const std::size_t j = worst(distances, query);
                             return distances.empty() ? 0 : query.weights[j] * distances[j];
                         },
                     .slopes =
                         [worst](Distances distances, const Query& query, std::span<double> slopes) {
                             std::ranges::fill(slopes, 0);
                             if (const std::size_t j = worst(distances, query); !slopes.empty())
                                 slopes[j] = query.weights[j];
                         }});
}

Criterion nuisance() {
    return monotone(
        {.name = "nuisance",
         .summary = "The least weighted sum of a function that falls with the distance (Anti-Weber).",
         .options = decay_options(),
         .value = [](Distances distances,
                     const Query& query) { return sum_of(distances, query, decay_from(query.options.values())); },
         .slopes =
             [](Distances distances, const Query& query, std::span<double> slopes) {
                 const Decay decay = decay_from(query.options.values());
                 for (std::size_t j = 0; j < distances.size(); ++j) {
                     slopes[j] = -query.weights[j] * decay.rate * decay(distances[j]) /
                                 (decay.kind == Decay::Kind::power ? distances[j] : 1);
                 }
             }});
}

}  // namespace

Criterion criterion_of(Objective objective) {
    switch (objective) {
        case Objective::minsum:
            return total("minsum", "The least W, the weighted sum of the distances to the served points.",
                         Criterion::Sense::minimise);
        case Objective::maxisum:
            return total("maxisum", "The greatest weighted sum of the distances to the served points.",
                         Criterion::Sense::maximise);
        case Objective::minimax:
            return minimax();
        case Objective::nuisance:
            return nuisance();
        case Objective::maximin:
            break;
    }
    return maximin();
}

OptionSpecs decay_options() {
    return {OptionSpec::choice("decay", "power", "nuisance falls as d^-rate or as exp(-rate*d)",
                               {"power", "exponential"}),
            OptionSpec::positive("rate", "2", "see decay")};
}

void require_measurable_nuisance(double nuisance, const Instance& instance, Point site, const Decay& decay) {
    constexpr double least_nuisance = 1e-290;
    if (!(nuisance < least_nuisance)) return;
    double nearest = infinity;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) > 0)
            nearest = std::min(nearest, distance(instance.metric(), instance.location(i), site));
    }
    if (nearest == infinity) return;  // Nobody is affected, so the nuisance is truly zero.
    refuse(
        "with rate={}, the nuisance at a distance of {:.4g} from the nearest point is below {}, too small to tell "
        "sites apart; {}",
        decay.rate, nearest, least_nuisance,
        decay.kind == Decay::Kind::power
            ? std::string("choose a lower rate, or the objective maximin, which is its limit")
            : fmt::format("the rate is for each unit of distance, so try --set rate={:.1g}", 1 / nearest));
}

Decay decay_from(Settings settings) {
    std::erase_if(settings,
                  [](const auto& setting) { return setting.first != "decay" && setting.first != "rate"; });
    const Options options(decay_options(), settings);
    return {options.text("decay") == "power" ? Decay::Kind::power : Decay::Kind::exponential,
            options.number("rate")};
}

}  // namespace nimby
