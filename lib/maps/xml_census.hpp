#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

/// What GDAL does not tell about the XML files that it reads. These look only at the names of tags, and at the
/// text that directly follows one.
namespace nimby::maps {

struct KmlCensus {
    std::size_t placemarks = 0;
    std::size_t overlays = 0;
    /// What each NetworkLink refers to.
    std::vector<std::string> links;
};

KmlCensus census_of_kml(std::string_view kml);

/// Adds each text in a part of a workbook that is spelt like a number. A cell with any other such spelling is one.
void add_texts_like_numbers(std::string_view xml, std::set<std::string>& texts);

}  // namespace nimby::maps
