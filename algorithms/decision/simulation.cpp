#include "nimby/algorithms/decision/simulation.hpp"

#include <utility>

namespace nimby {
namespace {

constexpr int coarse_tries = 5;
constexpr int all_tries = coarse_tries + 2 * 6;

/// Convex up to the middle of the range, and concave from there.
double s_curve(double gain, double range) {
    gain = std::clamp(gain, 0.0, range);
    return gain <= range / 2 ? gain * gain : range * range / 2 - (range - gain) * (range - gain);
}

template <class Items, class OutcomeOf>
std::string favourite(const Items& items, const Utility& utility, const OutcomeOf& outcome_of) {
    return std::to_string(
        std::ranges::max_element(items, {}, [&](const auto& item) { return utility(outcome_of(item)); }) -
        items.begin() + 1);
}

}  // namespace

void require_utility(std::string_view name) {
    if (name != "quadratic" && name != "monotone")
        throw InputError(unknown_name("utility", name, {"quadratic", "monotone"}));
}

Utility utility_named(std::string_view name, const Segments& frontier) {
    require_utility(name);
    const Outcome ideal = ideal_of(frontier);
    const Outcome nadir = nadir_of(frontier);
    if (name == "quadratic") {
        return [=](const Outcome& z) {
            return -0.5 * (std::pow(ideal.least - z.least, 2) + std::pow(ideal.total - z.total, 2));
        };
    }
    return [=](const Outcome& z) {
        return 0.5 * (s_curve(z.least - nadir.least, ideal.least - nadir.least) +
                      s_curve(nadir.total - z.total, nadir.total - ideal.total));
    };
}

double SimulatedDecisionMaker::share_to_try() const {
    if (tries_ < coarse_tries) return tries_ / (coarse_tries - 1.0);
    const int refinement = tries_ - coarse_tries;
    return std::clamp(best_share_ + std::ldexp(refinement % 2 == 0 ? 0.125 : -0.125, -(refinement / 2)), 0.0, 1.0);
}

std::string SimulatedDecisionMaker::after_a_search(const Dialogue& dialogue) {
    const DialogueState& state = dialogue.state();
    if (std::exchange(awaits_outcome_, false)) {
        if (const double liking = utility_(state.latest.value().site); liking > best_utility_) {
            best_share_ = share_to_try();
            best_utility_ = liking;
        }
        ++tries_;
    }
    if (area_ < state.is_ruled_out.size() && tries_ < all_tries && !state.is_ruled_out[area_]) return "reference";
    for (++area_; area_ < state.is_ruled_out.size() && state.is_ruled_out[area_];) ++area_;
    tries_ = 0;
    best_utility_ = -infinity;
    if (area_ < state.is_ruled_out.size()) return "region";
    if (!state.candidates.empty()) return "finish";
    if (state.leads.empty()) refuse("the simulated decision maker found no candidate in these regions");
    return "check 1";
}

std::string SimulatedDecisionMaker::answer(const Dialogue& dialogue) {
    const DialogueState& state = dialogue.state();
    switch (state.step) {
        case Step::procedure:
            return is_exact_ ? "exact" : "approximate";
        case Step::region:
            while (area_ + 1 < state.is_ruled_out.size() && state.is_ruled_out[area_]) ++area_;
            return dialogue.regions().areas().at(area_).region.name;
        case Step::reference: {
            const PreparedRegions::Area& area = dialogue.regions().areas()[state.area];
            const Point wish = between<double>({area.nadir.least, area.ideal.total},
                                               {area.ideal.least, area.nadir.total}, share_to_try());
            awaits_outcome_ = true;
            const Point values = dialogue.regions().axes().values_of({wish.x, wish.y});
            return fmt::format("{}, {}", values.x, values.y);
        }
        case Step::estimate:
            // The estimates are optimistic, so only the first round follows them.
            return tries_ > 0 && tries_ < coarse_tries - 1 ? "perturb" : "straight";
        case Step::pick:
            return favourite(state.alternatives, utility_, [](const RatedSite& site) { return site; });
        case Step::next:
            return after_a_search(dialogue);
        case Step::choice:
            return favourite(state.candidates, utility_,
                             [](const DialogueState::Find& find) { return find.site; });
        default:
            return dialogue.prompt().fallback;
    }
}

}  // namespace nimby
