// The course of a dialogue: its beginning, the questions for α and β, and taking back an answer.
#include "nimby/algorithms/decision/dialogue.hpp"

#include "nimby/algorithms/decision/answers.hpp"
#include "nimby/algorithms/decision/turn.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/number.hpp"

namespace nimby {
namespace {

/// The answer as the value of an option.
std::string side_in(std::string_view text) {
    const double side = answers::one_number(text);
    if (side <= 0) refuse("a side must be above zero");
    return fmt::format("{}", side);
}

/// What a phase left and eliminated. A plan that was read from a file has no counters, and says nothing.
std::vector<std::string> news_of_phase(const Counters& counters, int phase) {
    const auto squares = counters.find(fmt::format("phase{}_squares", phase));
    if (squares == counters.end()) return {};
    return {fmt::format("Phase {} eliminated {:.4g}% of the region, and left {}.", phase,
                        100 * counters.at(fmt::format("phase{}_area_eliminated", phase)),
                        counted(static_cast<std::size_t>(squares->second), "square"))};
}

}  // namespace

Dialogue::Dialogue(std::shared_ptr<const PreparedRegions> regions) : states_(1) {
    if (regions->areas().empty()) refuse("there is no region to search");
    states_[0].is_ruled_out.resize(regions->areas().size());
    regions_by_state_.push_back(std::move(regions));
}

Dialogue Dialogue::on_plan(const Registry& registry, const Problem& problem, DialoguePlan plan,
                           const RunSettings& run) {
    return Dialogue(std::make_shared<const PreparedRegions>(registry, problem, std::move(plan), run));
}

Dialogue Dialogue::begin(const Registry& registry, const Problem& problem, const Settings& settings,
                         const RunSettings& run) {
    if (!checked_dialogue_options(registry, settings).flag("ask"))
        return on_plan(registry, problem, plan_dialogue(registry, problem, settings, run), run);
    Dialogue dialogue;
    dialogue.regions_by_state_ = {
        std::make_shared<const PreparedRegions>(registry, problem, DialoguePlan{settings}, run)};
    dialogue.states_ = {{.step = Step::alpha}};
    dialogue.planning_ = std::make_shared<const Planning>(Planning{registry, run});
    return dialogue;
}

void Dialogue::answer(std::string_view text) {
    std::string given(trim(text));
    if (lowercase(given) == "undo") {
        if (answers_.empty()) refuse("there is nothing to undo");
        states_.pop_back();
        regions_by_state_.pop_back();
        answers_.pop_back();
        return;
    }
    if (given.empty() || lowercase(given) == "default") given = prompt().fallback;
    if (state().step == Step::alpha || state().step == Step::beta) {
        answer_side(given, nullptr);
        return;
    }
    DialogueState next = state();
    take_turn(regions(), next, given);
    push(std::move(next), regions_by_state_.back(), std::move(given));
}

void Dialogue::answer_side(const std::string& given, const DialoguePlan* known) {
    const bool is_alpha = state().step == Step::alpha;
    const bool divides = is_alpha || !std::string_view("no").starts_with(lowercase(given));
    DialogueState next = state();
    if (divides) next.sides[is_alpha ? "alpha" : "beta"] = side_in(given);

    const auto& [registry, run] = *planning_;
    std::shared_ptr<const PreparedRegions> regions = regions_by_state_.back();
    if (known != nullptr) {
        // The stored regions are those after β.
        if (!is_alpha)
            regions = std::make_shared<const PreparedRegions>(registry, regions->problem(), *known, run);
    } else if (divides || regions->areas().empty()) {
        Settings settings = regions->plan().settings;
        settings.erase("beta");
        for (const auto& [name, side] : next.sides) settings[name] = side;
        DialoguePlan plan = plan_dialogue(registry, regions->problem(), settings, run);
        plan.settings = regions->plan().settings;
        regions = std::make_shared<const PreparedRegions>(registry, regions->problem(), std::move(plan), run);
    }
    next.news = is_alpha ? news_of_phase(regions->plan().counters, 1) : std::vector<std::string>();
    if (divides) std::ranges::move(news_of_phase(regions->plan().counters, 2), std::back_inserter(next.news));
    next.step = is_alpha ? Step::beta : Step::procedure;
    next.is_ruled_out.assign(regions->areas().size(), false);
    push(std::move(next), std::move(regions), given);
}

void Dialogue::push(DialogueState state, std::shared_ptr<const PreparedRegions> regions, std::string answer) {
    states_.push_back(std::move(state));
    regions_by_state_.push_back(std::move(regions));
    answers_.push_back(std::move(answer));
    NIMBY_ASSERT(states_.size() == answers_.size() + 1 && regions_by_state_.size() == states_.size());
}

}  // namespace nimby
