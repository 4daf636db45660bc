#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/gdal_library.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby::maps {

#ifdef NIMBY_GDAL_LIBRARY

namespace {

/// The columns and rows that cover a box.
Box cells_under(const RasterGrid& grid, const Box& area) {
    const double cell_area = cross(grid.column_step, grid.row_step);
    Box cells;
    for (const Point corner : area.corners())
        cells.include((1 / cell_area) * Point{cross(corner - grid.origin, grid.row_step),
                                              cross(grid.column_step, corner - grid.origin)});
    return {{std::floor(cells.low.x), std::floor(cells.low.y)},
            {std::ceil(cells.high.x), std::ceil(cells.high.y)}};
}

}  // namespace

RasterGrid read_raster(const std::filesystem::path& path, const Window& window,
                       const std::function<void(std::span<const double>)>& take_row) {
    const QuietAndOffline guard;
    const std::array<const char*, 3> drivers{"GTiff", "AAIGrid", nullptr};
    const GdalDataset dataset =
        open_dataset(path, GDAL_OF_RASTER, drivers.data(), "GeoTIFF or an ASCII grid", guard);
    std::array<double, 6> place{};
    const bool is_placed = GDAL(GDALGetGeoTransform)(dataset.get(), place.data()) == CE_None;
    RasterGrid grid{crs_name(GDAL(GDALGetSpatialRef)(dataset.get())),
                    GDAL(GDALGetRasterCount)(dataset.get()),
                    {place[0], place[3]},
                    {place[1], place[4]},
                    {place[2], place[5]}};
    if (!is_placed || grid.bands < 1 || !std::isnormal(cross(grid.column_step, grid.row_step)))
        refuse("it is only a picture: it does not say where its cells lie");

    const Box all{{0, 0},
                  {1.0 * GDAL(GDALGetRasterXSize)(dataset.get()), 1.0 * GDAL(GDALGetRasterYSize)(dataset.get())}};
    auto area = window ? window(grid.crs) : std::nullopt;
    // A worldwide raster may count its longitudes from 0 to 360.
    if (area && area->low.x < 0 && grid.at(all.high).x > 180 && grid.at(all.high).x <= 361) area.reset();
    const Box cells = area ? all.intersection(cells_under(grid, *area)) : all;
    grid.is_whole = cells == all;
    if (cells.empty() || cells.area() == 0) return grid;
    grid.origin = grid.at(cells.low);

    GDALRasterBandH band = GDAL(GDALGetRasterBand)(dataset.get(), 1);
    GDALRasterBandH mask = GDAL(GDALGetMaskBand)(band);
    const double scale = GDAL(GDALGetRasterScale)(band, nullptr);
    const double offset = GDAL(GDALGetRasterOffset)(band, nullptr);
    const auto width = static_cast<int>(cells.width());
    std::vector<double> values(static_cast<std::size_t>(width));
    std::vector<std::uint8_t> has_data(values.size());
    for (auto row = static_cast<int>(cells.low.y); row < cells.high.y; ++row) {
        const auto read = [&](GDALRasterBandH from, void* into, GDALDataType type) {
            return GDAL(GDALRasterIO)(from, GF_Read, static_cast<int>(cells.low.x), row, width, 1, into, width, 1,
                                      type, 0, 0) == CE_None;
        };
        if (!read(band, values.data(), GDT_Float64) || !read(mask, has_data.data(), GDT_Byte))
            refuse("row {} cannot be read: {}", row + 1, guard.error.substr(0, 300));
        for (std::size_t k = 0; k < values.size(); ++k)
            values[k] = has_data[k] == 0 ? NAN : values[k] * scale + offset;
        take_row(values);
        heed_stop();
    }
    return grid;
}

#else

RasterGrid read_raster(const std::filesystem::path& /*path*/, const Window& /*window*/,
                       const std::function<void(std::span<const double>)>& /*take_row*/) {
    refuse_without_gdal();
}

#endif

}  // namespace nimby::maps
