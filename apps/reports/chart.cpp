#include "nimby/apps/reports/chart.hpp"

#include <fmt/core.h>

#include "nimby/lib/geometry/box.hpp"
#include "nimby/lib/text/markup.hpp"

namespace nimby::reports {
namespace {

/// Okabe and Ito's palette, without its yellow.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9"};
constexpr std::array dashes{"none", "7 3", "2 3"};
constexpr std::array markers{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "m-3-3h6v6h-6z", "m0-4.5l4 7.5h-8z",
                             "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z"};
constexpr Box plot{{68, 40}, {540, 350}};

std::string stroke_of(std::size_t style) {
    return fmt::format(R"(fill="none" stroke="{}" stroke-width="1.8" stroke-dasharray="{}")",
                       colours.at(style % colours.size()), dashes.at(style % dashes.size()));
}

std::string marker_at(Point place, std::size_t style) {
    return fmt::format(R"(<path d="M{:.1f} {:.1f}{}" fill="{}"/>)", place.x, place.y,
                       markers.at(style % markers.size()), colours.at(style % colours.size()));
}

/// One axis in the coordinates that are drawn evenly, which are logarithms if it is logarithmic.
struct Ruler {
    bool is_logarithmic;
    double low = infinity;
    double high = -infinity;

    [[nodiscard]] double even(double value) const {
        constexpr double least_shown = 1e-12;
        return is_logarithmic ? std::log10(std::max(value, least_shown)) : value;
    }
    [[nodiscard]] double share(double position) const { return (position - low) / (high - low); }

    void pad() {
        if (low > high) low = high = 0;
        const double margin = high > low ? 0.03 * (high - low) : 0.5;
        low -= margin;
        high += margin;
    }

    [[nodiscard]] std::vector<double> ticks() const {
        if (!is_logarithmic) return round_numbers(low, high, 5);
        std::vector<double> values;
        for (int power = static_cast<int>(std::floor(low)); power <= high; ++power) {
            for (const double digit : high - low < 2.5 ? std::vector{1.0, 2.0, 5.0} : std::vector{1.0}) {
                const double value = digit * std::pow(10, power);
                if (even(value) >= low && even(value) <= high) values.push_back(value);
            }
        }
        return values.size() < 2 ? round_numbers(std::pow(10, low), std::pow(10, high), 3) : values;
    }
};

}  // namespace

std::vector<double> round_numbers(double low, double high, int count) {
    const double rough = (high - low) / count;
    if (!(rough > 0) || std::isinf(rough)) return {low};
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double step = decade * std::ranges::min({1.0, 2.0, 5.0, 10.0}, {}, [&](double digit) {
                            return std::abs(std::log(digit * decade / rough));
                        });
    std::vector<double> numbers;
    for (int k = 0; k < 3 * count && (std::ceil(low / step) + k) * step <= high; ++k)
        numbers.push_back((std::ceil(low / step) + k) * step + 0.0);
    return numbers;
}

std::string Chart::svg() const {
    std::array<Ruler, 2> rulers{{{x.is_logarithmic}, {y.is_logarithmic}}};
    std::size_t longest_name = 0;
    for (const Series& one : series) {
        longest_name = std::max(longest_name, one.name.size());
        for (const Point point : one.points) {
            for (const int axis : {0, 1}) {
                rulers[axis].low = std::min(rulers[axis].low, rulers[axis].even(point[axis]));
                rulers[axis].high = std::max(rulers[axis].high, rulers[axis].even(point[axis]));
            }
        }
    }
    for (Ruler& ruler : rulers) ruler.pad();
    const auto place = [&](Point point) {
        return Point{plot.low.x + plot.width() * rulers[0].share(rulers[0].even(point.x)),
                     plot.high.y - plot.height() * rulers[1].share(rulers[1].even(point.y))};
    };
    const std::size_t width = 610 + 7 * longest_name;
    const std::size_t height = std::max<std::size_t>(400, 60 + 19 * series.size());
    std::string text = fmt::format(
        R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" font-family="sans-serif" font-size="12">)svg"
        R"svg(<title>{2}</title><rect width="100%" height="100%" fill="#fff"/><text x="68" y="24" font-size="15" font-weight="bold">{2}</text>)svg"
        R"svg(<text x="304" y="390" text-anchor="middle">{3}</text><text transform="translate(14 195) rotate(-90)" text-anchor="middle">{4}</text>)svg"
        "\n",
        width, height, escape_xml(title), escape_xml(x.title), escape_xml(y.title));
    for (const double tick : rulers[0].ticks()) {
        text += fmt::format(
            R"(<path d="M{0:.1f} 40V350" stroke="#ddd"/><text x="{0:.1f}" y="367" text-anchor="middle">{1:.7g}</text>)",
            place({tick, 1}).x, tick);
    }
    for (const double tick : rulers[1].ticks()) {
        text += fmt::format(
            R"(<path d="M68 {0:.1f}H540" stroke="#ddd"/><text x="62" y="{0:.1f}" dy="4" text-anchor="end">{1:.7g}</text>)",
            place({1, tick}).y, tick);
    }
    text += R"(<path d="M68 40V350H540" fill="none" stroke="#444"/>)";
    double legend_y = 50;
    for (const Series& one : series) {
        std::string path;
        std::string marks = has_steps ? "" : marker_at({569, legend_y}, one.style);
        for (const Point point : one.points) {
            const Point at = place(point);
            path += path.empty()
                        ? fmt::format("M{:.1f} {:.1f}", at.x, at.y)
                        : fmt::format(fmt::runtime(has_steps ? "H{:.1f}V{:.1f}" : "L{:.1f} {:.1f}"), at.x, at.y);
            if (!has_steps) marks += marker_at(at, one.style);
        }
        text += fmt::format(
            "\n"
            R"(<path d="{}M555 {}h28" {}/>{}<text x="590" y="{}">{}</text>)",
            path, legend_y, stroke_of(one.style), marks, legend_y + 4, escape_xml(one.name));
        legend_y += 19;
    }
    return text + "</svg>\n";
}

}  // namespace nimby::reports
