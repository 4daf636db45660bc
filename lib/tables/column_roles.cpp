#include "nimby/lib/tables/column_roles.hpp"

#include <algorithm>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/column_names.hpp"
#include "nimby/lib/text/angle.hpp"
#include "nimby/lib/text/cell_number.hpp"
#include "nimby/lib/text/folding.hpp"

namespace nimby {
namespace {

constexpr Box all_degrees{{-180, -90}, {360, 90}};

ColumnRoles::Column only(const ColumnList& found, const Header& header, std::string_view option) {
    if (found.empty()) return std::nullopt;
    if (found.size() == 1) return found[0];
    refuse("columns {} ({}) and {} ({}) could both be meant; choose one by name or number with --{}", found[0] + 1,
           in_quotes(header[found[0]]), found[1] + 1, in_quotes(header[found[1]]), option);
}

ColumnRoles::Column chosen(const Header& header, const std::string& wanted, std::string_view option) {
    if (const auto column = only(columns_named(header, wanted), header, option)) return column;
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
    ColumnList x;
    ColumnList y;
    bool geographic = false;
};

CoordinateColumns find_coordinates(const Header& header, const TableOptions& options) {
    const std::string& given_x = options.x.empty() ? options.longitude : options.x;
    const std::string& given_y = options.y.empty() ? options.latitude : options.y;
    const bool said_plane = !options.x.empty() || !options.y.empty();
    const bool said_globe = !options.longitude.empty() || !options.latitude.empty();
    CoordinateColumns found{columns_named(header, given_x), columns_named(header, given_y), said_globe};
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
    const CoordinateColumns degrees{given_x.empty() ? with_name_of_degrees(header, 0) : found.x,
                                    given_y.empty() ? with_name_of_degrees(header, 1) : found.y, true};
    return said_plane || degrees.x.empty() || degrees.y.empty() ? found : degrees;
}

/// Looks again at columns that were taken as x and y of a plain plane.
void look_for_degrees(ColumnRoles& roles, const Header& header, bool were_named, const FirstRow& first_row) {
    ColumnRoles::Column& x = roles[Field::x];
    ColumnRoles::Column& y = roles[Field::y];
    if (!x || !y) return;
    const std::string& x_name = header[*x];
    const std::string& y_name = header[*y];
    if (mentions_axis(x_name, 1) && mentions_axis(y_name, 0)) {
        roles.doubt = fmt::format(
            "the degrees in {} and {} were taken as x and y of a plain plane; for a map, give them to --lat and "
            "--lon, and otherwise add --crs none",
            in_quotes(x_name), in_quotes(y_name));
        return;
    }
    roles.may_be_degrees = (mentions_axis(x_name, 0) && mentions_axis(y_name, 1)) ||
                           (mentions_degrees(x_name) && mentions_degrees(y_name));
    if (were_named || roles.may_be_degrees) return;
    const ColumnList longitudes = with_name_of_degrees(header, 0);
    const ColumnList latitudes = with_name_of_degrees(header, 1);
    if (longitudes.empty() || latitudes.empty()) return;
    const auto place_in = [&](std::size_t across, std::size_t up) {
        return first_row ? Point{first_row(across).value_or(NAN), first_row(up).value_or(NAN)} : Point{NAN, NAN};
    };
    // One pair is often a rounded copy of the other, or a label's place beside a centre.
    const Box around = bounding_box(std::array{place_in(longitudes[0], latitudes[0])}).grown(0.1);
    if (around.contains(place_in(*x, *y)) || around.contains(place_in(*y, *x))) {
        x = longitudes[0];
        y = latitudes[0];
        roles.geographic = true;
        return;
    }
    roles.doubt = fmt::format(
        "its columns {} and {} were taken as a plain plane; for a map, name their system with "
        "--crs, or give the degrees in {} and {} to --lon and --lat",
        in_quotes(x_name), in_quotes(y_name), in_quotes(header[longitudes[0]]), in_quotes(header[latitudes[0]]));
}

/// 0 if the name has longitude before latitude, 1 if it has latitude first, and nothing if it does not tell.
std::optional<int> first_axis_in(std::string_view name) {
    for (const std::string& word : words_of_name(name)) {
        if (is_among(word, "lonlat lnglat longlat xy x") || mentions_axis(word, 0)) return 0;
        if (is_among(word, "latlon latlng latlong y") || mentions_axis(word, 1)) return 1;
    }
    return std::nullopt;
}

}  // namespace

bool names_coordinates(const Header& header, const TableOptions& options) {
    if (options.has_only_x) return !columns_named(header, options.x).empty();
    // Under a wrong delimiter every line of the sample is one cell, and comparing each with all the usual names is
    // slow.
    if (header.size() < 2 && (options.x + options.y + options.longitude + options.latitude).empty()) return false;
    const CoordinateColumns found = find_coordinates(header, options);
    return !found.x.empty() && !found.y.empty();
}

ColumnRoles coordinate_roles(const Header& header, const TableOptions& options, ColumnRoles::Column geometry,
                             const FirstRow& first_row) {
    if (!(options.x + options.y).empty() && !(options.longitude + options.latitude).empty()) {
        refuse("give --x and --y, or --lon and --lat, but not a mix of them");
    }
    ColumnRoles roles;
    if (options.has_only_x) {
        roles[Field::x] = chosen(header, options.x, "x");
        return roles;
    }
    const CoordinateColumns found = find_coordinates(header, options);
    roles.geographic = found.geographic;
    const auto pick = [&](const ColumnList& candidates, const std::string& given, std::string_view option) {
        return given.empty() ? only(candidates, header, option) : chosen(header, given, option);
    };
    roles[Field::x] = pick(found.x, options.x + options.longitude, found.geographic ? "lon" : "x");
    roles[Field::y] = pick(found.y, options.y + options.latitude, found.geographic ? "lat" : "y");
    if (!roles[Field::x] && !roles[Field::y] && geometry) {
        roles.geometry = geometry;
    } else if (!roles[Field::x] || !roles[Field::y]) {
        refuse(
            "cannot tell which columns hold the coordinates; name them with --lon and --lat if they are degrees, "
            "and otherwise with --x and --y. The columns are: {}",
            printable(join(shown_names(header))));
    } else if (roles[Field::x] == roles[Field::y]) {
        refuse("both coordinates are taken from the same column");
    }
    if (!roles.geographic) look_for_degrees(roles, header, !(options.x + options.y).empty(), first_row);
    return roles;
}

ColumnRoles::Column pair_column(const Header& header, const std::vector<std::string>& first_row,
                                const TableOptions& options) {
    const std::string across = options.x + options.longitude;
    const std::string up = options.y + options.latitude;
    if (!across.empty() && !up.empty() && across != up) return std::nullopt;
    const std::string& given = across.empty() ? up : across;
    const ColumnList meant = given.empty() ? ColumnList() : columns_named(header, given);
    ColumnRoles::Column found;
    for (std::size_t k = 0; k < std::min(header.size(), first_row.size()); ++k) {
        const std::string& cell = first_row[k];
        const auto pair = parse_coordinate_pair(cell);
        if (!pair || (!given.empty() && std::ranges::count(meant, k) == 0 && given != std::to_string(k + 1)))
            continue;
        // A lone comma between whole numbers is a decimal mark, and a lone space groups thousands.
        const bool is_plain_to_see = (*pair)[0].is_marked || std::ranges::count(cell, '.') == 2;
        if (looks_numeric(cell)) continue;
        if (!given.empty() || is_name_of_place(header[k])) return k;
        if (is_plain_to_see && !found) found = k;
    }
    return found;
}

ColumnRoles pair_roles(std::size_t column, const Header& header, const std::vector<std::string>& sample,
                       const TableOptions& options, Warnings& warnings) {
    ColumnRoles roles{.pair = column};
    std::array<double, 2> greatest{};
    bool has_letters = true;
    for (const std::string& cell : sample) {
        const auto pair = parse_coordinate_pair(cell);
        if (!pair) continue;
        for (const std::size_t k : {0U, 1U})
            greatest.at(k) = std::max(greatest.at(k), std::abs(pair->at(k).degrees));
        has_letters = has_letters && (*pair)[0].hemisphere != 0;
    }
    const bool said_globe = !(options.longitude + options.latitude).empty();
    const bool said_plane = !(options.x + options.y).empty() || !with_word({header[column]}, "x xy").empty();
    const bool fits_globe = !said_plane && std::ranges::max(greatest) <= 360 && std::ranges::min(greatest) <= 90;
    roles.geographic = said_globe || has_letters || (fits_globe && mentions_axis(header[column], 1));
    roles.may_be_degrees = fits_globe && !roles.geographic;
    if ((options.x + options.longitude).empty() != (options.y + options.latitude).empty()) {
        roles.has_y_first = (options.x + options.longitude).empty();
    } else if (const auto axis = first_axis_in(header[column])) {
        roles.has_y_first = axis == 1;
    } else if (fits_globe && (has_letters || std::ranges::max(greatest) > 90)) {
        roles.has_y_first = greatest[0] <= 90;
    } else if (fits_globe || said_globe) {
        // People and web maps write the latitude first, and GeoJSON's lists have the longitude first.
        roles.has_y_first = !sample.at(0).starts_with('[');
        warnings.push_back(fmt::format(
            "the first number in {} was taken as the {}; if it is the {}, give that column to --{} alone",
            header[column].empty() ? fmt::format("column {}", column + 1) : in_quotes(header[column]),
            roles.has_y_first ? "latitude" : "longitude", roles.has_y_first ? "longitude" : "latitude",
            roles.has_y_first ? "lon" : "lat"));
    }
    return roles;
}

void settle_coordinates(PointSource& source, const ColumnRoles& roles, const Header& header, Warnings& warnings) {
    DemandTable& table = source.table;
    source.doubt = roles.doubt;
    for (std::size_t i = 0; roles.may_be_degrees && i < std::min(table.size(), table.y.size()); ++i) {
        if (!all_degrees.contains(Point{table.x[i], table.y[i]})) return;
    }
    if (!roles.geographic && !roles.may_be_degrees) return;
    source.crs = longitude_and_latitude;
    source.is_crs_guessed = !roles.geographic;
    for (const int axis : {0, 1}) {
        const Field field = axis == 0 ? Field::x : Field::y;
        std::vector<double>& degrees = table.column(field);
        const auto column = roles[field];
        if (!column || !counts_backwards(header[*column], axis) ||
            std::ranges::none_of(degrees, [](double angle) { return angle > 0; }))
            continue;
        for (double& angle : degrees) angle = -angle;
        warnings.push_back(fmt::format("the degrees in {} were counted to the {}", in_quotes(header[*column]),
                                       axis == 0 ? "west" : "south"));
    }
}

void add_attribute_roles(ColumnRoles& roles, const Header& header, const TableOptions& options,
                         Warnings& warnings) {
    if (!options.weight.empty() && !options.protection.empty()) refuse("give --weight or --protect, not both");
    const auto pick = [&](const std::string& given, std::string_view keys, std::string_view option) {
        return given.empty() ? only(with_key(header, keys), header, option) : chosen(header, given, option);
    };
    roles.texts.clear();
    for (const std::string& wanted : options.text_columns) {
        const std::vector<std::size_t> found = columns_named(header, wanted);
        if (found.empty()) throw InputError(unknown_name("column", wanted, shown_names(header)));
        if (found.size() > 1) refuse("there are {} columns named {}", found.size(), in_quotes(wanted));
        roles.texts.push_back(found.front());
    }
    if (options.reads_weights) {
        roles[Field::protection] = pick(options.protection, "", "protect");
        if (!roles[Field::protection]) roles[Field::weight] = pick(options.weight, "weight weights", "weight");
        roles[Field::service_weight] =
            pick(options.service_weight, "serviceweight serviceweights servicewe servicewei", "service-weight");
    }
    roles.name = pick(options.name, "", "name");
    if (const ColumnList found = name_columns(header); !roles.name && !found.empty()) roles.name = found.front();
    if (roles[Field::weight] || roles[Field::protection] || !options.reads_weights) return;
    for (const std::size_t column : with_word(header, "w wt weight weights")) {
        if (mentions_axis(header[column], 0)) continue;
        if (std::ranges::find(roles.numbers, column) != roles.numbers.end()) continue;
        warnings.push_back(fmt::format("the column {} is not used; pass it to --weight if it holds the weights",
                                       in_quotes(header[column])));
    }
}

}  // namespace nimby
