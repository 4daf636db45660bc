#include "nimby/lib/maps/xml_census.hpp"

#include <algorithm>

#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::maps {
namespace {

constexpr std::string_view start_of_data = "<![CDATA[";

void skip_past(std::string_view& xml, std::string_view mark) {
    const std::size_t at = xml.find(mark);
    xml = at == std::string_view::npos ? "" : xml.substr(at + mark.size());
}

/// Calls `visit(name, text)` for each start tag, with its name less any prefix and the text up to the next tag.
template <class Visit>
void for_each_tag(std::string_view xml, const Visit& visit) {
    for (skip_past(xml, "<"); !xml.empty(); skip_past(xml, "<")) {
        if (xml.starts_with("!--") || xml.starts_with(start_of_data.substr(1))) {
            skip_past(xml, xml.starts_with("!--") ? "-->" : "]]>");
            continue;
        }
        const std::string_view name = xml.substr(0, xml.find_first_of(" \t\r\n/>"));
        skip_past(xml, ">");
        std::string_view text = xml.substr(0, xml.find('<'));
        if (std::string_view data = xml.substr(text.size()); data.starts_with(start_of_data)) {
            data.remove_prefix(start_of_data.size());
            text = data.substr(0, data.find("]]>"));
        }
        visit(name.substr(name.find(':') + 1), trim(text));
    }
}

}  // namespace

KmlCensus census_of_kml(std::string_view kml) {
    KmlCensus census;
    bool is_in_link = false;
    for_each_tag(kml, [&](std::string_view name, std::string_view text) {
        census.placemarks += name == "Placemark" ? 1 : 0;
        census.overlays += name == "GroundOverlay" ? 1 : 0;
        if (name == "href" && is_in_link) census.links.emplace_back(text);
        is_in_link = name == "NetworkLink" || (is_in_link && name != "href");
    });
    return census;
}

void add_texts_like_numbers(std::string_view xml, std::set<std::string>& texts) {
    for_each_tag(xml, [&](std::string_view name, std::string_view text) {
        if (name == "t" && parse_number(text)) texts.emplace(text);
    });
}

}  // namespace nimby::maps
