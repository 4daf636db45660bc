#include "nimby/apps/python/native/bindings.hpp"
#include "nimby/lib/load/measuring.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/tables/point_source.hpp"
#include "nimby/nimby.hpp"

namespace nimby::python {
namespace {

RunSettings run_settings(double time_limit, int threads, std::uint64_t seed) {
    if (!(time_limit >= 0)) refuse("time_limit: it must not be negative");
    if (threads < 0) refuse("threads: it must not be negative");
    return {.time_limit = time_limit,
            .threads = threads,
            .seed = seed,
            .stop_request = InterruptWatch::stop_request()};
}

/// A result as JSON, and what a picture of it is made from.
using Answer = std::pair<std::string, reports::Scene>;

/// An argument that is left out is the plan's, if there is one. Also returns any warnings.
std::pair<Answer, Warnings> solve_site(const Known& known, const Problem& given, Question question,
                                       const std::string& objective, const std::string& mix,
                                       const std::string& method, const Settings& settings, bool exact,
                                       std::optional<std::int64_t> top, const std::optional<std::string>& apart,
                                       const RunSettings& run) {
    question.ask_for(objective, mix);
    if (top) question.top = static_cast<std::size_t>(std::max<std::int64_t>(*top, 0));
    if (apart) question.apart = in_context("apart", [&] { return Length::parse(*apart); });
    const Problem problem = apart ? with_facilities(given, std::nullopt, question.apart) : given;
    const SolveRequest request{Objective::maximin,
                               method,
                               settings,
                               exact,
                               run,
                               question.shortlist(problem),
                               question.goal(problem, known.registry.criteria)};
    return without_gil([&] {
        const Result result = solve(known.registry, problem, request);
        Warnings remarks = remarks_on_criteria(problem, request.goal->criteria());
        if (result.has_site())
            std::ranges::move(remarks_on_site(problem, result.objective, result.location),
                              std::back_inserter(remarks));
        return std::pair(Answer{to_json(result, problem).dump(), reports::scene_of(result, problem)}, remarks);
    });
}

Answer survey_land(const Problem& problem, double tolerance, const RunSettings& run) {
    return without_gil([&] {
        const Land land = find_land(problem, {tolerance, true, true, run});
        return Answer{to_json(land, problem).dump(), reports::scene_of(land, problem)};
    });
}

Answer solve_frontier(const Known& known, const Problem& problem, const std::string& method,
                      const Settings& settings, std::optional<std::int64_t> represent, const RunSettings& run) {
    FrontierRequest request{method, settings, run};
    if (represent) request.represent = static_cast<std::size_t>(std::max<std::int64_t>(*represent, 0));
    return without_gil([&] {
        const Frontier frontier = find_frontier(known.registry, problem, request);
        return Answer{to_json(frontier, problem).dump(), reports::scene_of(frontier, problem)};
    });
}

Answer solve_projection(const Known& known, const Problem& problem, Pair reference, Pair importance,
                        std::optional<Pair> scale, std::optional<double> rho, const std::string& method,
                        const Settings& settings, const RunSettings& run) {
    ProjectRequest request{{reference.first, reference.second},
                           Importance::of(importance.first, importance.second),
                           {},
                           rho,
                           method,
                           settings,
                           run};
    if (scale) request.scale = {scale->first, scale->second};
    return without_gil([&] {
        const ProjectResult result = project(known.registry, problem, request);
        return Answer{to_json(result, problem).dump(), reports::scene_of(result, problem)};
    });
}

std::string verify_claim(const Known& known, const Problem& problem, const std::string& result,
                         std::optional<double> tolerance, const RunSettings& run) {
    return without_gil([&] {
        return verify_result(problem, Json::parse(result), tolerance, RunControl(run), known.registry.vocabulary())
            .dump();
    });
}

Answer compare_methods(const Known& known, const Problem& problem, const std::string& objective,
                       const std::string& mix, const std::vector<std::string>& methods, const Settings& settings,
                       const RunSettings& run) {
    return without_gil([&] {
        CompareRequest request{.methods = methods, .settings = settings, .run = run};
        const auto present = [&](const auto& entrants) {
            return Answer{to_json(entrants, problem).dump(), reports::scene_of(entrants, problem)};
        };
        if (objective == "frontier" && mix.empty())
            return present(compare_frontiers(known.registry, problem, request));
        request.goal = goal_named(problem, known.registry.criteria, objective, mix);
        return present(compare(known.registry, problem, request));
    });
}

std::string audit_bound(const Known& known, const std::string& name, const std::string& decay, std::size_t trials,
                        const RunSettings& run) {
    return without_gil(
        [&] { return to_json(audit(known.registry, name, decay, {.trials = trials, .run = run}), name).dump(); });
}

/// The contents of a file of that name. `remarks` are the warnings that came with the problem, and `sources` the
/// files that it was read from.
py::bytes render(const Known& known, reports::Scene scene, const std::string& path, const std::string& summary,
                 const Warnings& remarks, const std::vector<std::string>& sources, const std::string& title) {
    const RunSettings run = run_settings(infinity, 0, 1);
    return without_gil([&] {
        scene.rate_marks();
        scene.title = !title.empty() ? title : reports::title_for(scene, "the points given");
        scene.summary = summary;
        scene.account.sources = sources;
        scene.account.remarks.insert(scene.account.remarks.begin(), remarks.begin(), remarks.end());
        return path.ends_with(".html") ? reports::report_of(std::move(scene), known.registry, run)
                                       : reports::export_scene(scene, path);
    });
}

/// `saved` is the text of a stored dialogue, or empty for a new one.
Dialogue open_dialogue(const Known& known, const Problem& problem, const Settings& settings,
                       const std::string& saved, const RunSettings& run) {
    return without_gil([&] {
        if (!saved.empty()) return SavedDialogue::read(Json::parse(saved)).resume(known.registry, problem, run);
        return Dialogue::begin(known.registry, problem, settings, run);
    });
}

void bind_dialogue(py::module_& module) {
    py::class_<Dialogue>(module, "Dialogue")
        .def(py::init(&open_dialogue), py::keep_alive<1, 2>())
        .def("prompt",
             [](const Dialogue& dialogue) {
                 const Prompt prompt = dialogue.prompt();
                 return py::make_tuple(name_of(prompt.step), dialogue.state().news, prompt.context,
                                       prompt.question, prompt.fallback, prompt.help);
             })
        .def("answer",
             [](Dialogue& dialogue, const std::string& text) {
                 // The copy keeps the dialogue whole for other threads, and unchanged after Ctrl-C.
                 Dialogue next = dialogue;
                 dialogue = without_gil([&] {
                     next.answer(text);
                     return std::move(next);
                 });
             })
        .def(
            "result",
            [](const Dialogue& dialogue) { return Answer{to_json(dialogue).dump(), reports::scene_of(dialogue)}; })
        .def("stored", [](const Dialogue& dialogue) {
            return SavedDialogue::of(dialogue, fingerprint(dialogue.regions().problem())).to_json().dump(true) +
                   '\n';
        });
}

}  // namespace

void bind_methods(py::module_& module) {
    py::class_<RunSettings>(module, "RunSettings").def(py::init(&run_settings));
    py::class_<reports::Scene>(module, "Scene").doc() = "What a picture of a result is made from.";
    module.def("solve", solve_site);
    module.def("land", survey_land);
    module.def("frontier", solve_frontier);
    module.def("project", solve_projection);
    module.def("verify", verify_claim);
    module.def("compare", compare_methods);
    module.def("audit", audit_bound);
    module.def("render", render);
    bind_dialogue(module);
}

}  // namespace nimby::python
