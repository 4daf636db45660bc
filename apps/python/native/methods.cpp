#include "nimby/apps/python/native/bindings.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/nimby.hpp"

namespace nimby::python {
namespace {

/// A registry that never changes, so that one thread may register a bound while another solves.
struct Known {
    Registry registry = default_registry();
};

/// Arguments: the box's corners, the points as x, y, weight and service weight, and the metric's name.
double call_bound(const py::function& function, const BoundQuery& query) {
    static_assert(sizeof(DemandPoint) == 4 * sizeof(double));
    const py::gil_scoped_acquire acquired;
    const py::bytes points(reinterpret_cast<const char*>(query.points.data()), query.points.size_bytes());
    return function(pair_of(query.box.low), pair_of(query.box.high), points, name_of(query.metric)).cast<double>();
}

using BoundSpec = std::tuple<std::string, std::string, py::function, std::vector<std::string>>;

std::shared_ptr<Known> known_with(const std::vector<BoundSpec>& bounds) {
    auto known = std::make_shared<Known>();
    for (const auto& [name, summary, function, metrics] : bounds) {
        // Shared, because copying a Python object would need the GIL.
        Bound bound{name, "Python", summary,
                    [shared = std::make_shared<py::function>(function)](const BoundQuery& query) {
                        return call_bound(*shared, query);
                    }};
        bound.metrics.clear();
        for (const std::string& metric : metrics) bound.metrics.push_back(metric_named(metric));
        known->registry.bounds.add(std::move(bound));
    }
    return known;
}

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

Answer solve_site(const Known& known, const Instance& instance, const std::string& objective,
                  const std::string& method, const Settings& settings, bool exact, const RunSettings& run) {
    return without_gil([&] {
        const Result result =
            solve(known.registry, instance, {objective_named(objective), method, settings, exact, run});
        // The mark is rated when a picture is asked for, since that takes a pass over the points.
        Answer answer{to_json(result, instance).dump(), {instance}};
        answer.second.marks.push_back({"site", result.method, {{NAN, NAN}, result.location}});
        for (const Box& box : result.near_optimal) answer.second.boxes.push_back({"near-optimal", box});
        return answer;
    });
}

Answer solve_frontier(const Known& known, const Instance& instance, const std::string& method,
                      const Settings& settings, const RunSettings& run) {
    return without_gil([&] {
        const Frontier frontier = find_frontier(known.registry, instance, {method, settings, run});
        Answer answer{to_json(frontier, instance).dump(), {instance}};
        answer.second.show(frontier);
        answer.second.marks.push_back({"site", "balanced site", balanced_site(frontier.segments)});
        return answer;
    });
}

Answer solve_projection(const Known& known, const Instance& instance, Pair reference, Pair importance,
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
        const ProjectResult result = project(known.registry, instance, request);
        Answer answer{to_json(result, instance).dump(), {instance}};
        answer.second.mark("site", result.method, result.site.location);
        return answer;
    });
}

std::string verify_claim(const Instance& instance, Pair location, double value, double tolerance,
                         const RunSettings& run) {
    return without_gil([&] {
        return verify_as_given(instance, {{location.first, location.second}, value}, tolerance, RunControl(run))
            .dump();
    });
}

Answer compare_methods(const Known& known, const Instance& instance, const std::string& objective,
                       const std::vector<std::string>& methods, const Settings& settings, const RunSettings& run) {
    return without_gil([&] {
        CompareRequest request{.methods = methods, .settings = settings, .run = run};
        Answer answer{"", {instance}};
        const auto present = [&](const auto& entrants) {
            answer.first = to_json(entrants, instance).dump();
            answer.second.mark_each(entrants);
        };
        if (objective == "frontier") {
            present(compare_frontiers(known.registry, instance, request));
        } else {
            request.objective = objective_named(objective);
            present(compare(known.registry, instance, request));
        }
        return answer;
    });
}

std::string audit_bound(const Known& known, const std::string& name, std::size_t trials, const RunSettings& run) {
    return without_gil([&] {
        return to_json(audit(known.registry.bounds.at(name), {.trials = trials, .run = run}), name).dump();
    });
}

std::string render(const Known& known, reports::Scene scene, const std::string& path, const std::string& summary) {
    const RunSettings run = run_settings(infinity, 0, 1);
    return without_gil([&] {
        for (const auto& mark : std::exchange(scene.marks, {}))
            scene.mark(mark.role, mark.name, mark.site.location);
        scene.title = "A site for the points given";
        scene.summary = summary;
        if (!path.ends_with(".html")) return reports::export_scene(scene, path);
        scene.add_frontier(known.registry, run);
        return reports::to_html(scene);
    });
}

/// `saved` is the text of a stored dialogue, or empty for a new one.
Dialogue open_dialogue(const Known& known, const Instance& instance, const Settings& settings,
                       const std::string& saved, const RunSettings& run) {
    return without_gil([&] {
        if (!saved.empty()) return SavedDialogue::read(Json::parse(saved)).resume(known.registry, instance, run);
        return Dialogue(std::make_shared<const Landscape>(
            known.registry, instance, plan_dialogue(known.registry, instance, settings, run), run));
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
            return SavedDialogue::of(dialogue, fingerprint(dialogue.landscape().instance())).to_json().dump(true) +
                   '\n';
        });
}

}  // namespace

void bind_methods(py::module_& module) {
    py::class_<Known, std::shared_ptr<Known>>(module, "Registry").def(py::init(&known_with));
    py::class_<RunSettings>(module, "RunSettings").def(py::init(&run_settings));
    py::class_<reports::Scene>(module, "Scene").doc() = "What a picture of a result is made from.";
    module.def("solve", solve_site);
    module.def("frontier", solve_frontier);
    module.def("project", solve_projection);
    module.def("verify", verify_claim);
    module.def("compare", compare_methods);
    module.def("audit", audit_bound);
    module.def("render", render);
    bind_dialogue(module);
}

}  // namespace nimby::python
