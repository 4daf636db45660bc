#pragma once

#include <memory>

#include "nimby/algorithms/decision/prepared_regions.hpp"
#include "nimby/algorithms/decision/promethee.hpp"

namespace nimby {

/// The questions of Appendix D of the thesis. `alpha` and `beta` come first, if they are asked at all.
enum class Step : std::uint8_t {
    procedure,
    region,
    reference,
    importance,
    next,
    estimate,
    direction,
    count,
    pick,
    keep,
    choice,
    indifference,
    preference,
    weights,
    done,
    alpha,
    beta,
};

/// The word that a script may put in front of its answer.
std::string_view name_of(Step step);

/// Where a dialogue stands.
struct DialogueState {
    /// A site and the region that it was found in.
    struct Find {
        RatedSite site;
        std::size_t area = 0;
        bool is_proven = false;  ///< That no feasible site dominates it.
    };

    /// One solve of the ASP or of its relaxation.
    struct Projected {
        std::size_t area = 0;
        bool is_relaxed = false;
        Outcome reference;
        RatedSite site;
    };

    Step step = Step::procedure;
    bool is_exact = true;
    std::size_t area = 0;
    std::vector<bool> is_ruled_out;  ///< By region.
    Outcome reference;
    Importance importance;

    std::vector<Find> candidates;  ///< The sites that the decision maker keeps: the thesis's list LCLP.
    /// Sites that are efficient in their own regions, and not yet checked against the others: the list LCNV.
    std::vector<Find> leads;
    std::vector<RatedSite> seen;  ///< All feasible sites found, which phase 3 adds to the incumbents (LIFV).
    std::optional<Find> latest;   ///< The last site found, or the lead that is being checked.
    bool is_checking = false;

    /// The approximate procedure's solutions of the relaxation: the first, and the alternatives to it.
    RatedSite estimate;
    std::vector<RatedSite> alternatives;
    std::optional<Outcome> direction;

    Thresholds thresholds;
    std::vector<Flows> flows;  ///< By candidate, once they are ranked.
    std::optional<Find> decision;

    /// What the last answer led to, as sentences.
    std::vector<std::string> news;

    Settings sides;                      ///< `alpha` and `beta`, as far as they were asked for and given.
    std::vector<Projected> projections;  ///< All so far, in order.
    /// What `flows` were computed with. A new ranking that is only begun changes `thresholds` and not these.
    Thresholds ranking_thresholds;
    Importance ranking_importance;
    ModelWork work;
};

/// A question in plain words.
struct Prompt {
    Step step = Step::done;
    std::vector<std::string> context;  ///< Lines to show first: the choices, or what can be achieved.
    std::string question;
    std::string fallback;  ///< What an empty answer stands for.
    std::string help;
};

/// Phase 3 of Interactive Big Square Small Square (IBSSS), in which a decision maker chooses among the efficient
/// sites.
///
/// Formulation: for a reference point (L°, W°) and importances (a, b), the Achievement Scalarizing Program (ASP)
/// finds the site with the least max(a·(L° - L) / R, b·(W - W°) / Q), where R and Q scale the two criteria
/// (projection.hpp).
///
/// Steps:
///
/// 1. Phases 1 and 2 leave a few regions that hold every efficient site (prepared_regions.hpp).
/// 2. The decision maker names a region, a reference point and the importances, and is shown the ASP's solution
///    there.
/// 3. In the exact procedure, that site is projected onto the other regions. It becomes a candidate if none of
///    them dominates it. In the approximate one, the decision maker first explores solutions of the ASP's
///    relaxation, and a site is compared only with those seen so far.
/// 4. Steps 2 and 3 repeat. In the end the decision maker picks a candidate, or has PROMETHEE II rank them
///    (promethee.hpp).
///
/// Guarantee: a candidate with `is_proven` is efficient in the whole region.
///
/// Source: Nadirler (2004), section 4.2 and Appendix D.
///
/// The class is a state machine, with no input or output of its own. A terminal, a script, a simulated decision
/// maker and Python all drive it the same way: read `prompt`, and call `answer`.
class Dialogue {
public:
    /// Phase 3 alone, on regions that are ready.
    explicit Dialogue(std::shared_ptr<const PreparedRegions> regions);

    /// Phase 3 alone, on the regions of a plan that was stored or that a script defines.
    static Dialogue on_plan(const Registry& registry, const Problem& problem, DialoguePlan plan,
                            const RunSettings& run = {});

    /// Runs phases 1 and 2 and begins phase 3. With the option `ask` it begins with the questions for α and β
    /// instead, and their answers run the phases.
    static Dialogue begin(const Registry& registry, const Problem& problem, const Settings& settings = {},
                          const RunSettings& run = {});

    /// It has no areas until α is answered.
    [[nodiscard]] const PreparedRegions& regions() const { return *regions_by_state_.back(); }
    /// Another name for `regions`.
    [[nodiscard]] const PreparedRegions& landscape() const { return regions(); }
    /// Whether its first two answers are α and β.
    [[nodiscard]] bool asks_for_sides() const { return planning_ != nullptr; }
    [[nodiscard]] const DialogueState& state() const { return states_.back(); }
    [[nodiscard]] bool is_finished() const { return state().step == Step::done; }
    [[nodiscard]] Prompt prompt() const;

    /// Takes an answer, an empty one for the default, or `undo`. For one that does not fit, it throws an
    /// InputError that says why, and nothing changes.
    void answer(std::string_view text);

    /// The answers that lead to the present state, with defaults written out and without those that were undone.
    [[nodiscard]] const std::vector<std::string>& answers() const { return answers_; }

private:
    friend struct SavedDialogue;
    struct Planning {
        Registry registry;
        RunSettings run;
    };

    Dialogue() = default;
    /// With `known`, the phases are not run, and that plan stands for their outcome.
    void answer_side(const std::string& given, const DialoguePlan* known);
    void push(DialogueState state, std::shared_ptr<const PreparedRegions> regions, std::string answer);

    std::shared_ptr<const Planning> planning_;
    std::vector<std::shared_ptr<const PreparedRegions>> regions_by_state_;  ///< By state.
    std::vector<DialogueState> states_;
    std::vector<std::string> answers_;
};

/// "distance 39.87, cost 388.74".
std::string outcome_text(const Outcome& outcome);
/// The same, and where it is.
std::string site_text(const Instance& instance, const RatedSite& site);

/// The same for any pair, such as "maximin 39.87, minimax 61.5".
std::string outcome_text(const Outcome& outcome, const Axes& axes);
std::string site_text(const Instance& instance, const RatedSite& site, const Axes& axes);

}  // namespace nimby
