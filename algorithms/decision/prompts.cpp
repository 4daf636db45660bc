// The words of the dialogue. They say "distance" for L, "cost" for W and any other criterion by its name, and
// assume no knowledge of the thesis.
#include "nimby/algorithms/decision/dialogue.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby {
namespace {

std::string figure(double value) {
    return std::abs(value) >= 1e6 && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value)
                                                            : fmt::format("{:.7g}", value + 0.0);
}

std::string pair_text(double first, double second) {
    return figure(first) + ", " + figure(second);
}

std::string noun_of(const Axes& axes, int axis) {
    if (axes.are_classic()) return axis == 0 ? "distance" : "cost";
    return printable(axes.names.at(static_cast<std::size_t>(axis)));
}

std::string range_text(const Outcome& ideal, const Outcome& nadir, const Axes& axes) {
    const Box range = bounding_box(std::array{axes.values_of(ideal), axes.values_of(nadir)});
    return fmt::format("{} {} to {}, {} {} to {}", noun_of(axes, 0), figure(range.low.x), figure(range.high.x),
                       noun_of(axes, 1), figure(range.low.y), figure(range.high.y));
}

class Wording {
public:
    Wording(const PreparedRegions& regions, const DialogueState& state)
        : regions_(&regions),
          state_(&state),
          area_(&regions.areas()[state.area]),
          axes_(regions.axes()),
          haul_(regions.problem()),
          balanced_(balanced_site(regions.frontier().segments)) {}

    [[nodiscard]] Prompt prompt() const {
        const DialogueState& state = *state_;
        const std::string importance = pair_text(state.importance.least, state.importance.total);
        const std::string weights_help =
            said("Two numbers that are not negative. 0.8, 0.2 says that {0} matters four times as much as {1}.");
        switch (state.step) {
            case Step::procedure:
                return procedure();
            case Step::region:
                return region();
            case Step::reference:
                return reference();
            case Step::importance:
                return {state.step,
                        state.is_checking
                            ? std::vector<std::string>{"To check the lead, each other region is searched for its "
                                                       "closest site, and that takes an importance too."}
                            : std::vector<std::string>(),
                        said("How important are {0} and {1}?"), importance, weights_help};
            case Step::next:
                return next();
            case Step::estimate:
                return {
                    state.step,
                    {"A quick estimate, which no real site may quite reach: " + outcome_text(state.estimate) + '.',
                     "  accept     find the real site closest to this estimate",
                     "  perturb    see estimates that give way a little on one count",
                     "  direction  see estimates along a direction that you choose",
                     "  straight   find the real site closest to your wish itself",
                     "  reference  wish for something else"},
                    "What next?",
                    "accept",
                    "Estimates come from a linear program, which takes seconds for thousands of points. Only a "
                    "real site can be kept."};
            case Step::direction:
                return {state.step,
                        {reach()},
                        said("By how much should {0} and {1} change at each step?"),
                        pair_text((area_->ideal.least - area_->nadir.least) / 5,
                                  (area_->nadir.total - area_->ideal.total) / 5),
                        "Two numbers, which may be negative. 3, 20 asks for 3 more distance at 20 more cost with "
                        "each step."};
            case Step::count:
                return {state.step,
                        {},
                        state.direction ? "How many steps?" : "How many estimates for each of the two counts?",
                        "2",
                        "A whole number from 1 to 20."};
            case Step::pick:
                return pick();
            case Step::keep:
                return {
                    state.step,
                    {},
                    "Keep it as a candidate? (yes or no)",
                    "yes",
                    "No site seen so far beats it, but it has not been compared with all of the other regions."};
            case Step::choice:
                return choice();
            case Step::indifference:
                return {state.step,
                        {spread()},
                        said("Up to what difference in {0}, and in {1}, do you not care?"),
                        pair_text(span().least / 20, span().total / 20),
                        "Two numbers that are not negative. A smaller advantage counts for nothing in the ranking "
                        "(PROMETHEE II)."};
            case Step::preference:
                return {
                    state.step,
                    {spread()},
                    said("From what difference in {0}, and in {1}, is one site clearly better?"),
                    pair_text(std::max(span().least, 2 * state.thresholds.indifference.least),
                              std::max(span().total, 2 * state.thresholds.indifference.total)),
                    "Two numbers, no less than your last two. An advantage between the two counts in proportion."};
            case Step::weights:
                return {state.step,
                        {},
                        said("How important are {0} and {1} in the ranking?"),
                        importance,
                        weights_help};
            case Step::alpha:
            case Step::beta:
            case Step::done:
                break;
        }
        const RatedSite& site = state.decision.value().site;
        Prompt last{Step::done, {"Your site: " + site_text(regions_->instance(), site, axes_) + '.'}, "", "", ""};
        const std::string sentence =
            plain_sentence(regions_->problem(), std::array{site.location},
                           axes_.are_classic() ? std::optional(site.total) : std::nullopt);
        if (!sentence.empty()) last.context.insert(last.context.begin(), sentence);
        return last;
    }

private:
    /// The sentence with the two criteria in place of {0} and {1}.
    [[nodiscard]] std::string said(std::string_view sentence) const {
        return fmt::format(fmt::runtime(sentence), noun_of(axes_, 0), noun_of(axes_, 1));
    }

    [[nodiscard]] std::string meaning_of(int axis) const {
        if (axes_.are_classic())
            return axis == 0 ? "Distance is the (weighted) distance to the nearest town: more is better."
                             : "Cost is the total weighted distance to all towns: less is better.";
        return fmt::format("{}: {} {} is better.", noun_of(axes_, axis),
                           printable(regions_->problem().pair().at(static_cast<std::size_t>(axis)).summary),
                           axes_.is_maximised(axis) ? "More" : "Less");
    }

    /// That of the efficient sites of the present region, or of its own best if it has none.
    [[nodiscard]] PreparedRegions::EfficientRange present_range() const {
        return regions_->efficient_range(state_->area)
            .value_or(PreparedRegions::EfficientRange{area_->ideal, area_->nadir});
    }

    /// A range of outcomes, with its costs as mean hauls too.
    [[nodiscard]] std::string offer_text(const PreparedRegions::EfficientRange& range) const {
        std::string text = range_text(range.ideal, range.nadir, axes_);
        if (!axes_.are_classic() || !haul_.exists()) return text;
        return fmt::format("{} (a mean haul of {} to {})", text, haul_.text(range.ideal.total),
                           haul_.text(range.nadir.total));
    }

    [[nodiscard]] std::string reach() const {
        return fmt::format("Region {} offers {}.", printable(area_->region.name), offer_text(present_range()));
    }

    [[nodiscard]] bool holds_balanced_site(const PreparedRegions::Area& area) const {
        return std::ranges::any_of(area.region.boxes,
                                   [&](const Box& box) { return box.contains(balanced_.location); });
    }

    [[nodiscard]] Outcome span() const {
        Box criteria;
        for (const auto& candidate : state_->candidates)
            criteria.include(Point{candidate.site.least, candidate.site.total});
        return {criteria.width(), criteria.height()};
    }

    [[nodiscard]] std::string spread() const {
        return fmt::format("Your candidates differ by up to {} in {} and {} in {}.", figure(span().least),
                           noun_of(axes_, 0), figure(span().total), noun_of(axes_, 1));
    }

    void list(std::vector<std::string>& lines, const std::string& title,
              const std::vector<DialogueState::Find>& finds, bool with_flows) const {
        if (!finds.empty()) lines.push_back(title);
        for (std::size_t k = 0; k < finds.size(); ++k) {
            lines.push_back(fmt::format(
                "  {}. {}{}{}", k + 1, site_text(regions_->instance(), finds[k].site, axes_),
                axes_.are_classic() && haul_.exists() ? " (a mean haul of " + haul_.text(finds[k].site.total) + ')'
                                                      : "",
                with_flows ? fmt::format("; net flow {:.4g}", std::round(state_->flows[k].net() * 1e9) / 1e9 + 0.0)
                           : ""));
        }
    }

    [[nodiscard]] Prompt procedure() const {
        const Segments& frontier = regions_->frontier().segments;
        Prompt prompt{
            Step::procedure,
            {meaning_of(0), meaning_of(1),
             "The sites worth considering have " + offer_text({ideal_of(frontier), nadir_of(frontier)}) + '.',
             regions_->follows_thesis()
                 ? "  exact        each site that you keep is compared with the best of every other region"
             : regions_->frontier().status == Status::optimal
                 ? "  exact        each site that you keep is proven not to be beaten on both counts"
                 : "  exact        each site that you keep is proven not to be beaten on both counts, to a small "
                   "gap"},
            regions_->has_relaxation() ? "Which procedure?"
                                       : "Only this procedure suits the problem. Press Enter to begin.",
            "exact",
            regions_->has_relaxation()
                ? "Both ask what you would like, and show the closest that can be had. If in doubt, take exact."
                : "It asks what you would like, and shows the closest that can be had."};
        if (regions_->has_relaxation())
            prompt.context.emplace_back(
                "  approximate  explore quick estimates first; sites are compared only with those seen so far");
        return prompt;
    }

    [[nodiscard]] Prompt region() const {
        Prompt prompt{Step::region,
                      {regions_->follows_thesis()
                           ? "Every efficient site lies in one of these regions. Each is shown with its own best "
                             "sites, some of which another region may beat:"
                           : "The good sites, which no other beats on both counts, lie in these regions:"},
                      "Which region do you want to search?",
                      "",
                      "Its name. You can search the others afterwards."};
        std::vector<std::string> dominated;
        for (std::size_t k = 0; k < regions_->areas().size(); ++k) {
            const PreparedRegions::Area& area = regions_->areas()[k];
            if (state_->is_ruled_out[k]) continue;
            Box extent;
            for (const Box& box : area.region.boxes) extent.include(box);
            const Point middle = regions_->instance().as_given(extent.centre());
            const auto& range = regions_->efficient_range(k);
            if (!range) {
                dominated.push_back(area.region.name);
                continue;
            }
            prompt.context.push_back(fmt::format("  {:<5}{}, around ({})", printable(area.region.name),
                                                 offer_text(*range), pair_text(middle.x, middle.y)));
            if (prompt.fallback.empty() || holds_balanced_site(area)) prompt.fallback = area.region.name;
        }
        if (dominated.empty()) return prompt;
        prompt.context.push_back(
            "These can be searched too, but each of their sites is beaten by one elsewhere: " +
            printable(join(dominated)) + '.');
        if (prompt.fallback.empty()) prompt.fallback = dominated.front();
        return prompt;
    }

    [[nodiscard]] Prompt reference() const {
        // An efficient site would be its own answer whatever the importance. The ideal cannot be had, so the
        // importance decides how the shortfall is shared.
        const Point wish = axes_.values_of(present_range().ideal);
        std::vector<std::string> context{reach()};
        if (axes_.are_classic() && haul_.exists())
            context.push_back(
                fmt::format("In place of the cost you can give a mean haul, as in: {:.3g}, haul {:.3g}", wish.x,
                            wish.y / haul_.served()));
        return {Step::reference, std::move(context), said("What {0} and {1} would you like?"),
                pair_text(wish.x, wish.y),
                "Two numbers. They need not be achievable: you get the closest that is, or better. The default "
                "asks for the best of both, and your next answer says which matters more."};
    }

    /// The lead that is closest to the last wish. The thesis takes them in the order of its list.
    [[nodiscard]] std::ptrdiff_t closest_lead() const {
        if (regions_->follows_thesis()) return 0;
        const Aspiration wish{state_->reference, state_->importance, scale_of(regions_->frontier().segments)};
        return std::ranges::min_element(state_->leads, {},
                                        [&](const auto& lead) { return wish.deviation(lead.site); }) -
               state_->leads.begin();
    }

    [[nodiscard]] Prompt next() const {
        Prompt prompt{
            Step::next,
            {},
            "What next?",
            "region",
            "A lead is the best in its own region; checking it tells whether any site anywhere beats it."};
        list(prompt.context, "Your candidates:", state_->candidates, false);
        list(prompt.context, "Leads:", state_->leads, false);
        prompt.context.insert(prompt.context.end(),
                              {"  reference  wish for something else in this region",
                               "  region     search another region", "  procedure  change the procedure"});
        if (!state_->leads.empty()) {
            prompt.context.emplace_back("  check N    check lead N, and keep it if nothing beats it");
            prompt.fallback = fmt::format("check {}", closest_lead() + 1);
        }
        if (!state_->candidates.empty()) {
            prompt.context.emplace_back("  finish     decide among your candidates");
            prompt.fallback = "finish";
        }
        return prompt;
    }

    [[nodiscard]] Prompt pick() const {
        Prompt prompt{Step::pick,
                      {"Estimates:"},
                      "Which one do you like best? (its number, back, or reference)",
                      "1",
                      "You get the real site closest to it. back returns to the first estimate, and reference to "
                      "your wish."};
        for (std::size_t k = 0; k < state_->alternatives.size(); ++k)
            prompt.context.push_back(fmt::format("  {}. {}", k + 1, outcome_text(state_->alternatives[k])));
        return prompt;
    }

    [[nodiscard]] Prompt choice() const {
        const auto& flows = state_->flows;
        Prompt prompt{Step::choice,
                      {},
                      "Which is your site? (its number, rank, or more)",
                      flows.empty()
                          ? "rank"
                          : std::to_string(std::ranges::max_element(flows, {}, &Flows::net) - flows.begin() + 1),
                      "rank orders them by your priorities, if you cannot decide: the greatest net flow is best. "
                      "more goes back to searching."};
        list(prompt.context, "Your candidates:", state_->candidates, !flows.empty());
        return prompt;
    }

    const PreparedRegions* regions_;
    const DialogueState* state_;
    const PreparedRegions::Area* area_;
    Axes axes_;
    MeanHaul haul_;
    RatedSite balanced_;
};

Prompt side_prompt(const PreparedRegions& regions, const DialogueState& state) {
    const Options& options = regions.options();
    const double side = regions.instance().region().bounds().longer_side();
    if (state.step == Step::alpha) {
        return {
            Step::alpha,
            {fmt::format(
                "Phase 1 divides the region, of side {}, into squares, and drops those that hold no good site.",
                figure(side))},
            "At what side should it stop dividing (alpha)?",
            options.has("alpha") ? options.text("alpha") : fmt::format("{}", side > 0 ? side / 8 : 1),
            "A length above zero. Smaller squares leave less to search, and take longer to find."};
    }
    return {Step::beta,
            {},
            "Should phase 2 divide these squares further? (a side beta, or no)",
            options.has("beta") ? options.text("beta") : "no",
            fmt::format("Their side is at most {}. Half of that divides each of them once more.",
                        state.sides.at("alpha"))};
}

}  // namespace

std::string_view name_of(Step step) {
    constexpr std::array names{"procedure",  "region",  "reference", "importance", "next",   "estimate",
                               "direction",  "count",   "pick",      "keep",       "choice", "indifference",
                               "preference", "weights", "done",      "alpha",      "beta"};
    return names.at(static_cast<std::size_t>(step));
}

std::string outcome_text(const Outcome& outcome) {
    return outcome_text(outcome, {});
}

std::string site_text(const Instance& instance, const RatedSite& site) {
    return site_text(instance, site, {});
}

std::string outcome_text(const Outcome& outcome, const Axes& axes) {
    const Point values = axes.values_of(outcome);
    return fmt::format("{} {}, {} {}", noun_of(axes, 0), figure(values.x), noun_of(axes, 1), figure(values.y));
}

std::string site_text(const Instance& instance, const RatedSite& site, const Axes& axes) {
    const Point place = instance.as_given(site.location);
    const int digits = instance.region().local_origin() == Point{} ? 7 : 11;
    return fmt::format("({:.{}g}, {:.{}g}) with {}", place.x + 0.0, digits, place.y + 0.0, digits,
                       outcome_text(site, axes));
}

Prompt Dialogue::prompt() const {
    if (state().step == Step::alpha || state().step == Step::beta) return side_prompt(regions(), state());
    return Wording(regions(), state()).prompt();
}

}  // namespace nimby
