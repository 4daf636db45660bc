#pragma once

#include "nimby/algorithms/decision/dialogue.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby {

/// A dialogue about a classic problem is stored in the first format, and one among layers or rules in the second.
/// One that follows the thesis's phase 3, or that asks for α and β, has the third.
inline constexpr int dialogue_format = 1;
inline constexpr int layered_dialogue_format = 2;
inline constexpr int thesis_dialogue_format = 3;
/// For a problem with Measures.
inline constexpr int measured_dialogue_format = 4;

/// Answers written down beforehand, one to a line, each optionally after its question's name and a colon.
///
/// Above them a script may have lines `set KEY=VALUE`, and lines `define NAME X0,Y0,X1,Y1 [scale R1,Q2]` that name
/// the regions instead of phases 1 and 2. `#` starts a comment.
struct Script {
    struct Line {
        std::size_t number;
        std::string step;  ///< Empty if the line does not name its question.
        std::string answer;
    };

    Settings settings;
    std::vector<SearchRegion> regions;
    std::vector<Line> lines;

    /// Throws an InputError that names the line.
    static Script parse(std::string_view text);

    /// Gives the dialogue one line's answer. Throws an InputError that names the line if it does not fit.
    static void play(const Line& line, Dialogue& dialogue);
};

/// A dialogue as it is stored: its plan and its answers.
struct SavedDialogue {
    std::string instance;  ///< Its fingerprint.
    DialoguePlan plan;
    std::vector<std::string> answers;
    /// The lines of a script that have been played, so that the same command goes on after them.
    std::vector<std::string> scripted;
    int format = dialogue_format;
    bool asks_for_sides = false;  ///< Whether the first two answers are α and β.

    static SavedDialogue of(const Dialogue& dialogue, std::string fingerprint,
                            std::vector<std::string> scripted = {});
    static SavedDialogue read(const Json& json);
    [[nodiscard]] Json to_json() const;

    /// Throws an InputError if it was saved for another instance.
    [[nodiscard]] Dialogue resume(const Registry& registry, const Problem& on, const RunSettings& run = {}) const;
};

/// The result of `nimby decide --json`.
Json to_json(const Dialogue& dialogue);

/// The same, with the `utility` of the chosen site and of each projection.
Json to_json_with_utility(const Dialogue& dialogue, const std::function<double(const Outcome&)>& utility);

}  // namespace nimby
