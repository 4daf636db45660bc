// The scene as the data of the page. `web/data.js` declares its form.
#include <fmt/core.h>

#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/algorithms/sieve/point_index.hpp"
#include "nimby/apps/reports/spaces.hpp"
#include "nimby/apps/reports/summary.hpp"
#include "nimby/apps/reports/thinning.hpp"
#include "nimby/apps/reports/web_files.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/stored/frontier_json.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/text/markup.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_points = 20'000;
constexpr std::size_t most_name_bytes = 600'000;
constexpr std::size_t most_trace_events = 24'000;
constexpr int field_cells = 420;
/// Places for drawing are whole numbers of this many steps across the view.
constexpr double steps = 1e6;

class PageData {
public:
    explicit PageData(const Scene& scene)
        : scene_(&scene),
          instance_(&scene.instance),
          problem_(scene.problem().gauge().is_classic() && scene.problem().globe() == nullptr
                       ? scene.problem()
                       : scene.problem().with_points_as_layer()),
          straight_(problem_.measures_all_along() ? Problem(scene.instance, problem_.layers(), {}) : problem_),
          shown_(scene, most_points),
          step_(shown_.longer_side() / steps) {}

    Json build(const PinTable& answer, const PinTable& steps_table) {
        Json::Array layers;
        for (const Thinned::DrawnLayer& layer : shown_.layers)
            layers.push_back(Json::object({{"name", layer.name},
                                           {"colour", layer.colour},
                                           {"rings", paths_json(layer.rings)},
                                           {"lines", paths_json(layer.lines)},
                                           {"isShown", layer.is_shown}}));
        Json::Array zones;
        for (const auto& [name, layer, keeps_away, distances] : shown_.zones) {
            Json::Array radii;
            for (const double distance : distances) radii.emplace_back(std::round(distance / step_));
            zones.push_back(Json::object(
                {{"name", without_input(name)}, {"layer", layer}, {"keepsAway", keeps_away}, {"radii", radii}}));
        }
        const MeanHaul haul(problem_);
        Json::Array marks;
        for (const Scene::Mark& mark :
             std::span(scene_->marks).first(std::min<std::size_t>(scene_->marks.size(), 200))) {
            Json& json = marks.emplace_back(site_json(mark.site, mark.sites));
            json.set("role", mark.role);
            json.set("name", mark.name);
            if (mark.role == "site" || mark.role == "candidate")
                add_nearest_text(json, mark.site.location, mark.sites);
            json.set("radius", empty_radius(problem_, mark.site.location) / step_);
        }
        Json::Array boxes;
        for (const auto& [role, box] : shown_.boxes) {
            append(boxes, box.low);
            append(boxes, box.high);
        }
        Json json = Json::object(
            {{"metric", name_of(instance_->metric())},
             {"ball", problem_.gauge().is_classic() ? Json() : Json::array_of(unit_ball(problem_.gauge()))},
             {"axes", axes()},
             {"isMap", instance_->geography() != nullptr},
             {"step", step_},
             {"size", (1 / step_) * shown_.size()},
             {"globe", shown_.is_globe
                           ? Json::object({{"corner", shown_.view.low}, {"degree", (1 / step_) * shown_.stretch}})
                           : Json()},
             {"routes", paths_json(shown_.routes)},
             {"walks", paths_json(shown_.walks)},
             {"rings", paths_json(shown_.rings)},
             {"layers", layers},
             {"zones", zones},
             {"focus", Box{place(shown_.focus.low), place(shown_.focus.high)}},
             {"pins", pins_json(answer)},
             {"steps", pins_json(steps_table)},
             {"haul", haul.exists() && problem_.axes().names[1] == "minsum"
                          ? Json::object({{"served", haul.served()}, {"isKilometres", haul.is_in_kilometres()}})
                          : Json()},
             {"isLength", is_plain_distance(problem_) &&
                              !(problem_.measures_all_along() && !problem_.network()->costs().empty())},
             {"canMeasure", can_measure()},
             {"nearestNoun", nearest_noun(problem_)},
             {"wish", scene_->wish ? Json::object({{"reference", to_json(scene_->wish->reference)},
                                                   {"importance", scene_->wish->importance.least}})
                                   : Json()},
             {"land", scene_->land ? paths_json(shown_.land) : Json()},
             {"marks", marks},
             {"boxes", boxes},
             {"boxRole", shown_.boxes.empty() ? "" : shown_.boxes[0].role},
             {"points", points()},
             {"field", field()},
             {"frontier", frontier()},
             {"traces", traces()}});
        json.set("notes", Json::array_of(shown_.notes));
        return json;
    }

private:
    [[nodiscard]] Point place(Point point) const { return (1 / step_) * shown_.offset_of(point); }

    void append(Json::Array& flat, Point point) const {
        flat.emplace_back(std::round(place(point).x));
        flat.emplace_back(std::round(place(point).y));
    }

    [[nodiscard]] Json paths_json(const std::vector<std::vector<Point>>& paths) const {
        Json::Array all;
        for (const auto& path : paths) {
            Json::Array flat;
            for (const Point vertex : path) append(flat, vertex);
            all.emplace_back(std::move(flat));
        }
        return all;
    }

    [[nodiscard]] Json site_json(const RatedSite& site, std::span<const Point> facilities = {}) const {
        Json json = to_json(site, *instance_);
        Json::Array sites;
        for (const Point facility : facilities) {
            sites.push_back(site_json({site, facility}));
            sites.back().set("radius", empty_radius(problem_, facility) / step_);
        }
        if (!sites.empty()) json.set("sites", std::move(sites));
        json.set("at", Point{std::round(place(site.location).x * 100) / 100,
                             std::round(place(site.location).y * 100) / 100});
        // The page can measure to its towns in the three metrics, and to nothing else.
        if (problem_.has(Trait::layers) || !problem_.gauge().is_classic() ||
            problem_.space() != SpaceKind::plane) {
            json.set("radius", empty_radius(problem_, site.location) / step_);
            for (const NearPlace& nearest : nearest_places(straight_, site.location, 1))
                json.set("nearest", nearest.label());
        }
        return json;
    }

    /// Whether the page has all the towns and can measure to them, and so can name the nearest for any site.
    [[nodiscard]] bool can_measure() const {
        return shown_.points.size() == instance_->size() && problem_.gauge().is_classic() &&
               problem_.space() == SpaceKind::plane &&
               std::ranges::none_of(problem_.layers(),
                                    [](const Layer& layer) { return layer.counts_in_distance(); });
    }

    void add_nearest_text(Json& json, Point site, std::span<const Point> facilities) const {
        json.set("nearestText",
                 nearest_town_text(problem_, facilities.empty() ? std::span<const Point>(&site, 1) : facilities));
    }

    [[nodiscard]] Json pins_json(const PinTable& table) const {
        Json::Array pins;
        for (const Pin& pin : table.pins) {
            Json& json = pins.emplace_back(site_json(pin.site, pin.sites));
            json.set("label", pin.label);
            add_nearest_text(json, pin.site.location, pin.sites);
            json.set("radius", empty_radius(problem_, pin.site.location) / step_);
        }
        return pins;
    }

    /// L and W on the page are an Outcome. Times its `sign`, each is the criterion's own value.
    [[nodiscard]] Json axes() const {
        const Axes axes = problem_.axes();
        const auto axis = [&](int k) {
            return Json::object({{"name", axes.names.at(static_cast<std::size_t>(k))},
                                 {"sign", axes.signs[k]},
                                 {"isMaximised", axes.is_maximised(k)}});
        };
        return axes.are_classic() ? Json() : Json::object({{"L", axis(0)}, {"W", axis(1)}});
    }

    Json points() {
        Json::Array places;
        Json::Array weights;
        Json::Array names;
        std::size_t name_bytes = 0;
        for (const std::size_t i : shown_.points) {
            append(places, shown_.in_view(instance_->location(i)));
            weights.emplace_back(Decimal::parse(
                fmt::format("{:.5g}", instance_->weight(i) == infinity ? 0 : instance_->weight(i))));
            name_bytes += escape_json_for_html(names.emplace_back(instance_->name(i)).dump()).size();
            if (name_bytes > most_name_bytes) names.back() = "";
        }
        if (name_bytes > most_name_bytes) shown_.notes.emplace_back("Some names were left out for their length.");
        Json::Array sizes;
        for (const double size : dot_sizes(*instance_, shown_.points))
            sizes.emplace_back(std::round(100 * size) / 100);
        return Json::object(
            {{"at", places},
             {"sizes", sizes},
             {"sizeMeans", !instance_->has_equal_weights()             ? "larger ones keep the site farther away"
                           : instance_->table().service_weight.empty() ? ""
                                                                       : "larger ones need more service"},
             {"labelled", Json::array_of(shown_.labelled)},
             {"nearestLabelled", shown_.nearest_labelled},
             {"weights", weights},
             {"names", names},
             {"commonWeight", instance_->has_equal_weights() ? instance_->least_weight() : 0}});
    }

    /// L at the centres of a grid over the region, row by row from the top, as one letter from '?' (none) to '~'
    /// (most).
    [[nodiscard]] Json field() const {
        const Box& bounds = instance_->region().bounds();
        if (bounds.area() == 0 || scene_->marks.empty() || problem_.network() != nullptr ||
            (instance_->size() == 0 && problem_.avoided().empty()))
            return {};
        const double side = bounds.longer_side() / field_cells;
        const int columns = static_cast<int>(std::ceil(bounds.width() / side));
        const int rows = static_cast<int>(std::ceil(bounds.height() / side));
        std::optional<sieve::PointIndex> index;
        if (problem_.avoided().empty()) index.emplace(*instance_, Point{}, bounds, 1);
        std::vector<GeodesicClearance> on_globe;
        for (std::size_t k = 0; k < problem_.layers().size() && shown_.is_globe; ++k) {
            if (problem_.layers()[k].counts_in_distance()) on_globe.push_back(problem_.geodesic_to(k).weighted());
        }
        const auto least_at = [&](Point site) {
            if (!shown_.is_globe) return index ? index->least_distance(site) : least_distance(problem_, site);
            // The sphere is exact enough for a shade.
            double least = infinity;
            for (const GeodesicClearance& layer : on_globe)
                least =
                    layer.area_at(site) ? 0 : std::min(least, layer.glance(Vertical(site), 0, -infinity).at_site);
            return least;
        };
        std::vector<double> values;
        for (int row = rows - 1; row >= 0; --row) {
            for (int column = 0; column < columns; ++column) {
                const Point site = bounds.low + side * Point{column + 0.5, row + 0.5};
                values.push_back(least_at(site));
            }
        }
        double greatest = std::ranges::max(values);
        if (problem_.axes().names[0] == "maximin") {
            greatest = scene_->frontier && !scene_->frontier->is_nuisance ? scene_->frontier->bound.least : 0;
            for (const Scene::Mark& mark : scene_->marks) greatest = std::max(greatest, mark.site.least);
        }
        if (problem_.axes().names[0] != "maximin" && scene_->frontier) {
            // The shades should tell the region's sites apart, and its box may reach far out to sea.
            greatest = least_at(scene_->marks[0].site.location);
            for (const FrontierSegment& segment : shown_.segments)
                greatest = std::max(greatest, least_at(segment.to.location));
        }
        if (const auto& sites = scene_->marks[0].sites; !sites.empty()) {
            greatest = 0;
            for (const Point site : sites) greatest = std::max(greatest, least_distance(problem_, site));
        }
        std::string letters;
        for (const double least : values)
            letters += static_cast<char>(
                '?' + std::lround(63 * std::min(least / std::max(greatest, tolerances::least_divisor), 1.0)));
        return Json::object(
            {{"box", Box{place(bounds.low), place(bounds.low + side * Point{1.0 * columns, 1.0 * rows})}},
             {"columns", columns},
             {"letters", letters},
             {"greatest", greatest}});
    }

    [[nodiscard]] Json frontier() const {
        if (shown_.segments.empty()) return {};
        Json::Array segments;
        for (const FrontierSegment& segment : shown_.segments) {
            const std::span<const Point> facilities = scene_->frontier->sites_of(segment.from);
            Json& json = segments.emplace_back(Json::object({{"from", site_json(segment.from, facilities)},
                                                             {"to", site_json(segment.to)},
                                                             {"fromOpen", segment.from_open},
                                                             {"toOpen", segment.to_open}}));
            if (instance_->geography() != nullptr)
                json.set("middle", instance_->as_given(segment.at_share(0.5).location));
        }
        const Segments& all = scene_->frontier.value().segments;
        const Outcome scale = Aspiration{.scale = scale_of(all)}.usable_scale();
        return Json::object({{"segments", segments},
                             {"scale", to_json(scale)},
                             {"isNuisance", scene_->frontier.value().is_nuisance},
                             {"balanced", to_json(Outcome(balanced_site(all)))}});
    }

    /// Each event is a box's corners, its phase and its fate.
    Json traces() {
        Json::Array all;
        for (Trace trace : scene_->traces) {
            if (trace.events.empty()) continue;
            while (trace.events.size() * scene_->traces.size() > most_trace_events) {
                --trace.deepest;
                std::erase_if(trace.events, [&](const BoxEvent& event) { return event.depth > trace.deepest; });
            }
            if (trace.deepest < Trace().deepest)
                shown_.notes.push_back(fmt::format("The search of {} is shown to a depth of {} divisions.",
                                                   trace.method, trace.deepest));
            Json::Array events;
            for (const BoxEvent& event : trace.events) {
                append(events, event.box.low);
                append(events, event.box.high);
                events.insert(events.end(), {event.phase, static_cast<int>(event.fate)});
            }
            all.push_back(Json::object({{"method", trace.method}, {"events", events}}));
        }
        return all;
    }

    const Scene* scene_;
    const Instance* instance_;
    Problem problem_;
    /// The same with L in a straight line, which needs no shortest paths to name the nearest town.
    Problem straight_;
    Thinned shown_;
    double step_;
};

}  // namespace

std::string to_html(const Scene& scene) {
    require_drawable(scene.problem(), "a picture");
    std::string script = "(() => {\n";
    for (const char* file :
         {"data.js", "figures.js", "decision.js", "map_view.js", "map_ground.js", "map_marks.js", "map.js",
          "legend.js", "curve.js", "candidates.js", "search.js", "main.js"})
        script += web_file(file);
    std::string summary;
    for (std::string_view rest = scene.summary; !rest.empty();) summary += escape_xml(take_line(rest)) + '\n';
    const PinTable answer = answer_pins(scene);
    const PinTable steps_table = step_pins(scene);
    return fill_template("report.html",
                         {{"TITLE", escape_xml(scene.title)},
                          {"QUESTION", escape_xml(scene.account.question)},
                          {"LEAD", escape_xml(lead_of(scene))},
                          {"SITES", table_html(answer, scene)},
                          {"STEPS", table_html(steps_table, scene)},
                          {"ABOUT", summary_html(scene)},
                          {"SUMMARY", summary},
                          {"STYLE", "<style>" + web_file("report.css") + "</style>"},
                          {"DATA", escape_json_for_html(PageData(scene).build(answer, steps_table).dump())},
                          {"SCRIPT", "<script>" + script + "})();\n</script>"}});
}

}  // namespace nimby::reports
