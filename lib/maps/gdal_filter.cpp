#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/gdal_library.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::maps {

bool mentions_field(const std::string& where, const std::string& field) {
    return !field.empty() && lowercase(where).find(lowercase(field)) != std::string::npos;
}

#ifdef NIMBY_GDAL_LIBRARY

namespace {

struct Column {
    std::string name;
    std::vector<std::string> cells;

    /// A code such as 007 is text.
    [[nodiscard]] bool holds_numbers() const {
        return std::ranges::all_of(cells, [](const std::string& cell) {
            const bool is_code = cell.size() > 1 && cell[0] == '0' && cell[1] != '.';
            return cell.empty() || (!is_code && parse_number(cell));
        });
    }
};

/// Nothing if GDAL does not accept the condition, and then `complaint` says why.
std::optional<std::vector<bool>> matches(const std::string& where, const std::vector<Column>& columns,
                                         std::size_t rows, bool has_numbers, std::string& complaint) {
    const QuietAndOffline guard;
    const GdalDataset memory(
        GDAL(GDALCreate)(GDAL(GDALGetDriverByName)("Memory"), "", 0, 0, 0, GDT_Unknown, nullptr), GDAL(GDALClose));
    if (!memory) refuse("this GDAL cannot filter: {}", guard.error);
    OGRLayerH layer = GDAL(GDALDatasetCreateLayer)(memory.get(), "rows", nullptr, wkbNone, nullptr);
    for (const Column& column : columns) {
        const std::unique_ptr<void, void (*)(OGRFieldDefnH)> field(
            GDAL(OGR_Fld_Create)(column.name.c_str(), has_numbers && column.holds_numbers() ? OFTReal : OFTString),
            GDAL(OGR_Fld_Destroy));
        GDAL(OGR_L_CreateField)(layer, field.get(), 1);
    }
    if (GDAL(OGR_L_SetAttributeFilter)(layer, where.c_str()) != OGRERR_NONE) {
        complaint = guard.error;
        return std::nullopt;
    }
    using Feature = std::unique_ptr<void, void (*)(OGRFeatureH)>;
    for (std::size_t row = 0; row < rows; ++row) {
        const Feature feature(GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(layer)), GDAL(OGR_F_Destroy));
        for (std::size_t k = 0; k < columns.size(); ++k) {
            const std::string& cell = columns[k].cells[row];
            if (!cell.empty()) GDAL(OGR_F_SetFieldString)(feature.get(), static_cast<int>(k), cell.c_str());
        }
        GDAL(OGR_F_SetFID)(feature.get(), static_cast<GIntBig>(row));
        if (GDAL(OGR_L_CreateFeature)(layer, feature.get()) != OGRERR_NONE) guard.require_no_error();
        heed_stop_now_and_then(row);
    }
    std::vector<bool> is_kept(rows);
    while (const Feature feature{GDAL(OGR_L_GetNextFeature)(layer), GDAL(OGR_F_Destroy)})
        is_kept.at(static_cast<std::size_t>(GDAL(OGR_F_GetFID)(feature.get()))) = true;
    guard.require_no_error();
    return is_kept;
}

}  // namespace

RowFilter filter_for(const std::string& where) {
    if (where.empty()) return {};
    return [where](const std::vector<std::string>& header, std::size_t rows, const auto& cell) {
        std::vector<Column> columns;
        for (std::size_t k = 0; k < header.size(); ++k) {
            if (!mentions_field(where, header[k])) continue;
            Column& column = columns.emplace_back(Column{header[k], {}});
            for (std::size_t row = 0; row < rows; ++row) column.cells.push_back(cell(row, k));
        }
        // A column of digits may still be meant as text, as with LIKE.
        std::string complaint;
        std::string ignored;
        auto is_kept = matches(where, columns, rows, true, complaint);
        if (!is_kept) is_kept = matches(where, columns, rows, false, ignored);
        if (!is_kept)
            refuse("where {}: {} The columns are: {}", in_quotes(where), complaint.substr(0, 200),
                   printable(join(header).substr(0, 1000)));
        if (std::ranges::count(*is_kept, true) == 0)
            refuse("where {} leaves none of its {}", in_quotes(where), counted(rows, "feature"));
        return *is_kept;
    };
}

#else

RowFilter filter_for(const std::string& where) {
    if (!where.empty()) refuse_without_gdal();
    return {};
}

#endif

}  // namespace nimby::maps
