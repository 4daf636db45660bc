#include <list>

#include "nimby/apps/python/native/bindings.hpp"
#include "nimby/lib/load/dimensions.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/load/measuring.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/spare_columns.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/column_roles.hpp"

namespace nimby::python {
namespace {

using Words = std::map<std::string, std::string>;
/// The problem, its warnings, what a plan asks, the files that were read, and the conditions on their rows.
using Loaded = std::tuple<Problem, Warnings, Question, std::vector<std::string>, std::vector<std::string>>;

Loaded loaded_of(LoadedProblem loaded) {
    return {std::move(loaded.problem), std::move(loaded.warnings), std::move(loaded.question),
            std::move(loaded.files), std::move(loaded.filters)};
}

template <class Load>
Loaded load_interruptibly(const Load& load) {
    const std::atomic<bool>* stop_request = InterruptWatch::stop_request();
    return without_gil([&] { return loaded_of(stoppably(RunControl({.stop_request = stop_request}), load)); });
}

/// Each has `source`, `option` (demand, avoid, candidates, network, setback or within), and may have `distance`,
/// `name` and `crs`.
LayerSpec layer_from(Words words) {
    const std::string& option = words["option"];
    LayerSpec spec{.source = words["source"], .name = words["name"], .crs = words["crs"], .place = option};
    if (option == "avoid" || option == "demand") {
        spec.role = option == "avoid" ? Layer::Role::avoid : Layer::Role::demand;
        spec.is_reference = option == "avoid";
    } else if (option == "candidates") {
        spec.holds_candidates = true;
    } else if (option == "network") {
        spec.is_network = true;
    } else {
        (option == "setback" ? spec.setback : spec.within) = words["distance"];
    }
    return spec;
}

/// `lists` has `region`, `forbid`, `buffer`, `require`, `raster` and `coordinates`.
LoadOptions options_from(const Known& known, Words words, std::map<std::string, std::vector<std::string>> lists,
                         const std::vector<Words>& layers) {
    LoadOptions options{.table = {.x = words["x"],
                                  .y = words["y"],
                                  .longitude = words["lon"],
                                  .latitude = words["lat"],
                                  .name = words["name"],
                                  .weight = words["weight"],
                                  .protection = words["protect"],
                                  .service_weight = words["service_weight"],
                                  .encoding = words["encoding"],
                                  .keep_long_numbers = words.contains("exact"),
                                  .where = words["where"],
                                  .skips_incomplete = words.contains("skip_incomplete")},
                        .forbid = lists["forbid"],
                        .crs = words["crs"],
                        .repairs = words.contains("repair"),
                        .needs_metric = !words.contains("as_rules"),
                        .measures = {"", words["service_metric"], words["wind"], words["decay"], words["criteria"],
                                     lists["require"], lists["raster"]},
                        .vocabulary = known.registry.vocabulary()};
    options.set_regions(lists["region"]);
    options.coordinates = lists["coordinates"];
    options.network_cost = words["network_cost"];
    std::vector<Length> buffers;
    for (const std::string& buffer : lists["buffer"])
        buffers.push_back(in_context("--buffer", [&] { return Length::parse(buffer); }));
    options.set_buffers(std::move(buffers));
    if (words.contains("as_rules")) options.forbidding = Forbidding::as_rules;
    for (const Words& layer : layers) options.layers.push_back(layer_from(layer));
    if (words.contains("facilities")) {
        const double count = in_context("facilities", [&] { return require_number(words["facilities"]); });
        if (count != std::trunc(count) || count < 1 || count > limits::facilities)
            refuse("facilities: expected a whole number from 1 to {}", limits::facilities);
        options.facilities = static_cast<std::size_t>(count);
    }
    if (words.contains("apart"))
        options.apart = in_context("apart", [&] { return Length::parse(words["apart"]); });
    if (words.contains("metric")) options.set_metric(words["metric"]);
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
        column = spare_column(source_.size);
    }

    /// False when there is nothing left.
    bool copy_block() {
        const py::ssize_t count = std::min(block, source_.size - done_);
        const py::ssize_t step = source_.strides[0] / source_.itemsize;
        const double* from = static_cast<const double*>(source_.ptr) + done_ * step;
        double* to = column_->data() + done_;
        // The usual step is spelt out, so that the compiler vectorises it.
        if (step == 2) {
            for (py::ssize_t k = 0; k < count; ++k) to[k] = from[2 * k];
        } else {
            for (py::ssize_t k = 0; k < count; ++k) to[k] = from[k * step];
        }
        done_ += count;
        return done_ < source_.size;
    }

private:
    py::buffer_info source_;
    std::vector<double>* column_;
    py::ssize_t done_ = 0;
};

/// In an array, a value that is lacking is NaN.
void drop_incomplete_rows(PointSource& source, Warnings& warnings) {
    DemandTable& table = source.table;
    const std::size_t rows = table.size();
    for (std::uint32_t row = 0; row < rows; ++row) {
        const auto lacks = [&](Field field) {
            return row < table.column(field).size() && std::isnan(table.column(field)[row]);
        };
        if (std::ranges::none_of(all_fields, lacks)) source.positions.push_back(row);
    }
    const auto keep = [&](auto& column) {
        if (column.empty()) return;
        for (std::size_t k = 0; k < source.positions.size(); ++k) column[k] = column[source.positions[k]];
        column.resize(source.positions.size());
    };
    for (const Field field : all_fields) keep(table.column(field));
    keep(table.name);
    std::ranges::for_each(source.texts, keep);
    if (table.size() < rows)
        warnings.push_back(
            fmt::format("{} left out for lack of a coordinate or a weight", counted(rows - table.size(), "row")));
}

/// `fetch(index, is_text)` gives one of the columns that `header` names.
InstanceFile read_columns(const std::vector<std::string>& header, const py::function& fetch,
                          const TableOptions& table, Warnings& warnings) {
    ColumnRoles roles = coordinate_roles(header, table, {}, [&](std::size_t column) {
        std::vector<double> start;
        ColumnCopy(fetch(column, false), start).copy_block();
        return start.empty() ? std::nullopt : std::optional(start.front());
    });
    add_attribute_roles(roles, header, table, warnings);
    InstanceFile file;
    std::list<ColumnCopy> copies;
    for (const Field field : all_fields) {
        if (const auto index = roles[field])
            copies.emplace_back(fetch(*index, false), file.points.table.column(field));
    }
    // Block by block, so that an array of rows is read from memory only once.
    while (!copies.empty()) copies.remove_if([](ColumnCopy& copy) { return !copy.copy_block(); });
    if (roles.name) file.points.table.name = fetch(*roles.name, true).cast<std::vector<std::string>>();
    for (const std::size_t column : roles.texts)
        file.points.texts.push_back(fetch(column, true).cast<std::vector<std::string>>());
    if (table.has_only_x) file.points.table.y.resize(file.points.table.size());
    if (table.skips_incomplete) drop_incomplete_rows(file.points, warnings);
    settle_coordinates(file.points, roles, header, warnings);
    return file;
}

Loaded from_columns(const std::vector<std::string>& header, const py::function& fetch,
                    const LoadOptions& options) {
    if (options.coordinates.size() == 2) return from_columns(header, fetch, loading::as_planar(options));
    Warnings warnings;
    TableOptions table = options.table;
    table.text_columns = columns_for_rules(options);
    if (!table.where.empty()) refuse("where is for files; filter the data before passing it");
    const auto read = [&](const TableOptions& columns, Warnings& own) {
        return read_columns(header, fetch, columns, own);
    };
    InstanceFile file =
        options.coordinates.empty() ? read(table, warnings) : loading::read_coordinates(read, options, warnings);
    Loaded loaded = load_interruptibly([&] { return make_problem(std::move(file), options); });
    Warnings& all = std::get<1>(loaded);
    all.insert(all.begin(), warnings.begin(), warnings.end());
    return loaded;
}

Loaded from_file(const std::string& input, const LoadOptions& options) {
    return load_interruptibly([&] { return load_problem(input, options); });
}

Loaded from_text(const std::string& text, const LoadOptions& options) {
    return load_interruptibly([&] { return parse_problem(text, options); });
}

/// Pairs of doubles, as the user knows the places.
py::bytes places(const Instance& instance, std::vector<Point> points) {
    for (Point& point : points) point = instance.as_given(point);
    return {reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)};
}

}  // namespace

void bind_instances(py::module_& module) {
    py::class_<LoadOptions>(module, "LoadOptions").def(py::init(&options_from), py::keep_alive<1, 2>());
    py::class_<Question>(module, "Question", "What a plan asks about its problem.")
        .def_readonly("title", &Question::title);
    py::class_<Problem>(module, "Instance")
        .def("__len__", [](const Problem& problem) { return problem.instance().size(); })
        .def("metric", [](const Problem& problem) { return metric_name_of(problem); })
        .def("with_measures",
             [](const Problem& problem, const LoadOptions& options) {
                 Warnings warnings;
                 Problem changed = with_loaded_words(problem, options.measures, options.vocabulary, warnings);
                 changed = with_facilities(changed, options.facilities, options.apart);
                 if (options.apart && !changed.has_siting())
                     refuse("apart is the distance between the facilities, and their number is not given");
                 return std::pair(std::move(changed), warnings);
             })
        .def("is_map", [](const Problem& problem) { return problem.instance().geography() != nullptr; })
        .def("to_json", [](const Problem& problem) { return to_json(problem).dump(true) + '\n'; })
        .def("dimensions",
             [](const Problem& problem) { return problem.cloud() == nullptr ? 2 : problem.cloud()->dimensions(); })
        .def("points",
             [](const Problem& problem) {
                 if (const Cloud* cloud = problem.cloud()) {
                     std::vector<double> rows;
                     for (std::size_t i = 0; i < problem.instance().size(); ++i)
                         std::ranges::copy(cloud->point(i), std::back_inserter(rows));
                     return py::bytes(reinterpret_cast<const char*>(rows.data()), rows.size() * sizeof(double));
                 }
                 std::vector<Point> points(problem.instance().size());
                 for (std::size_t i = 0; i < points.size(); ++i) points[i] = problem.instance().location(i);
                 return places(problem.instance(), std::move(points));
             })
        .def("rings",
             [](const Problem& problem) {
                 if (problem.cloud() != nullptr) require_plane(problem, "a map");
                 py::list rings;
                 for (const std::vector<Point>& ring : problem.region().rings())
                     rings.append(places(problem.instance(), ring));
                 return rings;
             })
        .def("layers", [](const Problem& problem) {
            py::dict layers;
            for (const Layer& layer : problem.layers()) {
                py::list paths;
                for (const Features::Path& path : layer.features().paths) {
                    const auto vertices = layer.features().vertices_of(path);
                    paths.append(places(problem.instance(), {vertices.begin(), vertices.end()}));
                }
                layers[py::str(layer.name())] = paths;
            }
            return layers;
        });
    module.def("remarks_on_objective", [](const Known& known, const Problem& problem, const std::string& objective,
                                          const std::string& mix) {
        return objective == "frontier"
                   ? remarks_on_trade_off(problem)
                   : remarks_on_criteria(problem,
                                         goal_named(problem, known.registry.criteria, objective, mix).criteria());
    });
    module.attr("most_dimensions") = limits::dimensions;
    module.def("from_columns", from_columns);
    module.def("from_file", from_file);
    module.def("from_text", from_text);
    module.def("write_file", [](const std::string& path, const std::string& text) { write_file(path, text); });
}

}  // namespace nimby::python
