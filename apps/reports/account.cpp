#include "nimby/apps/reports/account.hpp"

#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/apps/reports/wording.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

std::string pair_in_words(const Axes& axes, const Problem& problem) {
    if (!axes.are_classic()) return axes.names[0] + " and " + axes.names[1];
    return fmt::format("the {}distance to the {} and the cost of serving all towns",
                       is_plain_distance(problem) ? "" : "weighted ", nearest_noun(problem));
}

std::string wish_in_words(const Outcome& wish, const Problem& problem) {
    const Axes axes = problem.axes();
    const MeanHaul haul(problem);
    if (!axes.are_classic() || !haul.exists())
        return fmt::format("{} = {} and {} = {}", axes.names[0], plain_number(axes.values_of(wish).x),
                           axes.names[1], plain_number(axes.values_of(wish).y));
    const bool is_length = is_plain_distance(problem) && !problem.measures_all_along();
    return fmt::format("{} and a mean haul of {}",
                       is_length && wish.least >= 0 ? "a distance of " + plain_length(problem, wish.least)
                                                    : "L = " + plain_number(wish.least),
                       haul.text(wish.total));
}

/// A gap to two digits, and never rounded down to a stronger claim.
std::string gap_in_words(double gap) {
    constexpr double least_named = 1e-6;
    if (gap <= least_named) return "one part in a million";
    const double unit = std::pow(10, std::floor(std::log10(gap)) - 1);
    return percent_text(std::ceil(gap / unit * (1 - tolerances::one_distance)) * unit);
}

/// The ends of a range, to two digits of its width. They are rounded outwards, so that it stays proven.
std::array<std::string, 2> ends_in_words(double low, double high) {
    if (!(high > low) || !std::isfinite(high - low)) return {readable(low), readable(high)};
    const double unit = std::pow(10, std::floor(std::log10(high - low)) - 1);
    return {readable(std::floor(low / unit) * unit), readable(std::ceil(high / unit) * unit)};
}

/// By what share of its own value a site could still be bettered. `Result::gap` is a share of the greater figure.
double room_to_improve(double value, double bound) {
    return bound == value ? 0 : std::abs(bound - value) / std::abs(value);
}

/// What the bound of an answer that is not optimal says about its rivals.
std::string bound_in_words(const Result& result, std::string_view rival) {
    if (const double room = room_to_improve(result.value, result.bound);
        result.status == Status::within_tolerance && room < 1)
        return fmt::format("It is proven that {} is better by more than {}.", rival, gap_in_words(room));
    const auto [low, high] =
        ends_in_words(std::min(result.value, result.bound), std::max(result.value, result.bound));
    return fmt::format("Its value is {}, and it is proven that {} is better than {}. That leaves a gap of {}.",
                       readable(result.value), rival, result.bound > result.value ? high : low,
                       gap_in_words(result.gap()));
}

std::string later_sites_in_words(const Result& result) {
    constexpr std::string_view among = "among those that keep apart from the sites before it";
    if (result.status == Status::optimal) return fmt::format("The same holds for each later site, {}.", among);
    double room = 0;
    for (const Alternative& site : result.alternatives)
        room = std::max(room, room_to_improve(site.value, site.bound));
    return std::isfinite(room)
               ? fmt::format("No later site can be bettered by more than {}, {}.", gap_in_words(room), among)
               : "The later sites are not proven to be the best that are left.";
}

/// What the shares of a frontier's gap are shares of, where that is not the site's own value.
std::string gap_units_in_words(const Frontier& frontier, const Problem& problem) {
    if (frontier.is_nuisance) return {};
    const std::vector<Criterion> pair = problem.pair();
    const Outcome units = gap_units(problem, frontier.bound);
    std::string words;
    for (const auto& [criterion, unit] : {std::pair(&pair[0], units.least), std::pair(&pair[1], units.total)}) {
        if (criterion->form == Criterion::Form::least)
            words += " For the distance, that is a share of the greatest distance that any site may have.";
        else if (unit > 0)
            words +=
                fmt::format(" For {}, that is a share of the site's own value or of {}, whichever is greater.",
                            criterion->name, plain_number(unit));
    }
    return words;
}

std::string early_end(Status status) {
    return fmt::format("The search did not finish: it {}{}.", status == Status::interrupted ? "was " : "",
                       status_text(status));
}

std::vector<std::string> proof_without_site(Status status, const std::vector<std::size_t>& clash,
                                            const Problem& problem) {
    if (status != Status::infeasible)
        return {early_end(status), "It had found no site by then, which does not prove that there is none."};
    return {fmt::format("It is proven that {}.", describe_clash(problem, clash))};
}

std::string aim_in_words(const Goal& goal, const Problem& problem) {
    if (is_dispersion(goal)) return "as far from each other as possible";
    if (goal.objective() == Objective::maximin)
        return fmt::format("as far as possible from the {}{}", nearest_noun(problem),
                           problem.gauge().wind() ? ", allowing for the wind"
                           : is_weighted(problem) ? ", with each distance weighted"
                                                  : "");
    if (goal.objective() == Objective::minsum) return "where serving all towns takes the least haulage";
    if (goal.objective() == Objective::minimax) return "where the longest weighted trip to a town is the shortest";
    if (goal.objective() == Objective::nuisance) return "where it causes the least nuisance to all towns together";
    return fmt::format("where {} is {}", goal.is_mix ? meaning_of(goal, problem) : "the criterion " + goal.name(),
                       goal.score_sign() > 0 ? "greatest" : "least");
}

template <class Answer>
Account comparison_account(const std::vector<BasicEntrant<Answer>>& entrants) {
    Account account{"Do the methods agree on this problem?"};
    const auto ran =
        std::ranges::count_if(entrants, [](const auto& entrant) { return entrant.result.has_value(); });
    const auto stopped = std::ranges::count_if(
        entrants, [](const auto& entrant) { return entrant.result && stopped_early(entrant.result->status); });
    account.verdict =
        !all_agree(entrants) ? "The methods do not agree, so do not rely on the sites below."
        : ran == 0           ? "No method could run, so there is nothing to compare."
        : ran == 1           ? "Only one method ran, so there is nothing to compare."
        : stopped > 0 ? fmt::format("None of the {} methods that ran contradicts another, but {} did not finish.",
                                    ran, stopped)
                      : fmt::format("The {} methods that ran agree with each other.", ran);
    account.proof = {account.verdict};
    for (const auto& [method, result, refusal, fault] : entrants) {
        account.proof.push_back(!result         ? fmt::format("{} was skipped: {}.", method, refusal)
                                : fault.empty() ? fmt::format("{}: {}.", method, status_text(result->status))
                                                : fmt::format("{} is wrong: {}.", method, fault));
    }
    return account;
}

}  // namespace

Account account_of(const Result& result, const Problem& problem) {
    const Goal goal = result.full_goal();
    const auto [count, apart] = problem.siting();
    Account account{fmt::format("Where can {} stand{}?",
                                count > 1 ? fmt::format("{} facilities", count) : "the facility",
                                problem.rules().empty() && problem.limits().empty()
                                    ? ' ' + aim_in_words(goal, problem)
                                    : ", within the rules, " + aim_in_words(goal, problem))};
    if (count > 1 && apart > 0)
        account.question += fmt::format(" Any two must be at least {} apart.", plain_length(problem, apart));
    if (result.shortlist.count > 1) {
        account.apart = result.shortlist.apart;
        account.question +=
            fmt::format(" Up to {} sites are listed, each the best that is at least {} from those before it.",
                        result.shortlist.count, plain_length(problem, account.apart));
    }
    account.criteria = goal.criteria();
    if (const Layer* layer = candidate_layer(problem);
        layer != nullptr && result.counters.contains("candidates") &&
        result.counters.at("candidates") < static_cast<double>(layer->size()))
        account.remarks.push_back(
            fmt::format("Only {} of the {} candidates are distinct, lie in the region and obey the rules.",
                        result.counters.at("candidates"), layer->size()));
    // The nearest town or the mean haul says the same in better words.
    const bool is_distance = goal.objective() == Objective::maximin && is_plain_distance(problem);
    if (!is_distance && goal.objective() != Objective::minsum)
        account.value_title = is_dispersion(goal)                      ? "to the next site"
                              : goal.objective() == Objective::maximin ? "weighted distance"
                                                                       : goal.name();
    if (!result.has_site()) {
        account.proof = proof_without_site(result.status, result.clash, problem);
        return account;
    }
    if (!account.value_title.empty()) account.value = result.value;
    const char* rival = count > 1 ? "no other choice of sites" : "no other allowed site";
    if (stopped_early(result.status)) account.proof.push_back(early_end(result.status));
    if (result.status != Status::optimal && result.status != Status::within_tolerance)
        account.caveat = stopped_early(result.status)
                             ? "The search was stopped early, so there may be a better answer."
                             : "This answer is not proven to be the best.";
    if (result.status == Status::optimal) {
        account.proof.push_back(fmt::format("The answer is optimal: it is proven that {} is better.", rival));
    } else {
        if (result.status != Status::within_tolerance)
            account.proof.emplace_back("The answer obeys the rules, but it is not proven to be the best.");
        if (std::isfinite(result.bound)) account.proof.push_back(bound_in_words(result, rival));
    }
    if (result.shortlist.count > 1 && !stopped_early(result.status)) {
        if (result.alternatives.size() > 1) account.proof.push_back(later_sites_in_words(result));
        if (result.alternatives.size() < result.shortlist.count)
            account.proof.emplace_back("No further site fits.");
    }
    if (result.is_in_outline)
        account.remarks.emplace_back(
            "The buffers were traced as polygons, which keep up to 0.13% more than their distance.");
    return account;
}

Account account_of(const Frontier& frontier, const Problem& problem) {
    Account account{fmt::format("Which sites offer the best trade-off between {}?",
                                frontier.is_nuisance ? "the nuisance and the cost of serving all towns"
                                                     : pair_in_words(frontier.axes, problem))};
    if (frontier.segments.empty()) {
        account.proof = proof_without_site(frontier.status, frontier.clash, problem);
        return account;
    }
    if (stopped_early(frontier.status)) {
        account.proof.push_back(early_end(frontier.status));
        account.caveat = "The search was stopped early, so there may be better sites.";
    }
    account.proof.push_back(
        frontier.status == Status::optimal
            ? "The curve is exact: it is proven that no allowed site beats any site on it in both criteria."
        : std::isfinite(frontier.gap)
            ? fmt::format("It is proven that for every allowed site, the curve has one that is at most {} worse "
                          "in either criterion.{}",
                          gap_in_words(frontier.gap), gap_units_in_words(frontier, problem))
            : "The sites on the curve obey the rules, but better ones may have been missed.");
    account.proof.emplace_back(
        "Which of them is best is a matter of preference. The knees and the balanced site are only suggestions.");
    return account;
}

Account account_of(const Land& land, const Problem& problem) {
    const char* unit = problem.instance().geography() == nullptr ? "" : " km²";
    const auto [least_area, greatest_area] = ends_in_words(land.bounds.low, land.bounds.high);
    Account account{"Where may the facility stand at all, and how much land does each rule take?"};
    if (land.status == Status::infeasible)
        account.proof.emplace_back("The rules leave no land.");
    else if (stopped_early(land.status))
        account.proof.push_back(early_end(land.status));
    else
        account.proof = {fmt::format("The rules leave {}{}, which is {} of the region.", plain_number(land.area),
                                     unit, percent_text(land.area / land.region_area)),
                         fmt::format("It is proven that the area is from {} to {}{}, and that every site "
                                     "in the land that is drawn obeys the rules.",
                                     least_area, greatest_area, unit)};
    for (std::size_t k = 0; k < land.effects.size(); ++k) {
        const auto [alone, only] = land.effects[k];
        account.proof.push_back(fmt::format(
            "The rule to be {} takes {} of the region. Lifting it would bring back {}{}.",
            describe(problem, problem.rules()[k]), percent_text((alone.low + alone.high) / 2 / land.region_area),
            plain_number((only.low + only.high) / 2), unit));
    }
    return account;
}

Account account_of(const ProjectResult& result, const Problem& problem) {
    Account account{fmt::format("Which site comes closest to the wish for {}?",
                                wish_in_words(result.aspiration.reference, problem))};
    if (!result.has_site())
        account.proof = proof_without_site(result.status, result.clash, problem);
    else if (result.method == "relaxed")
        account.proof = {"The site comes from a relaxation of the problem, and is not proven to be the closest."};
    else
        account.proof = {result.status == Status::optimal
                             ? "It is proven that no allowed site comes closer to the wish."
                         : result.status == Status::within_tolerance
                             ? "The site is the closest on a curve that is proven to a small gap."
                         : stopped_early(result.status) ? early_end(result.status)
                                                        : "The site is not proven to be the closest."};
    if (result.has_site() && stopped_early(result.status))
        account.caveat = "The search was stopped early, so there may be a closer site.";
    return account;
}

Account account_of(const Dialogue& dialogue) {
    Account account{fmt::format("Weighing {}, which site does the decision maker prefer?",
                                pair_in_words(dialogue.regions().axes(), dialogue.regions().problem()))};
    const auto& decision = dialogue.state().decision;
    account.answers = dialogue.answers();
    if (!decision) {
        account.caveat = "The dialogue is not finished, so no site has been chosen.";
        return account;
    }
    const Frontier& frontier = dialogue.regions().frontier();
    const RatedSite rival = project(frontier.segments, {decision->site, {}, scale_of(frontier.segments), {}});
    account.proof = {
        decision->is_proven ? "It is proven that no allowed site beats the chosen one in both criteria."
        : frontier.status == Status::within_tolerance && !dominates(rival, decision->site)
            ? fmt::format(
                  "It is proven that no allowed site beats the chosen one by more than {} in both criteria.{}",
                  gap_in_words(frontier.gap), gap_units_in_words(frontier, dialogue.regions().problem()))
        : dominates(rival, decision->site)
            ? "The curve has a site that beats the chosen one, and the dialogue did not come across it."
            : "No site that the dialogue found beats the chosen one in both criteria, but that is not proven for "
              "all sites.",
        "Among such sites the choice is a matter of preference."};
    return account;
}

Account account_of(const std::vector<Entrant>& entrants) {
    return comparison_account(entrants);
}

Account account_of(const std::vector<BasicEntrant<JudgedFrontier>>& entrants) {
    return comparison_account(entrants);
}

}  // namespace nimby::reports
