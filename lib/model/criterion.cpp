#include "nimby/lib/model/criterion.hpp"

namespace nimby {

DecayCurve::DecayCurve(Decay decay)
    : DecayCurve(standard_decays().at(decay.kind == Decay::Kind::power ? "power" : "exponential"), decay.rate) {}

DecayCurve::DecayCurve(DecayLaw law, double rate) : law_(std::move(law)), rate_(rate) {
    if (!(rate > 0 && rate < infinity)) refuse("the rate of a decay must be above zero, and is {}", rate);
    if (!law_.value) refuse("the decay {} has no function", in_quotes(law_.name));
}

std::string DecayCurve::text() const {
    return fmt::format("{}:{}", law_.name, rate_);
}

Interval Criterion::range_over(std::span<const double> least, std::span<const double> greatest,
                               const Query& query) const {
    if (range) return range(least, greatest, query);
    const double near = value(least, query);
    const double far = value(greatest, query);
    return std::isnan(near) || std::isnan(far) ? Interval{NAN, NAN}
                                               : Interval{std::min(near, far), std::max(near, far)};
}

const Catalog<Criterion>& standard_criteria() {
    static const Catalog<Criterion> criteria = [] {
        using enum Criterion::Form;
        using enum Criterion::Sense;
        Catalog<Criterion> all("criterion");
        all.add({.name = "maximin",
                 .summary = "L, the least weighted distance to what is avoided.",
                 .sense = maximise,
                 .form = least});
        all.add({.name = "minsum",
                 .summary = "W, the weighted sum of the distances to the served points (Weber).",
                 .is_service = true,
                 .form = sum});
        all.add({.name = "maxisum",
                 .summary = "The weighted sum of the distances to the served points.",
                 .sense = maximise,
                 .form = sum});
        all.add({.name = "minimax",
                 .summary = "The greatest weighted distance to a served point (Rawls).",
                 .is_service = true,
                 .form = greatest});
        all.add({.name = "nuisance",
                 .summary = "The weighted sum of a function that falls with the distance (Anti-Weber).",
                 .decays = true,
                 .form = sum});
        all.add({.name = "worst-nuisance",
                 .summary = "The greatest term of that sum (Anti-Rawls).",
                 .decays = true,
                 .form = greatest});
        return all;
    }();
    return criteria;
}

const Catalog<DecayLaw>& standard_decays() {
    static const Catalog<DecayLaw> decays = [] {
        Catalog<DecayLaw> all("decay");
        const auto add = [&](const char* name, const char* summary, Decay::Kind kind) {
            all.add({name, summary, [kind](double distance, double rate) { return Decay{kind, rate}(distance); },
                     true, Decay().rate, kind});
        };
        add("power", "d to the power of minus the rate.", Decay::Kind::power);
        add("exponential", "exp(-rate * d).", Decay::Kind::exponential);
        return all;
    }();
    return decays;
}

const Criterion& criterion_of(Objective objective) {
    return standard_criteria().at(name_of(objective));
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

std::string Goal::text() const {
    std::vector<std::string> parts;
    for (const auto& [criterion, weight] : shares) parts.push_back(fmt::format("{}={}", criterion.name, weight));
    return is_mix ? join(parts, ",") : name();
}

Objective Goal::objective() const {
    if (is_mix) return Objective::other_minimum;
    for (const Objective known : all_objectives) {
        if (name() == name_of(known)) return known;
    }
    return shares.front().criterion.sign() > 0 ? Objective::other_maximum : Objective::other_minimum;
}

std::vector<Criterion> Goal::criteria() const {
    std::vector<Criterion> all;
    for (const Share& share : shares) all.push_back(share.criterion);
    return all;
}

double Goal::weight_of(std::string_view name) const {
    const auto found =
        std::ranges::find_if(shares, [&](const Share& share) { return share.criterion.name == name; });
    return found == shares.end() ? 0 : found->weight;
}

bool Goal::mixes(std::string_view first, std::string_view second) const {
    return is_mix && std::ranges::all_of(shares, [&](const Share& share) {
               return share.criterion.name == first || share.criterion.name == second;
           });
}

}  // namespace nimby
