#include "nimby/apps/reports/scene.hpp"

#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_events = 12'000;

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

void Scene::show(const Frontier& found) {
    frontier = found;
    for (const KeptSquare& square : found.squares) boxes.push_back({"kept square", square.box});
}

std::vector<std::size_t> Scene::nearest() const {
    const auto answer = std::ranges::find(marks, "site", &Mark::role);
    return answer == marks.end() ? std::vector<std::size_t>() : nearest_points(instance, answer->site.location, 3);
}

void require_known_ending(const std::filesystem::path& path) {
    writer_for(path);
}

std::string export_scene(const Scene& scene, const std::filesystem::path& path) {
    return writer_for(path)(scene);
}

}  // namespace nimby::reports
