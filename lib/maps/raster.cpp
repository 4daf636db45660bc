#include "nimby/lib/maps/raster.hpp"

#include <fmt/ranges.h>

#include <set>

#include "nimby/lib/geometry/outline.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/column_roles.hpp"

namespace nimby::maps {
namespace {

constexpr std::size_t most_values_shown = 50;

void warn_of_bands(const RasterGrid& grid, Warnings& warnings) {
    if (grid.bands > 1)
        warnings.push_back(fmt::format("it has {} bands, and only the first was read", grid.bands));
}

/// The edges between chosen cells and others, in columns and rows, with the chosen ones on their left.
class EdgeTracer {
public:
    void add_row(const std::vector<bool>& row) {
        above_.resize(row.size());
        const double y = rows_++;
        const auto change_at = [&](std::size_t k) {
            return k < row.size() ? static_cast<int>(row[k]) - static_cast<int>(above_[k]) : 0;
        };
        for (std::size_t k = 0, start = 0; k <= row.size(); ++k) {
            const auto x = static_cast<double>(k);
            if (change_at(k) != change_at(start)) {
                if (change_at(start) != 0) add({static_cast<double>(start), y}, {x, y}, change_at(start) > 0);
                start = k;
            }
            const bool is_left_chosen = k > 0 && row[k - 1];
            if (is_left_chosen != (k < row.size() && row[k])) add({x, y}, {x, y + 1}, is_left_chosen);
        }
        above_ = row;
        if (edges_.size() > limits::layer_vertices / 4)
            refuse("its areas pass the limit of {} edges; cut the raster down", limits::layer_vertices / 4);
    }

    Features polygons() && {
        add_row(std::vector<bool>(above_.size()));
        return polygons_from_edges(std::move(edges_), 0);
    }

private:
    void add(Point from, Point to, bool is_forward) {
        edges_.push_back(is_forward ? LineSegment{from, to} : LineSegment{to, from});
    }

    std::vector<bool> above_;
    double rows_ = 0;
    std::vector<LineSegment> edges_;
};

}  // namespace

bool is_raster(std::string_view start) {
    using namespace std::string_view_literals;
    const auto has_mark = [&](std::string_view mark) { return start.starts_with(mark); };
    return std::ranges::any_of(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}, has_mark) ||
           (lowercase(start.substr(0, 5)) == "ncols" &&
            lowercase(start.substr(0, 200)).find("llc") != std::string::npos);
}

RasterAreas read_raster_areas(const std::string& path, std::span<const double> values, const Window& window,
                              Warnings& warnings) {
    EdgeTracer tracer;
    std::set<double> seen;
    std::vector<bool> row;
    const RasterGrid grid = read_raster(path, window, [&](std::span<const double> cells) {
        row.resize(cells.size());
        for (std::size_t k = 0; k < cells.size(); ++k) {
            const double cell = cells[k];
            if (k > 0 && cell == cells[k - 1]) {
                row[k] = row[k - 1];
                continue;
            }
            // A raster of single precision holds only the float that is nearest to a listed 0.1.
            const auto is_listed = [&](double value) {
                return cell == value || cell == static_cast<float>(value);
            };
            row[k] = values.empty() ? std::abs(cell) > 0 : std::ranges::any_of(values, is_listed);
            if (!std::isnan(cell) && seen.size() <= most_values_shown) seen.insert(cell);
        }
        tracer.add_row(row);
    });
    warn_of_bands(grid, warnings);
    RasterAreas areas{{.crs = grid.crs, .shapes = std::move(tracer).polygons()}, grid.is_whole};
    const std::string held =
        fmt::format("{}{}", fmt::join(seen, ", "), seen.size() > most_values_shown ? " and more" : "");
    if (!areas.source.has_shapes() && grid.is_whole)
        refuse("no cell has {}; its values are: {}",
               values.empty() ? "a value but 0" : fmt::format("any of the values {}", fmt::join(values, ", ")),
               held);
    if (values.empty() && seen.size() - seen.count(0) > 1)
        warnings.push_back(fmt::format(
            "every cell with a value but 0 counts; to choose among {}, list them after a colon", held));
    Features& shapes = areas.source.shapes;
    for (Point& vertex : shapes.vertices) vertex = grid.at(vertex);
    for (const Features::Path& ring : shapes.paths) {
        if (ring.kind == Features::Kind::hole) continue;
        areas.source.table.x.push_back(shapes.vertices[ring.first].x);
        areas.source.table.y.push_back(shapes.vertices[ring.first].y);
    }
    return areas;
}

PointSource read_raster_demand(const std::string& path, const TableOptions& options, Warnings& warnings) {
    ColumnRoles roles;
    add_attribute_roles(roles, {"value"}, options, warnings);
    PointSource source;
    DemandTable& table = source.table;
    std::size_t row = 0;
    const RasterGrid grid = read_raster(path, {}, [&](std::span<const double> cells) {
        for (std::size_t k = 0; k < cells.size(); ++k) {
            // Projected population grids hold specks of rounding error where nobody lives.
            if (std::isnan(cells[k]) || std::abs(cells[k]) < limits::least_weight) continue;
            if (const auto complaint = complaint_about(Field::service_weight, cells[k]); !complaint.empty())
                refuse("row {}, column {}: the value {}", row + 1, k + 1, complaint);
            table.x.push_back(static_cast<double>(k) + 0.5);
            table.y.push_back(static_cast<double>(row) + 0.5);
            table.service_weight.push_back(cells[k]);
        }
        if (table.size() > limits::points) refuse("there are more points than the limit of {}", limits::points);
        ++row;
    });
    warn_of_bands(grid, warnings);
    if (table.size() == 0) refuse("no cell has a value above 0");
    for (std::size_t i = 0; i < table.size(); ++i) {
        const Point centre = grid.at({table.x[i], table.y[i]});
        table.x[i] = centre.x;
        table.y[i] = centre.y;
    }
    for (const Field field : {Field::weight, Field::protection}) {
        if (roles[field]) table.column(field) = table.service_weight;
    }
    source.texts.resize(roles.texts.size());
    for (std::vector<std::string>& column : source.texts) {
        for (const double value : table.service_weight) column.push_back(fmt::format("{}", value));
    }
    source.crs = grid.crs;
    return source;
}

}  // namespace nimby::maps
