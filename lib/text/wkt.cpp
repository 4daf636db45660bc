#include "nimby/lib/text/wkt.hpp"

#include <algorithm>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

const std::vector<std::string>& geometry_names() {
    static const std::vector<std::string> names{
        "point", "linestring", "polygon", "multipoint", "multilinestring", "multipolygon", "geometrycollection"};
    return names;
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

    bool starts_with_geometry() {
        const std::string name = geometry_name();
        return std::ranges::find(geometry_names(), name) != geometry_names().end() &&
               (accept("(") || accept("empty"));
    }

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
        if (accept("zm")) dimensions_ = 4;
        return name;
    }

    BasicPoint<Decimal> vertex() {
        BasicPoint<Decimal> point;
        int count = 0;
        for (; !peek().empty() && peek() != "," && peek() != ")"; ++count) {
            Decimal number = Decimal::parse(peek());
            take();
            if (count < 2) point[count] = std::move(number);
        }
        // Four unannounced numbers are more likely two vertices with the comma forgotten.
        if (dimensions_ == 0) dimensions_ = count == 3 ? 3 : 2;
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

    void line(bool is_point) {
        Shape::Path vertices =
            is_point && peek() != "(" && lowercase(peek()) != "empty" ? Shape::Path{vertex()} : path();
        if (is_point && vertices.size() > 1) refuse("a point has more than one vertex");
        if (!vertices.empty()) shape_.lines.push_back(std::move(vertices));
    }

    void polygon() {
        Shape::Polygon rings;
        list([&] {
            Shape::Path ring = path();
            if (ring.size() < 3) refuse("a ring needs at least three vertices");
            if (rounded(ring.front()) == rounded(ring.back())) ring.pop_back();
            rings.push_back(std::move(ring));
        });
        if (!rings.empty()) shape_.polygons.push_back(std::move(rings));
    }

    void geometry(int depth) {
        if (depth > limits::nesting) refuse("collections are nested deeper than the limit of {}", limits::nesting);
        const std::string name = geometry_name();
        if (name == "point" || name == "linestring") {
            line(name == "point");
        } else if (name == "polygon") {
            polygon();
        } else if (name == "multipoint" || name == "multilinestring") {
            list([&] { line(name == "multipoint"); });
        } else if (name == "multipolygon") {
            list([&] { polygon(); });
        } else if (name == "geometrycollection") {
            list([&] { geometry(depth + 1); });
        } else {
            throw InputError(unknown_name("geometry", name, geometry_names()));
        }
    }

    std::string_view text_;
    std::size_t position_ = 0;
    int dimensions_ = 0;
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
