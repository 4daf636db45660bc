#include "nimby/apps/reports/account.hpp"

#include "nimby/apps/reports/wording.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

std::string pair_in_words(const Axes& axes) {
    return axes.are_classic() ? "the distance to the nearest town and the cost of serving all towns"
                              : axes.names[0] + " and " + axes.names[1];
}

/// A gap to two digits, and never rounded down to a stronger claim.
std::string gap_in_words(double gap) {
    constexpr double least_named = 1e-6;
    if (gap <= least_named) return "one part in a million";
    const double unit = std::pow(10, std::floor(std::log10(gap)) - 1);
    return percent_text(std::ceil(gap / unit * (1 - tolerances::one_distance)) * unit);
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
        return fmt::format("as far as possible from the nearest {}{}",
                           problem.has(Trait::layers) ? "thing to avoid" : "town",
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
    Account account{
        "Do the methods agree on this problem?",
        {all_agree(entrants) ? "The methods that ran agree with each other." : "The methods do not agree."}};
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
    const bool is_distance =
        goal.objective() == Objective::maximin && !is_weighted(problem) && !problem.gauge().wind();
    if (!is_distance && goal.objective() != Objective::minsum)
        account.value_title = is_dispersion(goal)                      ? "to the next site"
                              : goal.objective() == Objective::maximin ? "weighted distance"
                                                                       : goal.name();
    if (!result.has_site()) {
        account.proof = proof_without_site(result.status, result.clash, problem);
        return account;
    }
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
        if (std::isfinite(result.bound))
            account.proof.push_back(
                result.status == Status::within_tolerance
                    ? fmt::format("It is proven that {} is better by more than {}.", rival,
                                  gap_in_words(result.gap()))
                    : fmt::format(
                          "Its value is {}, and it is proven that {} is better than {}. That leaves a gap of {}.",
                          plain_number(result.value), rival, plain_number(result.bound),
                          gap_in_words(result.gap())));
    }
    if (result.shortlist.count > 1 && !stopped_early(result.status)) {
        account.proof.emplace_back(
            "The same holds for each later site, among those that keep apart from the sites before it.");
        if (result.alternatives.size() < result.shortlist.count)
            account.proof.emplace_back("No further site fits.");
    }
    if (result.is_in_outline)
        account.remarks.emplace_back(
            "The buffers were traced as polygons, which keep up to 0.13% more than their distance.");
    return account;
}

Account account_of(const Frontier& frontier, const Problem& problem) {
    Account account{fmt::format(
        "Which sites offer the best trade-off between {}?",
        frontier.is_nuisance ? "the nuisance and the cost of serving all towns" : pair_in_words(frontier.axes))};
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
            ? fmt::format("It is proven that for every allowed site, the curve has one that is as good in both "
                          "criteria to within {}.",
                          gap_in_words(frontier.gap))
            : "The sites on the curve obey the rules, but better ones may have been missed.");
    account.proof.emplace_back(
        "Which of them is best is a matter of preference. The knees and the balanced site are only suggestions.");
    return account;
}

Account account_of(const Land& land, const Problem& problem) {
    const char* unit = problem.instance().geography() == nullptr ? "" : " km²";
    Account account{"Where may the facility stand at all, and how much land does each rule take?"};
    if (land.status == Status::infeasible)
        account.proof.emplace_back("The rules leave no land.");
    else if (stopped_early(land.status))
        account.proof.push_back(early_end(land.status));
    else
        account.proof = {fmt::format("The rules leave {}{}, which is {} of the region.", plain_number(land.area),
                                     unit, percent_text(land.area / land.region_area)),
                         fmt::format("It is proven that the area is from {:.6g} to {:.6g}{}, and that every site "
                                     "in the land that is drawn obeys the rules.",
                                     land.bounds.low, land.bounds.high, unit)};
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
    const Point wish = problem.axes().values_of(result.aspiration.reference);
    Account account{fmt::format("In {}, which site comes closest to the wish for {} and {}?",
                                pair_in_words(problem.axes()), plain_number(wish.x), plain_number(wish.y))};
    if (!result.has_site())
        account.proof = proof_without_site(result.status, result.clash, problem);
    else if (result.method == "relaxed")
        account.proof = {"The site comes from a relaxation of the problem, and is not proven to be the closest."};
    else
        account.proof = {fmt::format("The search ended as: {}.", status_text(result.status))};
    return account;
}

Account account_of(const Dialogue& dialogue) {
    Account account{fmt::format("Weighing {}, which site does the decision maker prefer?",
                                pair_in_words(dialogue.regions().axes()))};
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
                  "It is proven that no allowed site beats the chosen one by more than {} in both criteria.",
                  gap_in_words(frontier.gap))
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
