#include "nimby/apps/reports/scene.hpp"

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/reports/account.hpp"
#include "nimby/apps/reports/spaces.hpp"
#include "nimby/lib/maps/geopackage.hpp"
#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_events = 12'000;
constexpr double seconds_for_a_curve = 20;
constexpr double drawing_tolerance = 0.01;

auto writer_for(const std::filesystem::path& path) {
    const std::string ending = lowercase(path.extension().string());
    if (ending == ".geojson" || ending == ".json") return &to_geojson;
    if (ending == ".gpkg") return &to_geopackage;
    if (ending == ".svg") return &to_svg;
    if (ending != ".csv")
        refuse("{}: the name must end in .csv, .geojson, .gpkg or .svg; a report ends in .html",
               printable(path.string()));
    return &to_csv;
}

Scene::Mark mark_of(std::string role, std::string name, const Result& result) {
    Scene::Mark mark{std::move(role), std::move(name), {{NAN, NAN}, result.location}, {}, result.coordinates};
    if (result.sites.size() > 1)
        std::ranges::transform(result.sites, std::back_inserter(mark.sites), &Candidate::location);
    return mark;
}

Scene::Mark mark_of(std::string role, std::string name, const Frontier& frontier, const RatedSite& site) {
    const std::span<const Point> sites = frontier.sites_of(site);
    return {std::move(role), std::move(name), site, {sites.begin(), sites.end()}};
}

void note_omission(Scene& scene, const std::string& sentence) {
    scene.summary += '\n' + sentence + '\n';
    scene.account.remarks.push_back(sentence);
}

template <class Answer>
Scene comparison_scene(const std::vector<BasicEntrant<Answer>>& entrants, const Problem& problem,
                       std::string summary) {
    Scene scene = scene_of(problem, std::move(summary));
    scene.mark_each(entrants);
    scene.account = account_of(entrants);
    return scene;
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
    marks.push_back({std::move(role), std::move(name), {{NAN, NAN}, site}});
    rate_marks();
}

void Scene::rate_marks() {
    for (Mark& unrated : marks) {
        RatedSite& site = unrated.site;
        if (!unrated.coordinates.empty()) {
            const auto value = [&](std::size_t k) {
                return value_in_cloud(problem(), problem().pair()[k], unrated.coordinates);
            };
            site = {problem().axes().outcome_of({value(0), value(1)}), site.location};
        }
        if (std::isnan(site.least))
            site = unrated.sites.empty() ? rated(problem(), site.location)
                                         : RatedSite{joint_outcome(problem(), unrated.sites), site.location};
    }
}

void Scene::mark_each(const std::vector<Entrant>& entrants) {
    for (const auto& entrant : entrants) {
        if (entrant.result && entrant.result->has_site())
            marks.push_back(mark_of(marks.empty() ? "site" : "method", entrant.method, *entrant.result));
    }
    rate_marks();
}

void Scene::mark_each(const std::vector<BasicEntrant<JudgedFrontier>>& entrants) {
    for (const auto& entrant : entrants) {
        if (!entrant.result || entrant.result->segments.empty()) continue;
        marks.push_back(mark_of(marks.empty() ? "site" : "method", entrant.method, *entrant.result,
                                balanced_site(entrant.result->segments)));
        marks.back().site.least = NAN;
    }
    rate_marks();
}

void Scene::add_frontier(const Registry& registry, RunSettings run) {
    if (frontier || marks.empty() || problem().cloud() != nullptr || problem().has(Trait::several) ||
        (instance.size() == 0 && std::ranges::any_of(problem().pair(), &Criterion::needs_served_points)))
        return;
    run.time_limit = std::min(run.time_limit, seconds_for_a_curve);
    Frontier found;
    try {
        found = find_frontier(registry, problem(), {.run = run});
    } catch (const Stopped&) {
        found.status = Status::time_limit;
    }
    if (!stopped_early(found.status)) {
        frontier = std::move(found);
    } else {
        note_omission(*this,
                      "The trade-off curve is left out, because it was not ready in time; nimby frontier --report "
                      "waits for it.");
    }
}

void Scene::add_land(RunSettings run) {
    std::vector<std::size_t> rules;
    for (std::size_t k = 0; k < problem().rules().size(); ++k) {
        if (problem().rules()[k].kind != Rule::Kind::candidates) rules.push_back(k);
    }
    if (land || rules.empty() || problem().globe() != nullptr || !(instance.region().area() > 0)) return;
    run.time_limit = std::min(run.time_limit, seconds_for_a_curve);
    const Problem ruled = problem().with_only_rules(rules).with_measures({});
    if (Land found =
            find_land(ruled.network() == nullptr ? ruled : Problem(instance, ruled.layers(), ruled.rules()),
                      {drawing_tolerance, true, false, run});
        !stopped_early(found.status)) {
        land = std::move(found.polygons);
    } else {
        note_omission(*this,
                      "The land that the rules leave is not drawn, because it was not ready in time; nimby land "
                      "--report waits for it.");
    }
}

void Scene::show(const Frontier& found) {
    frontier = found;
    for (const KeptSquare& square : found.squares) boxes.push_back({"kept square", square.box});
}

std::vector<std::size_t> Scene::nearest() const {
    const auto answer = std::ranges::find(marks, "site", &Mark::role);
    return answer == marks.end() || instance.size() == 0 ? std::vector<std::size_t>()
                                                         : nearest_points(instance, answer->site.location, 3);
}

std::vector<NearPlace> Scene::neighbours() const {
    const auto answer = std::ranges::find(marks, "site", &Mark::role);
    if (answer == marks.end()) return {};
    const Problem whole = problem();
    std::vector<NearPlace> places;
    for (const Point site : answer->sites)
        std::ranges::copy(nearest_places(whole, site, 1), std::back_inserter(places));
    if (!answer->sites.empty()) return places;
    places = nearest_places(whole, answer->site.location, 3);
    for (std::size_t k = 0; k < whole.layers().size(); ++k) {
        const Layer& layer = whole.layers()[k];
        const auto near = nearest_feature(whole, k, answer->site.location);
        if (near && std::ranges::count(places, layer.name(), &NearPlace::layer) == 0)
            places.push_back({layer.position(near->feature), layer.name_of(near->feature), layer.name(),
                              near->location, near->distance});
    }
    return places;
}

Scene scene_of(const Problem& problem, std::string summary) {
    return {.instance = problem.instance(),
            .summary = std::move(summary),
            .layered =
                problem.is_classic() && problem.measures().are_default() ? std::nullopt : std::optional(problem)};
}

Scene scene_of(const Result& result, const Problem& problem, std::string summary) {
    // Unless another pair was asked for, a mix of two criteria is shown on their own trade-off.
    Measures measures = with_decay(problem, result.decay).measures();
    if (measures.pair.empty() && result.goal && result.goal->shares.size() == 2)
        measures.pair = result.goal->criteria();
    if (problem.has(Trait::several)) measures.pair.clear();
    const Problem shown = problem.with_measures(std::move(measures));
    Scene scene = scene_of(shown, std::move(summary));
    scene.account = account_of(result, shown);
    if (result.has_site()) scene.marks.push_back(mark_of("site", result.method, result));
    if (result.sites.size() > 1)
        std::ranges::transform(result.sites, std::back_inserter(scene.values), &Candidate::value);
    for (const Alternative& site : result.sites.size() > 1 ? std::vector<Alternative>() : result.alternatives) {
        scene.values.push_back(site.value);
        if (scene.values.size() > 1)
            scene.marks.push_back(
                {"alternative", fmt::format("site {}", scene.values.size()), {{NAN, NAN}, site.location}});
    }
    for (const Box& box : result.near_optimal) scene.boxes.push_back({"near-optimal", box});
    return scene;
}

Scene scene_of(const Frontier& frontier, const Problem& problem, std::string summary) {
    Scene scene = scene_of(problem, std::move(summary));
    scene.account = account_of(frontier, problem);
    if (frontier.segments.empty()) return scene;
    scene.marks.push_back(mark_of("site", "balanced site", frontier, balanced_site(frontier.segments)));
    for (const RatedSite& site : frontier.representatives)
        scene.marks.push_back(
            mark_of("candidate", fmt::format("representative {}", scene.marks.size()), frontier, site));
    scene.show(frontier);
    return scene;
}

Scene scene_of(const Land& land, const Problem& problem, std::string summary) {
    Scene scene = scene_of(problem, std::move(summary));
    scene.land = land.polygons;
    scene.account = account_of(land, problem);
    return scene;
}

Scene scene_of(const ProjectResult& result, const Problem& problem, std::string summary) {
    Scene scene = scene_of(problem, std::move(summary));
    if (result.has_site()) scene.mark("site", result.method, result.site.location);
    scene.account = account_of(result, problem);
    scene.wish = result.aspiration;
    return scene;
}

Scene scene_of(const std::vector<Entrant>& entrants, const Problem& problem, std::string summary) {
    return comparison_scene(entrants, problem, std::move(summary));
}

Scene scene_of(const std::vector<BasicEntrant<JudgedFrontier>>& entrants, const Problem& problem,
               std::string summary) {
    return comparison_scene(entrants, problem, std::move(summary));
}

Scene scene_of(const Dialogue& dialogue) {
    const PreparedRegions& regions = dialogue.regions();
    const DialogueState& state = dialogue.state();
    Scene scene = scene_of(regions.problem());
    scene.account = account_of(dialogue);
    if (regions.areas().empty()) {
        scene.summary = "The dialogue has not begun its first phase.\n";
        return scene;
    }
    scene.show(regions.frontier());
    const RatedSite site = state.decision ? state.decision->site : balanced_site(regions.frontier().segments);
    scene.marks.push_back({"site", state.decision ? "your site" : "balanced site", site});
    scene.summary =
        fmt::format("{}: {}.\n", state.decision ? "Your site" : "The dialogue is not finished. A balanced site",
                    nimby::site_text(scene.instance, site, regions.axes()));
    for (const auto& candidate : state.candidates) {
        scene.marks.push_back({"candidate", fmt::format("candidate {}", scene.marks.size()), candidate.site});
        scene.summary += fmt::format("{}: {}\n", scene.marks.back().name,
                                     nimby::site_text(scene.instance, candidate.site, regions.axes()));
    }
    for (const SearchRegion& region : regions.plan().regions) {
        for (const Box& box : region.boxes) scene.boxes.push_back({"kept square", box});
    }
    return scene;
}

void require_known_ending(const std::filesystem::path& path) {
    // Without GDAL this fails, and it does so before any work is spent.
    if (writer_for(path) == &to_geopackage)
        in_context(printable(path.string()), [] { return maps::geopackage_of({}, false, {}); });
}

std::string report_of(Scene scene, const Registry& registry, const RunSettings& run) {
    scene.rate_marks();
    scene.add_frontier(registry, run);
    scene.add_land(run);
    return to_html(scene);
}

std::string title_for(const Scene& scene, std::string_view subject) {
    const char* kind = !scene.account.verdict.empty()        ? "A comparison of methods"
                       : scene.land && scene.marks.empty()   ? "The land that is left"
                       : scene.problem().has(Trait::several) ? "Sites"
                       : scene.values.size() > 1             ? "A shortlist"
                                                             : "A site";
    return fmt::format("{} for {}", kind, subject);
}

std::string export_scene(const Scene& scene, const std::filesystem::path& path) {
    require_drawable(scene.problem(), path);
    return writer_for(path)(scene);
}

}  // namespace nimby::reports
