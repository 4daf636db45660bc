#include "nimby/apps/reports/scene.hpp"

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_events = 12'000;
constexpr double seconds_for_a_curve = 20;

auto writer_for(const std::filesystem::path& path) {
    const std::string ending = lowercase(path.extension().string());
    if (ending == ".geojson" || ending == ".json") return &to_geojson;
    if (ending == ".svg") return &to_svg;
    if (ending != ".csv") refuse("{}: the name must end in .csv, .geojson or .svg", printable(path.string()));
    return &to_csv;
}

}  // namespace

void Trace::record(const BoxEvent& event) {
    if (event.depth <= deepest) events.push_back(event);
    while (events.size() > most_events) {
        --deepest;
        std::erase_if(events, [&](const BoxEvent& kept) { return kept.depth > deepest; });
    }
}

void Scene::mark(std::string role, std::string name, Point site) {
    marks.push_back({std::move(role),
                     std::move(name),
                     {{least_distance(instance, site), total_distance(instance, site)}, site}});
}

void Scene::mark_each(const std::vector<Entrant>& entrants) {
    for (const auto& entrant : entrants) {
        if (entrant.result) mark(marks.empty() ? "site" : "method", entrant.method, entrant.result->location);
    }
}

void Scene::mark_each(const std::vector<BasicEntrant<JudgedFrontier>>& entrants) {
    for (const auto& entrant : entrants) {
        if (entrant.result)
            mark(marks.empty() ? "site" : "method", entrant.method,
                 balanced_site(entrant.result->segments).location);
    }
}

void Scene::add_frontier(const Registry& registry, RunSettings run) {
    if (frontier) return;
    run.time_limit = std::min(run.time_limit, seconds_for_a_curve);
    if (Frontier found = find_frontier(registry, instance, {.run = run}); !stopped_early(found.status)) {
        frontier = std::move(found);
    } else {
        summary +=
            "\nThe trade-off curve is left out, because it was not ready in time; nimby frontier --report waits "
            "for it.\n";
    }
}

void Scene::show(const Frontier& found) {
    frontier = found;
    for (const KeptSquare& square : found.squares) boxes.push_back({"kept square", square.box});
}

std::vector<std::size_t> Scene::nearest() const {
    const auto answer = std::ranges::find(marks, "site", &Mark::role);
    return answer == marks.end() ? std::vector<std::size_t>() : nearest_points(instance, answer->site.location, 3);
}

Scene scene_of(const Dialogue& dialogue) {
    const Landscape& landscape = dialogue.landscape();
    const DialogueState& state = dialogue.state();
    Scene scene{landscape.instance()};
    scene.show(landscape.frontier());
    const RatedSite site = state.decision ? state.decision->site : balanced_site(landscape.frontier().segments);
    scene.marks.push_back({"site", state.decision ? "your site" : "balanced site", site});
    scene.summary =
        fmt::format("{}: {}.\n", state.decision ? "Your site" : "The dialogue is not finished. A balanced site",
                    site_text(scene.instance, site));
    for (const auto& candidate : state.candidates) {
        scene.marks.push_back({"candidate", fmt::format("candidate {}", scene.marks.size()), candidate.site});
        scene.summary +=
            fmt::format("{}: {}\n", scene.marks.back().name, site_text(scene.instance, candidate.site));
    }
    for (const SearchRegion& region : landscape.plan().regions) {
        for (const Box& box : region.boxes) scene.boxes.push_back({"kept square", box});
    }
    return scene;
}

void require_known_ending(const std::filesystem::path& path) {
    writer_for(path);
}

std::string export_scene(const Scene& scene, const std::filesystem::path& path) {
    return writer_for(path)(scene);
}

}  // namespace nimby::reports
