#include "nimby/algorithms/search/land.hpp"

#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/commands/commands.hpp"

namespace nimby::cli {
namespace {

std::string land_text(const Land& land, const Problem& problem) {
    const char* unit = problem.instance().geography() == nullptr ? "" : " km²";
    const auto with_share = [&](double area) {
        return fmt::format("{:.6g}{} ({})", area, unit, percent_text(area / land.region_area));
    };
    TextRows rows;
    if (!std::isnan(land.area))
        rows.push_back(
            {"Land", fmt::format("{} of the region's {:.6g}{}", with_share(land.area), land.region_area, unit)});
    std::string status =
        land.status == Status::infeasible ? "infeasible: no area is left" : status_text(land.status);
    if (land.status != Status::optimal && land.status != Status::infeasible)
        status += fmt::format("; the area is from {:.8g} to {:.8g}{}", land.bounds.low, land.bounds.high, unit);
    rows.push_back({"Status", status});
    add_run_rows(rows, "land", problem, land.seconds);
    TextRows rules{{"rule", "takes away", "of which by it alone"}};
    for (std::size_t k = 0; k < land.effects.size(); ++k) {
        const auto [alone, only] = land.effects[k];
        rules.push_back({describe(problem, problem.rules()[k]), with_share((alone.low + alone.high) / 2),
                         with_share((only.low + only.high) / 2)});
    }
    return aligned(rows) + (rules.size() > 1 ? '\n' + aligned(rules) : "");
}

ExitCode run_land(Invocation& call) {
    Publisher publisher(call);
    LandRequest request{call.number("--tolerance", LandRequest().tolerance), publisher.is_wanted(), true,
                        call.run_settings()};
    const LoadedProblem input = call.load({.forbidding = Forbidding::as_rules, .needs_metric = false});
    call.warn_of_measures();
    publisher.protect(input);
    request.run.time_limit = call.time_left();
    Land land = find_land(input.problem, request);
    land.seconds += input.setup_seconds;
    for (std::size_t k = 0; k < land.effects.size() && land.status == Status::infeasible; ++k) {
        const Problem alone = input.problem.with_only_rules(std::array{k});
        if (alone.rules()[0].kind == Rule::Kind::buffer &&
            land.effects[k].alone.low >= (1 - request.tolerance) * land.region_area)
            call.warn(all_forbidden_message(alone));
    }
    const std::string text = land_text(land, input.problem);
    call.answer(to_json(land, input.problem, input.read_seconds), text);
    if (publisher.is_wanted() && !stopped_early(land.status))
        publisher.publish(reports::scene_of(land, input.problem, text));
    return exit_code_of(land.status);
}

}  // namespace

Command land_command() {
    return {"land",
            "Find where the site may stand at all, and what each rule takes away",
            {"nimby land plan.toml --output land.geojson",
             "nimby land --region county.shp --setback homes.gpkg=500m --within roads.shp=2km"},
            Arguments{{"--tolerance", "T",
                       "How far apart the bounds on the area may be, relative to it (default: 0.001)"}} +
                publishing_arguments() + run_arguments() + input_arguments(),
            run_land};
}

}  // namespace nimby::cli
