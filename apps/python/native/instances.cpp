#include <list>

#include "nimby/apps/python/native/bindings.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/large_array.hpp"
#include "nimby/lib/tables/column_roles.hpp"

namespace nimby::python {
namespace {

using Words = std::map<std::string, std::string>;
using Loaded = std::pair<Instance, Warnings>;

LoadOptions options_from(Words words, std::vector<std::string> forbid, double buffer) {
    LoadOptions options{.table = {.x = words["x"],
                                  .y = words["y"],
                                  .longitude = words["lon"],
                                  .latitude = words["lat"],
                                  .name = words["name"],
                                  .weight = words["weight"],
                                  .protection = words["protect"],
                                  .service_weight = words["service_weight"],
                                  .encoding = words["encoding"],
                                  .keep_long_numbers = words.contains("exact")},
                        .region = words["region"],
                        .forbid = std::move(forbid),
                        .buffer = buffer,
                        .crs = words["crs"]};
    if (words.contains("metric")) options.metric = metric_named(words["metric"]);
    if (words.contains("decimal")) options.table.decimal_mark = decimal_mark_named(words["decimal"]);
    return options;
}

/// A column on its way from Python. The buffer protocol, unlike pybind11's NumPy support, works with every version
/// of NumPy.
class ColumnCopy {
public:
    static constexpr py::ssize_t block = 1024;

    ColumnCopy(const py::buffer& buffer, std::vector<double>& column)
        : source_(buffer.request()), column_(&column) {
        if (source_.ndim != 1 || source_.format != "d")
            refuse("a column must be a one-dimensional array of doubles");
        column.reserve(source_.size);
        prefer_huge_pages(column.data(), column.capacity() * sizeof(double));
    }

    /// False when there is nothing left.
    bool copy_block() {
        const py::ssize_t done = std::ssize(*column_);
        const py::ssize_t count = std::min(block, source_.size - done);
        const py::ssize_t step = source_.strides[0] / source_.itemsize;
        const double* from = static_cast<const double*>(source_.ptr) + done * step;
        // The usual step is spelt out, so that the compiler vectorises it.
        for (py::ssize_t k = 0; k < count; ++k) gathered_[k] = step == 2 ? from[2 * k] : from[k * step];
        column_->insert(column_->end(), gathered_.begin(), gathered_.begin() + count);
        return done + count < source_.size;
    }

private:
    py::buffer_info source_;
    std::vector<double>* column_;
    std::array<double, block> gathered_{};
};

/// `fetch(index, is_text)` gives one of the columns that `header` names.
Loaded from_columns(const std::vector<std::string>& header, const py::function& fetch,
                    const LoadOptions& options) {
    Warnings warnings;
    ColumnRoles roles = coordinate_roles(header, options.table);
    add_attribute_roles(roles, header, options.table, warnings);
    InstanceFile file;
    std::list<ColumnCopy> copies;
    for (const Field field : all_fields) {
        if (const auto index = roles[field])
            copies.emplace_back(fetch(*index, false), file.points.table.column(field));
    }
    // Block by block, so that an array of rows is read from memory only once.
    while (!copies.empty()) copies.remove_if([](ColumnCopy& copy) { return !copy.copy_block(); });
    if (roles.name) file.points.table.name = fetch(*roles.name, true).cast<std::vector<std::string>>();
    if (roles.geographic) file.points.crs = longitude_and_latitude;
    const LoadedInstance loaded = without_gil([&] { return make_instance(std::move(file), options); });
    warnings.insert(warnings.end(), loaded.warnings.begin(), loaded.warnings.end());
    return {loaded.instance, warnings};
}

Loaded from_file(const std::string& input, const LoadOptions& options) {
    const LoadedInstance loaded = without_gil([&] { return load_instance(input, options); });
    return {loaded.instance, loaded.warnings};
}

Loaded from_text(const std::string& text, const LoadOptions& options) {
    const LoadedInstance loaded = without_gil([&] { return parse_instance(text, options); });
    return {loaded.instance, loaded.warnings};
}

/// Pairs of doubles, as the user knows the places.
py::bytes places(const Instance& instance, std::vector<Point> points) {
    for (Point& point : points) point = instance.as_given(point);
    return {reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)};
}

}  // namespace

void bind_instances(py::module_& module) {
    py::class_<LoadOptions>(module, "LoadOptions").def(py::init(&options_from));
    py::class_<Instance>(module, "Instance")
        .def("__len__", &Instance::size)
        .def("metric", [](const Instance& instance) { return std::string(name_of(instance.metric())); })
        .def("is_map", [](const Instance& instance) { return instance.geography() != nullptr; })
        .def("to_json", [](const Instance& instance) { return to_json(instance).dump(true) + '\n'; })
        .def("points",
             [](const Instance& instance) {
                 std::vector<Point> points(instance.size());
                 for (std::size_t i = 0; i < points.size(); ++i) points[i] = instance.location(i);
                 return places(instance, std::move(points));
             })
        .def("rings", [](const Instance& instance) {
            py::list rings;
            for (const std::vector<Point>& ring : instance.region().rings()) rings.append(places(instance, ring));
            return rings;
        });
    module.def("from_columns", from_columns);
    module.def("from_file", from_file);
    module.def("from_text", from_text);
    module.def("write_file", [](const std::string& path, const std::string& text) { write_file(path, text); });
}

}  // namespace nimby::python
