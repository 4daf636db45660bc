#include <sstream>

#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/apps/studies/paper.hpp"
#include "nimby/lib/stored/result_json.hpp"

namespace nimby::cli {
namespace {

using studies::Check;

Json run_for_json(const Invocation& call, std::vector<std::string> words) {
    // A paper is data, perhaps someone else's, so it may compute but not write.
    for (const std::string& word : words) {
        const bool writes =
            word.starts_with("--out") || word.starts_with("--save") || word.starts_with("--report");
        if (writes || (&word == words.data() && (word == "reproduce" || word == "study" || word == "audit")))
            refuse("a paper's commands cannot use {}", in_quotes(word));
    }
    words.emplace_back("--json");
    std::istringstream in;
    std::ostringstream out;
    std::ostringstream err;
    if (run_command_line(call.registry, words, {in, out, err, false, call.console.stop_request}) != answered) {
        refuse("the command failed: {}", printable(trim(err.str())));
    }
    return Json::parse(out.str());
}

ExitCode run_reproduce(Invocation& call) {
    const studies::Reproduction found =
        studies::reproduce(call.text("PAPER"), [&](const auto& words) { return run_for_json(call, words); });
    const std::vector<Check>& checks = found.checks;
    for (const std::string& warning : found.warnings) call.warn(warning);
    TextRows rows{{"source", "what", "published", "computed", "verdict"}};
    Json::Array items;
    for (const Check& check : checks) {
        const std::string verdict(name_of(check.verdict));
        rows.push_back({check.source, check.what, readable(check.published), readable(check.computed),
                        check.reason.empty() || check.verdict == Check::Verdict::mismatch
                            ? verdict
                            : verdict + ": " + check.reason});
        items.push_back(Json::object({{"source", check.source},
                                      {"what", check.what},
                                      {"published", check.published},
                                      {"computed", check.computed},
                                      {"verdict", verdict}}));
        if (!check.reason.empty()) items.back().set("reason", check.reason);
    }
    const auto count = [&](Check::Verdict verdict) {
        return std::ranges::count(checks, verdict, &Check::verdict);
    };
    std::string text = aligned(rows) + '\n';
    for (const std::string& note : found.notes) text += printable(note) + '\n';
    const auto differing = count(Check::Verdict::differs);
    text += fmt::format("{} figures: {} match, {} are errata, {}{} do not match.\n", checks.size(),
                        count(Check::Verdict::match), count(Check::Verdict::erratum),
                        differing > 0 ? fmt::format("{} differ for a stated reason, ", differing) : "",
                        count(Check::Verdict::mismatch));
    call.answer(
        Json::object({{"format", result_format}, {"checks", items}, {"notes", Json::array_of(found.notes)}}),
        text);
    return count(Check::Verdict::mismatch) == 0 ? answered : check_failed;
}

}  // namespace

Command reproduce_command() {
    return {"reproduce",
            "Recompute the figures that a paper published",
            {"nimby reproduce nadirler2004", "nimby reproduce papers/mine --json"},
            {{"PAPER", "", "A built-in paper, or a folder with a published.toml", Argument::Use::required},
             json_argument()},
            run_reproduce};
}

}  // namespace nimby::cli
