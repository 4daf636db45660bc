// The steps of phase 3, as Appendix D of the thesis numbers them.
#include "nimby/algorithms/decision/turn.hpp"

#include <utility>

#include "nimby/algorithms/decision/answers.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby {
namespace {

using namespace answers;
using Find = DialogueState::Find;

constexpr int most_alternatives = 20;
/// A MIP's site may fall short of a tie by 1e-9, which `dominates` allows at this tolerance.
constexpr double model_tolerance = 1e-6;

/// Applies one answer to a state.
class Turn {
public:
    Turn(const PreparedRegions& regions, DialogueState& state) : regions_(&regions), state_(&state) {}

    void take(std::string_view text) {
        DialogueState& state = *state_;
        state.news.clear();
        switch (state.step) {
            case Step::procedure:
                state.is_exact = one_of(text, {"exact", "approximate"}) == "exact";
                if (!state.is_exact && !regions_->has_relaxation())
                    refuse(
                        "the approximate procedure needs the metric l1 or linf, at most {} points, and no layers, "
                        "rules or other criteria",
                        most_model_points);
                state.step = Step::region;
                break;
            case Step::region:
                state.area = area_named(text);
                state.step = Step::reference;
                break;
            case Step::reference:
                state.reference = wish_in(text);
                state.step = Step::importance;
                break;
            case Step::importance:
                state.importance = importance_in(text);
                search();
                break;
            case Step::next:
                go_on(text);
                break;
            case Step::estimate:
                act_on_estimate(one_of(text, {"accept", "perturb", "direction", "straight", "reference"}));
                break;
            case Step::direction:
                state.direction = two_numbers(text);
                state.step = Step::count;
                break;
            case Step::count:
                find_alternatives(static_cast<int>(position_in(text, most_alternatives)) + 1);
                break;
            case Step::pick:
                pick(text);
                break;
            case Step::keep:
                if (one_of(text, {"yes", "no"}) == "yes") add_candidate(state.latest.value());
                state.step = Step::next;
                break;
            case Step::choice:
                choose(text);
                break;
            case Step::indifference:
                state.thresholds = {two_numbers(text), {infinity, infinity}};
                state.thresholds.check();
                state.step = Step::preference;
                break;
            case Step::preference:
                state.thresholds.preference = two_numbers(text);
                state.thresholds.check();
                state.step = Step::weights;
                break;
            case Step::weights:
                rank(importance_in(text));
                break;
            case Step::alpha:
            case Step::beta:
                throw std::logic_error("the sides are asked for before phase 3");
            case Step::done:
                refuse("the dialogue is over; undo takes back the last answer");
        }
    }

private:
    void tell(std::string sentence) { state_->news.push_back(std::move(sentence)); }
    [[nodiscard]] std::string shown(const RatedSite& site) const {
        return site_text(regions_->instance(), site, regions_->axes());
    }
    [[nodiscard]] std::string name_of_area(std::size_t area) const {
        return printable(regions_->areas()[area].region.name);
    }

    [[nodiscard]] std::size_t area_named(std::string_view text) const {
        std::vector<std::string> names;
        for (const auto& area : regions_->areas()) names.push_back(area.region.name);
        const auto named = std::ranges::find(names, lowercase(text), lowercase);
        if (named == names.end() && !parse_number(text)) throw InputError(unknown_name("region", text, names));
        const std::size_t area = named == names.end() ? position_in(text, names.size())
                                                      : static_cast<std::size_t>(named - names.begin());
        if (state_->is_ruled_out[area])
            refuse("region {} is ruled out: a site that you have seen beats all of its sites", name_of_area(area));
        return area;
    }

    /// A wish for distance and cost may be given as a distance and a mean haul, as in "12km, haul 23km".
    Outcome wish_in(std::string_view text) {
        const MeanHaul haul(regions_->problem());
        if (!regions_->axes().are_classic() || !haul.exists()) {
            const auto [first, second] = two_numbers(text);
            return regions_->axes().outcome_of({first, second});
        }
        if (const auto lengths = distance_and_haul(text, regions_->instance().geography() != nullptr))
            return {lengths->x, haul.served() * lengths->y};
        const Outcome wish = two_numbers(text);
        // A cost so far below the least is more likely a haul.
        constexpr double doubtful_share = 0.1;
        if (wish.total > 0 && wish.total < doubtful_share * regions_->areas()[state_->area].ideal.total)
            tell(
                fmt::format("That cost is far below any that can be had. If you meant a mean haul, type undo, and "
                            "then: {}, haul {}",
                            wish.least, wish.total));
        return wish;
    }

    Importance importance_in(std::string_view text) {
        const auto [least, total] = two_numbers(text);
        const Importance importance = Importance::of(least, total);
        if (std::abs(least + total - 1) > tolerances::importance_sum)
            tell(fmt::format("The importance was normalised to sum to 1: {:.4g}, {:.4g}.", importance.least,
                             importance.total));
        return importance;
    }

    /// Dominance at the precision of the sites in this dialogue, which is lower where they come from a MIP.
    [[nodiscard]] bool dominates_here(const Outcome& a, const Outcome& b) const {
        return dominates(a, b) || (regions_->follows_thesis() && dominates(a, b, model_tolerance));
    }

    /// The ASP in a region, noted in the state's record.
    RatedSite project_in(std::size_t area, const Outcome& reference) {
        const RatedSite site = regions_->project(area, reference, state_->importance, &state_->work);
        state_->projections.push_back({area, false, reference, site});
        return site;
    }

    /// The relaxed ASP in the present region.
    RatedSite relax(const Outcome& reference) {
        const RatedSite site =
            regions_->relax(state_->area, reference, state_->importance, {}, 0, &state_->work).front();
        state_->projections.push_back({state_->area, true, reference, site});
        return site;
    }

    /// A known site that dominates this one. The thesis knows only its lists LIFV, LCLP and LCNV.
    [[nodiscard]] std::optional<RatedSite> known_dominator_of(const Outcome& outcome) const {
        std::vector<RatedSite> known;
        if (regions_->follows_thesis()) {
            for (const auto* list : {&state_->candidates, &state_->leads}) {
                for (const Find& find : *list) known.push_back(find.site);
            }
        } else {
            known = state_->seen;
        }
        known.insert(known.end(), regions_->plan().incumbents.begin(), regions_->plan().incumbents.end());
        const auto better =
            std::ranges::find_if(known, [&](const RatedSite& site) { return dominates_here(site, outcome); });
        return better == known.end() ? std::nullopt : std::optional(*better);
    }

    /// Records a feasible site, and drops the regions, leads and candidates that it dominates.
    void record_site(const RatedSite& site) {
        state_->seen.push_back(site);
        std::erase_if(state_->leads, [&](const Find& lead) { return dominates_here(site, lead.site); });
        if (std::erase_if(state_->candidates,
                          [&](const Find& other) { return dominates_here(site, other.site); }) > 0) {
            tell("It beats an earlier candidate, which is dropped.");
            state_->flows.clear();
        }
        for (std::size_t area = 0; area < state_->is_ruled_out.size(); ++area) {
            if (state_->is_ruled_out[area] || !dominates_here(site, regions_->areas()[area].ideal)) continue;
            state_->is_ruled_out[area] = true;
            tell(fmt::format("Region {} is ruled out: none of its sites can match this one.", name_of_area(area)));
        }
    }

    static bool is_among(const std::vector<Find>& finds, const Outcome& outcome) {
        return std::ranges::any_of(finds, [&](const Find& find) {
            return std::abs(find.site.least - outcome.least) <=
                       tolerances::same_outcome * std::abs(outcome.least) &&
                   std::abs(find.site.total - outcome.total) <= tolerances::same_outcome * std::abs(outcome.total);
        });
    }

    void add_candidate(const Find& find) {
        if (is_among(state_->candidates, find.site)) {
            tell("It is already among your candidates.");
            return;
        }
        state_->candidates.push_back(find);
        state_->flows.clear();
        tell(fmt::format("It is now candidate {}.", state_->candidates.size()));
    }

    void search() {
        DialogueState& state = *state_;
        if (std::exchange(state.is_checking, false)) {
            check_across_regions(state.latest.value());
        } else if (state.is_exact) {
            const RatedSite site = project_in(state.area, state.reference);
            tell(fmt::format("In region {}, the closest to your wish is {}.", name_of_area(state.area),
                             shown(site)));
            check_across_regions({site, state.area});
        } else {
            state.estimate = relax(state.reference);
            state.step = Step::estimate;
        }
    }

    /// Puts a site on the LCNV, unless it is dominated or known. `checked` is the site that led to it.
    void add_lead(const Find& lead, const Find& checked) {
        if (known_dominator_of(lead.site) || dominates_here(checked.site, lead.site) ||
            is_among(state_->leads, lead.site) || is_among(state_->candidates, lead.site) ||
            is_among({checked}, lead.site))
            return;
        record_site(lead.site);
        state_->leads.push_back(lead);
        tell(fmt::format("Region {} offers {}.", name_of_area(lead.area), shown(lead.site)));
    }

    /// The projections can miss a better site if an importance is zero, rho is large, or regions were named by
    /// hand. An even projection onto the whole frontier cannot.
    std::optional<RatedSite> dominator_on_frontier(const Find& find) {
        const Segments& frontier = regions_->frontier().segments;
        const RatedSite rival = project(frontier, {find.site, {}, scale_of(frontier), {}});
        // Two chords of one curve differ by up to the gap, which says nothing of their sites.
        const bool has_chords =
            !regions_->problem().measures().are_default() && regions_->frontier().status != Status::optimal;
        const auto better =
            dominates(rival, find.site) && (!has_chords || dominates(rival, find.site, regions_->frontier().gap))
                ? std::optional(known_dominator_of(find.site).value_or(rival))
                : known_dominator_of(find.site);
        for (std::size_t area = 0; better && area < state_->is_ruled_out.size(); ++area) {
            const auto holds = [&](const Box& box) { return box.contains(rival.location); };
            if (state_->leads.empty() && std::ranges::any_of(regions_->areas()[area].region.boxes, holds))
                add_lead({rival, area}, find);
        }
        return better;
    }

    /// The exact procedure: the site is projected onto every other region, and is efficient if no projection beats
    /// it. The thesis spares those MIPs for a site that its lists already dominate.
    void check_across_regions(Find find) {
        DialogueState& state = *state_;
        const bool by_lists = regions_->follows_thesis();
        record_site(find.site);
        const bool is_settled = by_lists && known_dominator_of(find.site);
        for (std::size_t area = 0; area < state.is_ruled_out.size() && !is_settled; ++area) {
            if (area != find.area && !state.is_ruled_out[area])
                add_lead({project_in(area, find.site), area}, find);
        }
        if (const auto better = by_lists ? known_dominator_of(find.site) : dominator_on_frontier(find)) {
            tell(fmt::format("It is beaten on both counts by {}, so it is not kept.", shown(*better)));
        } else {
            find.is_proven = by_lists ? regions_->projections_prove(state.importance)
                                      : regions_->frontier().status == Status::optimal;
            const char* unproven = by_lists ? "No site that these projections found beats it on both counts."
                                            : "No site anywhere beats it on both counts, to a gap of 0.1%.";
            tell(find.is_proven ? "No site anywhere beats it on both counts." : unproven);
            add_candidate(find);
        }
        state.latest = find;
        state.step = Step::next;
    }

    void go_on(std::string_view text) {
        DialogueState& state = *state_;
        const auto parts = words(text);
        const std::string choice = one_of(parts.at(0), {"reference", "region", "check", "procedure", "finish"});
        if (parts.size() > (choice == "check" ? 2U : 1U)) refuse("{} takes nothing after it", choice);
        if (choice == "check") {
            if (state.leads.empty()) refuse("there is no lead to check");
            const auto lead = state.leads.begin() + static_cast<std::ptrdiff_t>(position_in(
                                                        parts.size() > 1 ? parts[1] : "1", state.leads.size()));
            state.latest = *lead;
            state.area = lead->area;
            state.leads.erase(lead);
            state.is_checking = true;
            state.step = Step::importance;
        } else if (choice == "finish") {
            if (state.candidates.empty()) refuse("there is no candidate yet");
            if (state.candidates.size() == 1) state.decision = state.candidates.front();
            state.step = state.decision ? Step::done : Step::choice;
        } else if (choice == "procedure") {
            state.step = Step::procedure;
        } else {
            state.step = choice == "region" || state.is_ruled_out[state.area] ? Step::region : Step::reference;
        }
    }

    void act_on_estimate(const std::string& choice) {
        state_->direction.reset();
        if (choice == "accept" || choice == "straight")
            find_real_site(choice == "accept" ? state_->estimate : state_->reference);
        if (choice == "perturb") state_->step = Step::count;
        if (choice == "direction") state_->step = Step::direction;
        if (choice == "reference") state_->step = Step::reference;
    }

    /// Step 3.2: along a direction from the first estimate, or from 2P references that each give way in one
    /// criterion.
    void find_alternatives(int count) {
        DialogueState& state = *state_;
        state.alternatives.clear();
        if (state.direction) {
            // The ASPLP for p = 1, ..., P, from the basis that the first estimate left.
            const Outcome step = *state.direction;
            const auto along = [&](int p) {
                return Outcome{state.estimate.least + p * step.least, state.estimate.total + p * step.total};
            };
            state.alternatives =
                regions_->relax(state.area, along(1), state.importance, step, count - 1, &state.work);
            for (int p = 1; p <= count; ++p)
                state.projections.push_back({state.area, true, along(p), state.alternatives[p - 1]});
        } else {
            const Outcome& wish = state.reference;
            // The appendix divides by the reference. Where that is zero, the region's ideal stands in.
            const Outcome ideal = Aspiration{.scale = regions_->areas()[state.area].ideal}.usable_scale();
            const Outcome size{wish.least == 0 ? ideal.least : std::abs(wish.least),
                               wish.total == 0 ? ideal.total : std::abs(wish.total)};
            const double share = std::abs(wish.least - state.estimate.least) / size.least +
                                 std::abs(wish.total - state.estimate.total) / size.total;
            for (int i = 0; i < 2 * count; ++i) {
                const double part = share / (i % count + 1);
                const Outcome moved = i < count ? Outcome{wish.least - part * size.least, wish.total}
                                                : Outcome{wish.least, wish.total + part * size.total};
                state.alternatives.push_back(relax(moved));
            }
        }
        state.step = Step::pick;
    }

    void pick(std::string_view text) {
        if (parse_number(text)) {
            find_real_site(state_->alternatives[position_in(text, state_->alternatives.size())]);
        } else {
            state_->step = one_of(text, {"reference", "back"}) == "back" ? Step::estimate : Step::reference;
        }
    }

    /// Step 3.3: the site is compared only with those seen so far.
    void find_real_site(Outcome goal) {
        DialogueState& state = *state_;
        const RatedSite site = project_in(state.area, goal);
        tell(fmt::format("The closest real site in region {} is {}.", name_of_area(state.area), shown(site)));
        const auto better = known_dominator_of(site);
        if (better) tell(fmt::format("It is beaten on both counts by {}, so it is not kept.", shown(*better)));
        record_site(site);
        state.latest = {site, state.area};
        state.step = better ? Step::next : Step::keep;
    }

    void choose(std::string_view text) {
        if (parse_number(text)) {
            state_->decision = state_->candidates[position_in(text, state_->candidates.size())];
            state_->step = Step::done;
        } else {
            state_->step = one_of(text, {"rank", "more"}) == "rank" ? Step::indifference : Step::next;
        }
    }

    void rank(const Importance& importance) {
        std::vector<Outcome> outcomes;
        outcomes.reserve(state_->candidates.size());
        for (const Find& candidate : state_->candidates) outcomes.push_back(candidate.site);
        state_->ranking_thresholds = state_->thresholds;
        state_->ranking_importance = importance;
        state_->flows = promethee(outcomes, state_->thresholds, importance);
        state_->step = Step::choice;
    }

    const PreparedRegions* regions_;
    DialogueState* state_;
};

}  // namespace

void take_turn(const PreparedRegions& regions, DialogueState& state, std::string_view answer) {
    Turn(regions, state).take(answer);
    NIMBY_ASSERT(state.step != Step::done || state.decision.has_value());
    NIMBY_ASSERT(state.flows.empty() || state.flows.size() == state.candidates.size());
}

}  // namespace nimby
