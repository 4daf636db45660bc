#include "nimby/lib/tables/column_names.hpp"

#include <algorithm>
#include <array>

#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/angle.hpp"
#include "nimby/lib/text/folding.hpp"

namespace nimby {
namespace {

constexpr std::size_t longest_dbase_name = 10;

constexpr std::string_view germanic_longitudes =
    "lange laenge langengrad laengengrad geolange geolaenge lengte lengtegraad laengde laengdegrad lengdegrad "
    "langdgrad";

constexpr std::array<std::string_view, 2> names_of_degrees{
    "lon lng long longitude longitud longitudine longitudinea boylam dlugosc delka dlzka hosszusag pituusaste "
    "pituus duzina dolzina ilguma intptlon intptlong londd longdd lonwgs longwgs xlon xlong declon declong gpslon "
    "gpslong geolon geolong долгота Долгота довгота Довгота μήκος Μήκος",
    "lat latitude latitud latitudine latitudinea enlem szerokosc sirka szelesseg leveysaste leveys sirina platuma "
    "breite breitengrad geobreite breedte breedtegraad bredde breddegrad breddgrad intptlat latdd latwgs ylat "
    "declat "
    "gpslat geolat широта Широта πλάτος Πλάτος"};

constexpr std::string_view words_for_name = "name nom nombre naam navn namn nome nazwa nazev nimi nev ad adi isim";
constexpr std::string_view words_for_town =
    "town city place village municipality settlement locality ort stadt gemeinde ville commune ciudad municipio "
    "localidad comune citta cidade plaats gemeente miasto sehir koy";
constexpr std::string_view words_for_surroundings =
    "state county country province region district admin adm nation continent canton land bundesland provincia";

std::vector<std::string> words_before_unit(std::string_view name) {
    return words_of_name(name.substr(0, name.find_first_of("([", 1)));
}

std::string key_of(std::string_view name) {
    return join(words_before_unit(name), "");
}

bool has_word(const std::vector<std::string>& found, std::string_view list) {
    return std::ranges::any_of(found, [&](const std::string& word) { return is_among(word, list); });
}

template <class Test>
ColumnList columns_where(const Header& header, const Test& test) {
    ColumnList found;
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (test(header[i])) found.push_back(i);
    }
    return found;
}

/// A year or a datum may follow the word, as in INTPTLAT20.
bool names_axis(std::string_view word, int axis) {
    word = word.substr(0, word.find_last_not_of("0123456789") + 1);
    return is_among(word, names_of_degrees.at(axis)) || (axis == 0 && is_among(word, germanic_longitudes));
}

bool has_axis(const std::vector<std::string>& found, int axis) {
    return std::ranges::any_of(found, [&](const std::string& word) { return names_axis(word, axis); });
}

}  // namespace

ColumnList with_key(const Header& header, std::string_view list) {
    return columns_where(header, [&](const auto& name) { return is_among(key_of(name), list); });
}

ColumnList with_word(const Header& header, std::string_view list) {
    return columns_where(header, [&](const auto& name) { return has_word(words_before_unit(name), list); });
}

ColumnList columns_named(const Header& header, const std::string& wanted) {
    ColumnList found = columns_where(header, [&](const auto& name) { return name == wanted; });
    if (!found.empty() || key_of(wanted).empty()) return found;
    found = columns_where(header, [&](const auto& name) { return lowercase(name) == lowercase(wanted); });
    if (found.empty()) found = with_key(header, key_of(wanted));
    if (!found.empty() || wanted.size() <= longest_dbase_name) return found;
    return columns_where(header, [&](const auto& name) {
        return lowercase(name) == lowercase(wanted.substr(0, longest_dbase_name));
    });
}

std::vector<std::string> shown_names(const Header& header) {
    constexpr std::size_t most = 200;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(header.size(), most); ++i)
        names.push_back(header[i].empty() ? std::to_string(i + 1) : header[i].substr(0, most));
    return names;
}

ColumnList with_name_of_degrees(const Header& header, int axis) {
    const ColumnList whole =
        columns_where(header, [&](const auto& name) { return names_axis(key_of(name), axis); });
    return !whole.empty() ? whole : columns_where(header, [&](const auto& name) {
        return mentions_axis(name, axis) && !mentions_axis(name, 1 - axis);
    });
}

bool mentions_axis(std::string_view name, int axis) {
    return has_axis(words_of_name(name), axis);
}

bool mentions_degrees(std::string_view name) {
    return has_word(words_of_name(name), "deg degree degrees dd grad grados derece wgs wgs84 4326 epsg4326");
}

bool counts_backwards(std::string_view name, int axis) {
    // Single letters of other languages are too common in names, as in LAT_D for the degrees.
    const std::vector<std::string> found = words_of_name(name);
    std::string hemispheres;
    for (const std::string& word : found) {
        if (word.size() > 1 || is_among(word, "n s e w o"))
            hemispheres += word == "o" ? meaning_of_o(name) : hemisphere_named(word);
    }
    const auto has = [&](char hemisphere) { return hemispheres.find(hemisphere) != std::string::npos; };
    const bool gives_signs = has_word(found, "negative neg minus") || name.find("-)") != std::string_view::npos ||
                             name.find("(-") != std::string_view::npos;
    return has(axis == 0 ? 'W' : 'S') && !has(axis == 0 ? 'E' : 'N') && !gives_signs;
}

char meaning_of_o(std::string_view name) {
    const std::vector<std::string> found = words_of_name(name);
    if (has_word(found, germanic_longitudes) || has_word(found, "koordinaten")) return 'E';
    return has_word(found, "longitud longitudine coordenadas coordonnees") ? 'W' : 0;
}

bool is_name_of_place(std::string_view name) {
    return has_word(words_of_name(name),
                    "location coordinates coordinate coords coord position point geopoint geolocation gps latlon "
                    "latlng latlong lonlat lnglat longlat koordinaten coordonnees coordenadas koordinat konum") ||
           (mentions_axis(name, 0) && mentions_axis(name, 1));
}

ColumnList name_columns(const Header& header) {
    const auto with_name_and = [&](const auto& test) {
        return columns_where(header, [&](const auto& name) {
            const std::vector<std::string> found = words_before_unit(name);
            return has_word(found, words_for_name) && test(found);
        });
    };
    ColumnList all;
    for (const ColumnList& found :
         {with_key(header, "name"), with_key(header, words_for_name),
          with_name_and([](const auto& found) { return has_word(found, words_for_town); }),
          with_key(header, words_for_town),
          with_name_and([](const auto& found) { return !has_word(found, words_for_surroundings); }),
          with_key(header, "label title"), with_word(header, "name"), with_key(header, "id")})
        all.insert(all.end(), found.begin(), found.end());
    return all;
}

bool is_unit(std::string_view cell) {
    constexpr std::size_t longest = 40;
    if (cell.size() > longest) return false;
    const std::vector<std::string> found = words_of_name(cell);
    const bool is_bracketed =
        (cell.starts_with('[') && cell.ends_with(']')) || (cell.starts_with('(') && cell.ends_with(')'));
    const bool has_digit = cell.find_first_of("0123456789") != std::string_view::npos;
    return (is_bracketed && !has_digit) ||
           (!found.empty() && found.size() <= 3 && (!has_digit || mentions_degrees(found[0])) &&
            (mentions_degrees(cell) || is_among(join(found, ""),
                                                "m km ft mi metre metres meter meters kilometres "
                                                "kilometers feet miles persons people inhabitants")));
}

}  // namespace nimby
