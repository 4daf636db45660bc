#include "nimby/lib/text/wkt.hpp"

#include <algorithm>

#include "nimby/lib/geometry/arc.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

const std::vector<std::string>& geometry_names() {
    static const std::vector<std::string> names{
        "point",        "linestring",         "polygon",        "multipoint",    "multilinestring",
        "multipolygon", "geometrycollection", "circularstring", "compoundcurve", "curvepolygon",
        "multicurve",   "multisurface",       "triangle",       "tin",           "polyhedralsurface",
        "linearring",   "geomcollection"};
    return names;
}

bool is_geometry_name(std::string_view name) {
    return std::ranges::find(geometry_names(), name) != geometry_names().end();
}

class Parser {
public:
    explicit Parser(std::string_view text) : text_(text) {}

    Shape parse() {
        try {
            while (!peek().empty()) {
                geometry(0);
                if (!accept(",")) accept(";");
            }
        } catch (const InputError& error) {
            const std::size_t line = line_number(text_, position_);
            refuse("bad WKT at {}character {}: {}", line > 1 ? fmt::format("line {}, ", line) : "", position_ + 1,
                   error.what());
        }
        return std::move(shape_);
    }

    bool starts_with_geometry() { return is_geometry_name(geometry_name()) && (accept("(") || accept("empty")); }

private:
    /// The next token: a punctuation mark, or a run of anything else.
    std::string_view peek() {
        position_ = std::min(text_.find_first_not_of(" \t\r\n", position_), text_.size());
        while (text_.substr(position_).starts_with('#')) {
            position_ =
                std::min(text_.find_first_not_of(" \t\r\n", text_.find_first_of("\r\n", position_)), text_.size());
        }
        const auto* start = text_.begin() + position_;
        const auto* end = std::find_if(start, text_.end(), [](char byte) {
            return byte == '(' || byte == ')' || byte == ',' || byte == ';' ||
                   static_cast<unsigned char>(byte) <= ' ';
        });
        return text_.substr(position_, std::max<std::size_t>(static_cast<std::size_t>(end - start), 1));
    }

    std::string_view take() {
        const std::string_view token = peek();
        position_ += token.size();
        return token;
    }

    bool accept(std::string_view wanted) {
        const std::string_view token = peek();
        if (token.size() != wanted.size() || lowercase(token) != wanted) return false;
        position_ += token.size();
        return true;
    }

    void expect(std::string_view wanted) {
        if (!accept(wanted))
            refuse("expected '{}' but found {}", wanted, peek().empty() ? "the end" : in_quotes(peek()));
    }

    /// Calls `item` for each entry of a list in brackets.
    template <class Item>
    void list(const Item& item) {
        if (accept("empty")) return;
        expect("(");
        for (item(); accept(",");) item();
        expect(")");
    }

    std::string geometry_name() {
        if (lowercase(peek()).starts_with("srid=")) {
            take();
            accept(";");
        }
        std::string name = lowercase(take());
        dimensions_ = 0;
        if (accept("z") || accept("m")) dimensions_ = 3;
        if (accept("zm") || (dimensions_ == 3 && accept("m"))) dimensions_ = 4;
        for (const std::string_view suffix : {"zm", "z", "m"}) {
            if (is_geometry_name(name) || !name.ends_with(suffix) ||
                !is_geometry_name(name.substr(0, name.size() - suffix.size())))
                continue;
            name.erase(name.size() - suffix.size());
            dimensions_ = 2 + static_cast<int>(suffix.size());
        }
        is_announced_ = dimensions_ != 0;
        return name;
    }

    BasicPoint<Decimal> vertex() {
        BasicPoint<Decimal> point;
        int count = 0;
        for (; !peek().empty() && peek() != "," && peek() != ")"; ++count) {
            if (count >= 2 && (accept("nan") || accept("null"))) continue;
            Decimal number = Decimal::parse(peek());
            take();
            if (count < 2) point[count] = std::move(number);
        }
        if (dimensions_ == 0) dimensions_ = std::clamp(count, 2, 4);
        if (count != dimensions_)
            refuse("a vertex has {} where {} are expected", counted(static_cast<std::size_t>(count), "number"),
                   dimensions_);
        return point;
    }

    Shape::Path path() {
        Shape::Path vertices;
        list([&] {
            vertices.push_back(vertex());
            heed_stop_now_and_then(++vertices_read_);
        });
        return vertices;
    }

    Shape::Path arcs() {
        const Shape::Path given = path();
        if (given.size() == 1 || (!given.empty() && given.size() % 2 == 0))
            refuse("a circular string needs an odd number of vertices, and at least three");
        Shape::Path vertices;
        for (std::size_t k = 0; k < given.size(); k += 2) {
            vertices.push_back(given[k]);
            if (k + 1 == given.size()) break;
            for (const Point vertex :
                 inside_of_arc(rounded(given[k]), rounded(given[k + 1]), rounded(given[k + 2])))
                vertices.push_back({vertex.x, vertex.y});
            heed_stop();
        }
        return vertices;
    }

    /// The name of a part, or the `usual` one if it starts with its bracket.
    std::string part_name(const char* usual) {
        return peek() == "(" || lowercase(peek()) == "empty" ? usual : geometry_name();
    }

    Shape::Path simple_curve(const std::string& name) {
        if (name == "circularstring") return arcs();
        if (name != "linestring" && name != "linearring") refuse("expected a curve but found {}", in_quotes(name));
        Shape::Path vertices = path();
        if (vertices.size() == 1 && dimensions_ == 4 && !is_announced_)
            refuse("a vertex has 4 numbers where 2 are expected");
        return vertices;
    }

    Shape::Path curve(const std::string& name) {
        if (name != "compoundcurve") return simple_curve(name);
        Shape::Path vertices;
        list([&] {
            const Shape::Path part = simple_curve(part_name("linestring"));
            const bool is_joined =
                !part.empty() && !vertices.empty() && rounded(part[0]) == rounded(vertices.back());
            vertices.insert(vertices.end(), part.begin() + (is_joined ? 1 : 0), part.end());
        });
        return vertices;
    }

    void add_line(Shape::Path vertices) {
        if (!vertices.empty()) shape_.lines.push_back(std::move(vertices));
    }

    void point() {
        const bool is_bare = peek() != "(" && lowercase(peek()) != "empty";
        Shape::Path vertices = is_bare ? Shape::Path{vertex()} : path();
        if (vertices.size() > 1) refuse("a point has more than one vertex");
        add_line(std::move(vertices));
    }

    void polygon(const std::string& name) {
        if (name != "polygon" && name != "triangle" && name != "curvepolygon")
            refuse("expected a polygon but found {}", in_quotes(name));
        Shape::Polygon rings;
        list([&] {
            Shape::Path ring = name == "curvepolygon" ? curve(part_name("linestring")) : path();
            if (ring.size() < 3) refuse("a ring needs at least three vertices");
            if (rounded(ring.front()) == rounded(ring.back())) ring.pop_back();
            rings.push_back(std::move(ring));
        });
        if (!rings.empty()) shape_.polygons.push_back(std::move(rings));
    }

    void geometry(int depth) {
        if (depth > limits::nesting) refuse("collections are nested deeper than the limit of {}", limits::nesting);
        const std::string name = geometry_name();
        if (!is_geometry_name(name)) throw InputError(unknown_name("geometry", name, geometry_names()));
        if (name == "point") {
            point();
        } else if (name == "multipoint") {
            list([&] { point(); });
        } else if (name == "polygon" || name == "triangle" || name == "curvepolygon") {
            polygon(name);
        } else if (name == "multilinestring" || name == "multicurve") {
            list([&] { add_line(curve(part_name("linestring"))); });
        } else if (name == "multipolygon" || name == "multisurface" || name == "tin" ||
                   name == "polyhedralsurface") {
            list([&] { polygon(part_name("polygon")); });
        } else if (name.ends_with("collection")) {
            list([&] { geometry(depth + 1); });
        } else {
            add_line(curve(name));
        }
    }

    std::string_view text_;
    std::size_t position_ = 0;
    int dimensions_ = 0;
    bool is_announced_ = false;  ///< Whether the geometry's name gave its dimensions.
    std::size_t vertices_read_ = 0;
    Shape shape_;
};

std::string path_text(const Shape::Path& path, bool closed) {
    std::vector<std::string> vertices;
    for (const auto& vertex : path) vertices.push_back(vertex.x.text() + ' ' + vertex.y.text());
    if (closed) vertices.push_back(vertices.front());
    return '(' + join(vertices) + ')';
}

}  // namespace

bool is_wkt(std::string_view text) {
    return Parser(text).starts_with_geometry();
}

Shape parse_wkt(std::string_view text) {
    return Parser(text).parse();
}

std::string crs_of_wkt(std::string_view text) {
    std::string_view code;
    for (std::size_t at = text.find('=', 4); at != std::string_view::npos; at = text.find('=', at + 1)) {
        if (lowercase(text.substr(at - 4, 4)) != "srid") continue;
        const std::string_view own = text.substr(at + 1, text.find_first_not_of("-0123456789", at + 1) - at - 1);
        if (own.empty()) refuse("SRID= must be followed by a number, as in SRID=4326;");
        if (!code.empty() && own != code)
            refuse("it has both SRID={} and SRID={}; bring all its geometries into one system", code, own);
        code = own;
    }
    return code.empty() || code == "0" || code == "-1" ? "" : "EPSG:" + std::string(code);
}

BasicPoint<Decimal> parse_wkt_point(std::string_view text) {
    const Shape shape = parse_wkt(text);
    if (!shape.polygons.empty() || shape.lines.size() != 1 || shape.lines[0].size() != 1) {
        refuse("{} is not a single point", in_quotes(text));
    }
    return shape.lines[0][0];
}

std::string to_wkt(const Shape& shape) {
    std::vector<std::string> parts;
    for (const auto& polygon : shape.polygons) {
        std::vector<std::string> rings;
        for (const auto& ring : polygon) rings.push_back(path_text(ring, true));
        parts.push_back("POLYGON (" + join(rings) + ')');
    }
    for (const auto& line : shape.lines)
        parts.push_back((line.size() == 1 ? "POINT " : "LINESTRING ") + path_text(line, false));
    if (parts.empty()) return "GEOMETRYCOLLECTION EMPTY";
    return parts.size() == 1 ? parts[0] : "GEOMETRYCOLLECTION (" + join(parts) + ')';
}

}  // namespace nimby
