// The scene as a still map in SVG, in the colours of the page.
#include <fmt/core.h>
#include <map>

#include "nimby/algorithms/planar/balls.hpp"
#include "nimby/apps/reports/chart.hpp"
#include "nimby/apps/reports/pins.hpp"
#include "nimby/apps/reports/spaces.hpp"
#include "nimby/apps/reports/thinning.hpp"
#include "nimby/lib/text/markup.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

constexpr double longer_side = 720;
/// Of the towns that are not the nearest to any site.
constexpr std::size_t most_names = 20;
constexpr double pin_radius = 10;

class Picture {
public:
    explicit Picture(const Scene& scene) : scene_(&scene), shown_(scene, 8000) {
        shown_.view = shown_.focus;
        scale_ = longer_side / shown_.longer_side();
    }

    std::string draw() {
        const double width = std::max(scale_ * shown_.size().x, 480.0);
        const double height = scale_ * shown_.size().y;
        text_ = fmt::format(
            R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0:.0f} {1:.0f}" width="{0:.0f}" height="{1:.0f}" role="img" font-family="sans-serif" font-size="13">)"
            R"(<title>{2}</title><rect width="100%" height="100%" fill="#fff"/><svg width="{4:.0f}" height="{3:.0f}">)"
            "\n",
            width, height + 52 + 16 * static_cast<double>(shown_.notes.size() + shown_.layers.size()),
            escape_xml(scene_->title), height, scale_ * shown_.size().x);
        std::string outline;
        for (const auto& ring : shown_.rings) outline += path_of(ring) + 'z';
        add_path(
            outline,
            fmt::format(
                R"(fill="{}" fill-rule="evenodd" stroke="#55626d" stroke-linejoin="round" stroke-linecap="round")",
                scene_->land ? "#ececec" : "#e8f0f5"));
        draw_layers();
        std::string boxes;
        for (const auto& [role, box] : shown_.boxes) boxes += path_of(box.corners()) + 'z';
        add_path(boxes, R"(fill="#e69f00" fill-opacity="0.35" stroke="#a06e00" stroke-width="0.5")");
        draw_points();
        std::string efficient;
        for (const FrontierSegment& segment : shown_.segments)
            efficient += path_of(std::array{segment.from.location, segment.to.location});
        add_path(efficient, R"(fill="none" stroke="#0072b2" stroke-width="4" stroke-linecap="round")");
        for (const Scene::Mark& mark : scene_->marks) draw_mark(mark);
        const PinTable answer = answer_pins(*scene_);
        for (const Pin& pin : (answer.pins.empty() ? step_pins(*scene_) : answer).pins) {
            for (const Point site : pin.sites.empty() ? std::vector{pin.site.location} : pin.sites)
                draw_pin(site, pin.label, answer.pins.empty() ? "#0072b2" : "#b34700");
        }
        for (std::size_t k = 0, named = 0;
             k < shown_.labelled.size() && named < shown_.nearest_labelled + most_names; ++k) {
            const std::size_t i = shown_.points[shown_.labelled[k]];
            named += label(shown_.in_view(scene_->instance.location(i)), scene_->instance.name(i)) ? 1 : 0;
        }
        text_ += "</svg>\n";
        draw_caption(height);
        return text_ + "</svg>\n";
    }

private:
    [[nodiscard]] Point place(Point point) const {
        const Point offset = shown_.offset_of(point);
        return {scale_ * offset.x, scale_ * (shown_.size().y - offset.y)};
    }

    template <class Points>
    [[nodiscard]] std::string path_of(const Points& points) const {
        std::string path;
        for (const Point point : points)
            path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', place(point).x, place(point).y);
        return path;
    }

    void add_path(const std::string& path, std::string_view style) {
        if (!path.empty()) text_ += fmt::format("<path d=\"{}\" {}/>\n", path, style);
    }

    void add_circle(Point centre, double radius, std::string_view style) {
        text_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" {}/>)", place(centre).x,
                             place(centre).y, radius, style);
    }

    void draw_pin(Point site, const std::string& label, const char* colour) {
        add_circle(site, pin_radius, fmt::format(R"(fill="{}" stroke="#fff" stroke-width="1.5")", colour));
        text_ += fmt::format(
            R"(<text x="{:.1f}" y="{:.1f}" text-anchor="middle" font-size="11" font-weight="bold" fill="#fff">{}</text>)",
            place(site).x, place(site).y + 4, label);
        taken_.push_back(Box{place(site), place(site)}.grown(pin_radius));
    }

    /// Writes a name beside a place, on the first side that is free. Returns whether there was one.
    bool label(Point point, const std::string& name) {
        constexpr double letter_width = 7.5;
        constexpr double gap = 7;
        const Point size{letter_width * static_cast<double>(name.size()), 14};
        const Box frame{{}, scale_ * shown_.size()};
        for (const Point offset : {Point{gap, -size.y / 2}, Point{-gap - size.x, -size.y / 2},
                                   Point{-size.x / 2, -gap - size.y}, Point{-size.x / 2, gap}}) {
            const Box box{place(point) + offset, place(point) + offset + size};
            if (!frame.contains(box) ||
                std::ranges::any_of(taken_, [&](const Box& other) { return other.touches(box); }))
                continue;
            taken_.push_back(box);
            text_ += fmt::format(
                R"(<text x="{:.1f}" y="{:.1f}" text-anchor="middle" font-size="12" stroke="#fff" stroke-width="3" paint-order="stroke">{}</text>)"
                "\n",
                box.centre().x, box.high.y - 3, escape_xml(name));
            return true;
        }
        return false;
    }

    /// A setback is its layer, drawn with a pen that is twice as wide as the distance.
    void draw_setback(const Thinned::Zone& zone) {
        const Thinned::DrawnLayer& layer = shown_.layers[zone.drawn_layer];
        text_ += fmt::format(
            R"(<g opacity="0.16" stroke="{}" fill="none" stroke-linecap="round" stroke-linejoin="round">)",
            layer.colour);
        std::map<double, std::string> paths;
        for (std::size_t k = 0; k < layer.features.size(); ++k) {
            paths[zone.distances[zone.distances.size() == 1 ? 0 : k]] +=
                k < layer.rings.size() ? path_of(layer.rings[k]) + 'z'
                                       : path_of(layer.lines[k - layer.rings.size()]) + "h0";
        }
        for (const auto& [distance, path] : paths)
            add_path(path, fmt::format(R"(stroke-width="{:.2f}")", 2 * scale_ * distance));
        std::string areas;
        for (const auto& ring : layer.is_shown ? layer.rings : std::vector<std::vector<Point>>())
            areas += path_of(ring) + 'z';
        add_path(areas, fmt::format(R"(fill="{}" stroke="none")", layer.colour));
        text_ += "</g>\n";
    }

    void draw_layers() {
        const auto joined = [&](const std::vector<std::vector<Point>>& paths, const char* ending) {
            std::string path;
            for (const auto& one : paths) path += path_of(one) + ending;
            return path;
        };
        add_path(joined(shown_.land, "z"), R"(fill="#a8d5ba" fill-rule="evenodd")");
        for (const Thinned::Zone& zone : shown_.zones) {
            if (zone.keeps_away) draw_setback(zone);
        }
        for (const auto& [name, colour, rings, lines, features, layer, is_shown] : shown_.layers) {
            if (!is_shown) continue;
            add_path(joined(rings, "z"),
                     fmt::format(R"(fill="{0}" fill-opacity="0.35" stroke="{0}" stroke-width="0.4")", colour));
            add_path(joined(lines, "h0"),
                     fmt::format(R"(fill="none" stroke="{}" stroke-width="1.2" stroke-linecap="round")", colour));
        }
        add_path(
            joined(shown_.routes, "h0"),
            R"(fill="none" stroke="#5e3c99" stroke-width="2.2" stroke-linecap="round" stroke-linejoin="round")");
        add_path(joined(shown_.walks, "h0"), R"(fill="none" stroke="#5e3c99" stroke-dasharray="2 2")");
    }

    void draw_points() {
        const Instance& instance = scene_->instance;
        const double size = std::clamp(90 / std::sqrt(static_cast<double>(shown_.points.size())), 1.0, 6.0);
        text_ += R"(<g fill="#26323c">)";
        const std::vector<double> shares = dot_sizes(instance, shown_.points);
        for (std::size_t k = 0; k < shares.size(); ++k) {
            if (const Point town = shown_.in_view(instance.location(shown_.points[k])); shown_.view.contains(town))
                add_circle(town, size * shares[k], "");
        }
        text_ += "</g>\n";
    }

    void draw_mark(const Scene::Mark& mark) {
        if (mark.sites.empty()) draw_mark(mark, mark.site.location);
        for (const Point site : mark.sites) draw_mark(mark, site);
    }

    void draw_mark(const Scene::Mark& mark, Point site) {
        if (mark.role != "site") return;
        const Ball ball{site, empty_radius(scene_->problem(), site)};
        const char* style =
            R"(fill="#d55e00" fill-opacity="0.08" stroke="#d55e00" stroke-width="1.5" stroke-dasharray="6 4")";
        if (shown_.is_globe) {
            std::vector<Point> circle = circle_on_globe(site - Point{720, 0}, ball.radius);
            for (int copy = 0; copy < 5; ++copy) {
                add_path(path_of(circle),
                         R"(fill="none" stroke="#d55e00" stroke-width="1.5" stroke-dasharray="6 4")");
                for (Point& vertex : circle) vertex.x += 360;
            }
        } else if (const Gauge gauge = scene_->problem().gauge(); !gauge.is_classic()) {
            std::vector<Point> outline = unit_ball(gauge);
            for (Point& vertex : outline) vertex = site + ball.radius * vertex;
            add_path(path_of(outline) + 'z', style);
        } else if (scene_->instance.metric() == Metric::l2) {
            add_circle(site, scale_ * ball.radius, style);
        } else {
            add_path(path_of(polygon_in(scene_->instance.metric(), ball, site)) + 'z', style);
        }
        add_circle(site, 7, R"(fill="#d55e00" stroke="#fff" stroke-width="2")");
    }

    void draw_caption(double top) {
        const double length = round_numbers(0, shown_.longer_side(), 7).at(1);
        text_ += fmt::format(
            R"(<path d="M12 {0:.0f}v5h{1:.1f}v-5" fill="none" stroke="#26323c"/><text x="{2:.1f}" y="{3:.0f}">{4:g}{5}</text>)",
            top + 10, scale_ * length, scale_ * length + 20, top + 17, length,
            scene_->instance.geography() == nullptr ? ""
            : shown_.is_globe                       ? " km, from north to south"
                                                    : " km");
        std::vector<std::string> lines = shown_.notes;
        lines.insert(
            lines.begin(),
            fmt::format("{}{}{}{}{}{}", shown_.points.empty() ? "" : "Dots: towns. ",
                        shown_.routes.empty() ? "" : "Purple lines: routes. ",
                        scene_->land ? "Green: the land that the rules leave. " : "",
                        shown_.segments.empty() ? "" : "Blue: efficient sites. ",
                        shown_.boxes.empty() ? "" : "Amber: " + shown_.boxes[0].role + ". ",
                        scene_->marks.empty() ? ""
                                              : fmt::format("{} dashed line reaches to the {}.",
                                                            scene_->marks[0].sites.empty() ? "The" : "Each",
                                                            nearest_noun(scene_->problem()))));
        for (std::size_t k = 0; k < shown_.layers.size(); ++k) {
            text_ += fmt::format(
                R"(<text x="12" y="{:.0f}" font-size="11" fill="{}">■ {}</text>)",
                top + 40 + 16 * static_cast<double>(lines.size() + k), shown_.layers[k].colour,
                escape_xml(shown_.layers[k].name + (std::ranges::any_of(shown_.zones,
                                                                        [&](const Thinned::Zone& zone) {
                                                                            return zone.drawn_layer == k &&
                                                                                   zone.keeps_away;
                                                                        })
                                                        ? ", with its setback in a lighter shade"
                                                        : "")));
        }
        for (std::size_t k = 0; k < lines.size(); ++k) {
            text_ += fmt::format(R"(<text x="12" y="{:.0f}" font-size="11">{}</text>)",
                                 top + 40 + 16 * static_cast<double>(k), escape_xml(lines[k]));
        }
    }

    const Scene* scene_;
    Thinned shown_;
    double scale_ = 1;
    /// What the pins and the names cover so far, in the picture.
    std::vector<Box> taken_;
    std::string text_;
};

}  // namespace

std::string to_svg(const Scene& scene) {
    return Picture(scene).draw();
}

}  // namespace nimby::reports
