#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nimby/lib/load/layer_spec.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/text/length.hpp"

namespace nimby {

/// How the areas of `LoadOptions::forbid` enter a problem.
enum class Forbidding : std::uint8_t {
    by_size,      ///< As polygons if they are few and the problem is otherwise classic, and else as rules.
    as_polygons,  ///< Cut out of the region, each buffer up to 0.4% too wide.
    as_rules,     ///< Of the kind `buffer`, by true distances.
};

/// Everything that may be said about an input, in the words of the command line.
struct LoadOptions {
    TableOptions table;
    std::optional<Metric> metric;
    std::string region;               ///< Text for `parse_region`, or a file. Empty keeps the input's own.
    std::vector<std::string> forbid;  ///< Likewise. They add to what the input forbids.
    /// The Euclidean distance to keep from those, in kilometres on a map. They may then be lines or points.
    double buffer = 0;
    /// The coordinate system of points whose file names none, such as EPSG:25832; `none` takes all as a plain
    /// plane.
    std::string crs;

    /// Whether `buffer` was given with a unit, which only a map can take.
    bool buffer_has_unit = false;
    std::vector<LayerSpec> layers;
    Forbidding forbidding = Forbidding::by_size;
    /// The site lies in each of these too.
    std::vector<std::string> more_regions;
    /// In place of `buffer`: one for each of `forbid`.
    std::vector<Length> buffers;
    /// Mend areas that cross themselves, with a warning, instead of refusing them.
    bool repairs = false;
    /// Whether the caller will use the metric that is loaded, so that a map's default one deserves a warning.
    bool needs_metric = true;
    MeasureWords measures;
    Vocabulary vocabulary;
    std::optional<std::size_t> facilities;
    /// Between the facilities. It is passed over unless there are several, since a shortlist has the same word.
    std::optional<Length> apart;
    /// The columns of a space of that many dimensions. Two are the plane.
    std::vector<std::string> coordinates;
    /// The column of the network's layer that holds the cost of each line. Empty stands for its length.
    std::string network_cost;

    /// Sets `metric`, and for any other l_p, for `geodesic` and for `network` also that of the measures.
    void set_metric(std::string_view name) { std::tie(metric, measures.metric) = metric_and_word(name); }

    void set_regions(const std::vector<std::string>& regions) {
        region = regions.empty() ? "" : regions.front();
        more_regions.assign(regions.begin() + (regions.empty() ? 0 : 1), regions.end());
    }

    /// One length holds for all of `forbid`.
    void set_buffers(std::vector<Length> lengths) {
        set_buffer(lengths.size() == 1 ? lengths.front() : Length());
        buffers = lengths.size() > 1 ? std::move(lengths) : std::vector<Length>();
    }

    void set_buffer(Length length) {
        buffer = length.value;
        buffer_has_unit = length.has_unit;
    }
};

/// What a plan asks about its problem. Each part may be left open.
struct Question {
    /// The name of a criterion, or A=a,B=b.
    std::string objective;
    std::string mix;
    std::optional<std::size_t> top;
    std::optional<Length> apart;
    std::string title;

    [[nodiscard]] bool is_empty() const { return objective.empty() && mix.empty() && !top && !apart; }
    /// Either of the two takes the place of both of its own.
    void ask_for(const std::string& other_objective, const std::string& other_mix) {
        if (!(other_objective + other_mix).empty())
            std::tie(objective, mix) = std::pair(other_objective, other_mix);
    }
    [[nodiscard]] Goal goal(const Problem& problem, const Catalog<Criterion>& criteria) const {
        return goal_named(problem, criteria, objective, mix);
    }
    /// Nothing unless `top` is set. Throws an InputError for an `apart` with neither that nor a number of
    /// facilities, or with a unit on a plain plane.
    [[nodiscard]] std::optional<Shortlist> shortlist(const Problem& problem) const;
};

/// The character for `point` or `comma`. Throws an InputError for any other word.
char decimal_mark_named(std::string_view name);

struct LoadedProblem {
    Problem problem;
    Warnings warnings;
    double read_seconds = 0;
    /// The time to check the points, and to build the region and the layers' indexes, which counts as solving.
    double setup_seconds = 0;
    Question question;
    /// Every file that was read, so that no output replaces one.
    std::vector<std::string> files;
    /// A sentence for each condition that chose among the rows of the input or of a layer.
    std::vector<std::string> filters;
};

/// Loads a plan, or any input that `load_instance` takes, which here may also be WKT or a raster and hold lines
/// and areas. `input` may be empty if the options give layers. Throws an InputError that names the input. To stop
/// it early, call it through `stoppably`.
LoadedProblem load_problem(const std::string& input, const LoadOptions& options = {});

/// The same for contents that are already in memory.
LoadedProblem parse_problem(std::string contents, const LoadOptions& options = {});

/// The same for points or features that are already in columns.
LoadedProblem make_problem(InstanceFile file, const LoadOptions& options = {});

/// The columns that the options' rules ask of the input, for `TableOptions::text_columns`.
std::vector<std::string> columns_for_rules(const LoadOptions& options);

struct LoadedInstance {
    Instance instance;
    Warnings warnings;
    double read_seconds = 0;
    /// The time to check the points and to build the region, which counts as solving.
    double setup_seconds = 0;
};

/// Loads a table, a map file, a TSPLIB file, an instance file, standard input ("-") or a built-in dataset.
/// A file in the working folder wins over a dataset of the same name. Throws an InputError that names the input,
/// also if it or the options make more than a classic instance. Buffers always become polygons here.
LoadedInstance load_instance(const std::string& input, const LoadOptions& options = {});

/// The same for contents that are already in memory.
LoadedInstance parse_instance(std::string contents, const LoadOptions& options = {});

/// The same for points that are already in columns.
LoadedInstance make_instance(InstanceFile file, const LoadOptions& options = {});

struct Dataset {
    std::string name;
    std::string source;
    std::string_view contents;
};

/// The instances that are built into the program.
std::vector<Dataset> datasets();

}  // namespace nimby
