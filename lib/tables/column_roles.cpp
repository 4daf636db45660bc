#include "nimby/lib/tables/column_roles.hpp"

#include <algorithm>
#include <cctype>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

using Header = std::vector<std::string>;
using Columns = std::vector<std::size_t>;

/// The lower-case words of a column's name, without any unit in brackets: "UTM_Easting (m)" has utm and easting.
std::vector<std::string> words_of(std::string_view name) {
    std::string spaced;
    unsigned char before = ' ';
    for (const char letter : name.substr(0, name.find_first_of("([", 1))) {
        const auto byte = static_cast<unsigned char>(letter);
        if (std::isupper(byte) != 0 && std::islower(before) != 0) spaced += ' ';
        spaced += std::isalnum(byte) != 0 || byte >= 0x80 ? letter : ' ';
        before = byte;
    }
    std::vector<std::string> found;
    for (const auto word : words(spaced)) found.push_back(lowercase(trim(word)));
    return found;
}

std::string key_of(std::string_view name) {
    return join(words_of(name), "");
}

bool is_among(std::string_view word, std::string_view list) {
    const auto all = words(list);
    return std::ranges::find(all, word) != all.end();
}

template <class Test>
Columns columns_where(const Header& header, const Test& test) {
    Columns found;
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (test(header[i])) found.push_back(i);
    }
    return found;
}

Columns with_key(const Header& header, std::string_view keys) {
    return columns_where(header, [&](const auto& name) { return is_among(key_of(name), keys); });
}

Columns with_word(const Header& header, std::string_view list) {
    return columns_where(header, [&](const auto& name) {
        return std::ranges::any_of(words_of(name), [&](const auto& word) { return is_among(word, list); });
    });
}

Columns named(const Header& header, const std::string& wanted) {
    Columns found = columns_where(header, [&](const auto& name) { return name == wanted; });
    if (!found.empty() || key_of(wanted).empty()) return found;
    found = columns_where(header, [&](const auto& name) { return lowercase(name) == lowercase(wanted); });
    return found.empty() ? with_key(header, key_of(wanted)) : found;
}

std::vector<std::string> shown_names(const Header& header) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min<std::size_t>(header.size(), 200); ++i) {
        names.push_back(header[i].empty() ? std::to_string(i + 1) : header[i].substr(0, 200));
    }
    return names;
}

ColumnRoles::Column only(const Columns& found, const Header& header, std::string_view option) {
    if (found.empty()) return std::nullopt;
    if (found.size() == 1) return found[0];
    refuse("columns {} ({}) and {} ({}) could both be meant; choose one by name or number with --{}", found[0] + 1,
           in_quotes(header[found[0]]), found[1] + 1, in_quotes(header[found[1]]), option);
}

ColumnRoles::Column chosen(const Header& header, const std::string& wanted, std::string_view option) {
    if (const auto column = only(named(header, wanted), header, option)) return column;
    const double number = parse_number(wanted).value_or(0);
    if (number >= 1 && number <= static_cast<double>(header.size()) && wanted.find('.') == std::string::npos) {
        return static_cast<std::size_t>(number) - 1;
    }
    refuse("--{}: {}", option, unknown_name("column", wanted, shown_names(header)));
}

/// One way of naming a pair of coordinates. They are tried in order.
struct Naming {
    std::string_view x;
    std::string_view y;
    bool whole_name;
    bool geographic;
};
constexpr std::array namings{
    Naming{"x", "y", true, false},
    Naming{"easting eastings east xcoord xcoordinate coordx pointx posx xpos utmx utme xutm rechtswert ostwert",
           "northing northings north ycoord ycoordinate coordy pointy posy ypos utmy utmn yutm hochwert nordwert",
           true, false},
    Naming{"lon lng long longitude", "lat latitude", true, true},
    Naming{"lon lng long longitude", "lat latitude", false, true},
    Naming{"x easting east", "y northing north", false, false},
    Naming{"e", "n", true, false},
};

struct CoordinateColumns {
    Columns x;
    Columns y;
    bool geographic = false;
};

CoordinateColumns find_coordinates(const Header& header, const TableOptions& options) {
    const std::string& given_x = options.x.empty() ? options.longitude : options.x;
    const std::string& given_y = options.y.empty() ? options.latitude : options.y;
    const bool said_plane = !options.x.empty() || !options.y.empty();
    const bool said_globe = !options.longitude.empty() || !options.latitude.empty();
    CoordinateColumns found{named(header, given_x), named(header, given_y), said_globe};
    if (given_x.empty()) found.x.clear();
    if (given_y.empty()) found.y.clear();
    for (const Naming& naming : namings) {
        if (naming.geographic ? said_plane : said_globe) continue;
        const auto match = naming.whole_name ? with_key : with_word;
        CoordinateColumns pair{given_x.empty() ? match(header, naming.x) : found.x,
                               given_y.empty() ? match(header, naming.y) : found.y, naming.geographic};
        const bool both = (!pair.x.empty() || !given_x.empty()) && (!pair.y.empty() || !given_y.empty());
        if (both && (pair.x != pair.y || pair.x.empty())) return pair;
    }
    return found;
}

}  // namespace

bool names_coordinates(const Header& header, const TableOptions& options) {
    const CoordinateColumns found = find_coordinates(header, options);
    return !found.x.empty() && !found.y.empty();
}

ColumnRoles coordinate_roles(const Header& header, const TableOptions& options, ColumnRoles::Column geometry) {
    if (!(options.x + options.y).empty() && !(options.longitude + options.latitude).empty()) {
        refuse("give --x and --y, or --lon and --lat, but not a mix of them");
    }
    const CoordinateColumns found = find_coordinates(header, options);
    ColumnRoles roles;
    roles.geographic = found.geographic;
    const auto pick = [&](const Columns& candidates, const std::string& given, std::string_view option) {
        return given.empty() ? only(candidates, header, option) : chosen(header, given, option);
    };
    roles[Field::x] = pick(found.x, options.x + options.longitude, found.geographic ? "lon" : "x");
    roles[Field::y] = pick(found.y, options.y + options.latitude, found.geographic ? "lat" : "y");
    if (!roles[Field::x] && !roles[Field::y] && geometry) {
        roles.geometry = geometry;
    } else if (!roles[Field::x] || !roles[Field::y]) {
        refuse("cannot tell which columns hold the coordinates; name them with --x and --y. The columns are: {}",
               printable(join(shown_names(header))));
    } else if (roles[Field::x] == roles[Field::y]) {
        refuse("both coordinates are taken from the same column");
    }
    return roles;
}

void add_attribute_roles(ColumnRoles& roles, const Header& header, const TableOptions& options,
                         Warnings& warnings) {
    if (!options.weight.empty() && !options.protection.empty()) refuse("give --weight or --protect, not both");
    const auto pick = [&](const std::string& given, std::string_view keys, std::string_view option) {
        return given.empty() ? only(with_key(header, keys), header, option) : chosen(header, given, option);
    };
    roles.texts.clear();
    for (const std::string& wanted : options.text_columns) {
        const std::vector<std::size_t> found = named(header, wanted);
        if (found.empty()) throw InputError(unknown_name("column", wanted, shown_names(header)));
        if (found.size() > 1) refuse("there are {} columns named {}", found.size(), in_quotes(wanted));
        roles.texts.push_back(found.front());
    }
    if (options.reads_weights) {
        roles[Field::protection] = pick(options.protection, "", "protect");
        if (!roles[Field::protection]) roles[Field::weight] = pick(options.weight, "weight weights", "weight");
        roles[Field::service_weight] =
            pick(options.service_weight, "serviceweight serviceweights", "service-weight");
    }
    roles.name = pick(options.name, "", "name");
    for (const Columns& found :
         {with_key(header, "name"), with_word(header, "name"),
          with_key(header, "town city place label village title"), with_key(header, "id")}) {
        if (!roles.name && !found.empty()) roles.name = found.front();
    }
    if (roles[Field::weight] || roles[Field::protection] || !options.reads_weights) return;
    for (const std::size_t column : with_word(header, "w wt weight weights")) {
        if (std::ranges::find(roles.numbers, column) != roles.numbers.end()) continue;
        warnings.push_back(fmt::format("the column {} is not used; pass it to --weight if it holds the weights",
                                       in_quotes(header[column])));
    }
}

}  // namespace nimby
