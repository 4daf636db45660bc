#include "nimby/lib/load/assembly.hpp"

#include "nimby/lib/load/dimensions.hpp"
#include "nimby/lib/load/forbidding.hpp"
#include "nimby/lib/load/input_remarks.hpp"
#include "nimby/lib/load/layer_set.hpp"
#include "nimby/lib/load/measuring.hpp"
#include "nimby/lib/load/placed_input.hpp"
#include "nimby/lib/load/space_loading.hpp"
#include "nimby/lib/maps/globe_regions.hpp"
#include "nimby/lib/maps/projection.hpp"
#include "nimby/lib/model/raster.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/stopwatch.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::loading {
namespace {

using Kind = RegionDescription::Kind;
using Origin = LayerDraft::Origin;
using Role = Layer::Role;

/// Appends the rows of another layer of demand. A column that only one of them has is 1 in the other.
void append(DemandTable& all, const DemandTable& more) {
    if (all.size() > 0 && all.protection.empty() != more.protection.empty())
        refuse("some layers of demand have protect and others do not; give it to all or to none");
    const std::size_t before = all.size();
    for (const Field field : all_fields) {
        std::vector<double>& column = all.column(field);
        if (column.empty() && more.column(field).empty()) continue;
        column.resize(before, 1);
        column.insert(column.end(), more.column(field).begin(), more.column(field).end());
        column.resize(before + more.size(), 1);
    }
    if (all.name.empty() && more.name.empty()) return;
    all.name.resize(before);
    all.name.insert(all.name.end(), more.name.begin(), more.name.end());
    all.name.resize(all.size());
}

class Assembly : PlacedInput {
public:
    Assembly(std::optional<InstanceFile> input, const LoadOptions& options)
        : PlacedInput(std::move(input), options) {}

    LoadedProblem run() && {
        Frame frame = read_what_counts();
        require_space_for_metric(metric_word(), *options_, file_, layers_, frame);
        const Forbidden forbidden(*options_, frame, warnings_);
        const bool is_classic = layers_.drafts.size() == 1 && layers_.drafts[0].limits.empty() &&
                                !layers_.drafts[0].is_network && layers_.drafts[0].spec.role == Role::demand &&
                                layers_.drafts[0].origin != Origin::stored && !layers_.drafts[0].rows.has_shapes();
        if (frame.is_map() && !has_input_ && !regions_->are_given() && rows_that_count().empty())
            refuse("without an INPUT, give a --region");
        RegionDescription region = place(frame, is_classic);
        const bool cuts_polygons =
            !is_geodesic() && (options_->forbidding == Forbidding::as_polygons ||
                               (options_->forbidding == Forbidding::by_size && is_classic && forbidden.are_few()));
        const Shape stored = region.forbidden;
        if (cuts_polygons && !forbidden.is_empty())
            region.forbidden.append(forbidden.polygons(bounds_of(region), frame, warnings_));

        const Stopwatch clock;
        const Instance instance = make(take_demand(is_classic), std::move(region), forbidden, frame);
        Problem problem = instance;
        double setup_seconds = clock.seconds();
        for (const auto& ring : instance.region().rings()) {
            if (frame.is_map() && !is_geodesic() && !file_.centre) require_one_hemisphere(ring);
        }
        if (is_geodesic()) require_boundary_on_globe(layers_, instance.region());
        if (!is_classic || (!cuts_polygons && !forbidden.is_empty())) {
            require_stored_layers_to_cover(instance.region());
            if (is_classic) layers_.drafts.clear();
            auto [layers, rules] = layers_.finish(instance.region(), frame, warnings_);
            if (!cuts_polygons)
                forbidden.add_as_rules(instance.region().bounds(), frame, layers, rules, warnings_);
            problem = Problem(instance, std::move(layers), std::move(rules));
        }
        // Building a graph counts as solving, as building an index does.
        const Stopwatch graph_clock;
        problem = on_any_network(problem, metric_word(), layers_, warnings_);
        setup_seconds += graph_clock.seconds();
        if (is_classic && !is_geodesic() && !problem.is_classic()) {
            problem = problem.with_format_1([instance, forbidden, frame]() mutable {
                RegionDescription whole = instance.region().description();
                Warnings said_before;
                whole.forbidden.append(forbidden.polygons(instance.region().bounds(), frame, said_before));
                return instance.with_region(Region(std::move(whole)));
            });
        }
        if (const auto drawn = regions_->only_projected();
            is_classic && frame.is_map() && !is_geodesic() && (drawn || !forbidden.is_empty())) {
            problem = problem.with_plain_projection([instance, drawn, stored, forbidden, frame] {
                RegionDescription whole = instance.region().description();
                if (drawn) whole.shape = frame.plainly_projected(*drawn);
                whole.forbidden = stored;
                whole.forbidden.append(forbidden.plainly_projected(frame));
                return instance.with_region(Region(std::move(whole)));
            });
        }
        warn_about_the_plane(instance, frame);
        add_remarks(problem, warnings_);
        problem = with_facilities(with_measures(problem).with_siting(file_.siting), options_->facilities,
                                  options_->apart);
        require_sound_space(problem);
        return {std::move(problem), std::move(warnings_), 0, setup_seconds + layers_.index_seconds};
    }

private:
    /// Those of an instance file, with the options in their place.
    Problem with_measures(Problem problem) {
        MeasureWords words = options_->measures.before(file_.measures);
        words.metric = metric_word();
        for (const Criterion& stored : file_.rasters) {
            if (!stored.raster->contents().frame.contains(problem.region().bounds()))
                refuse(
                    "the raster {} was stored only near the instance's own region, and this one reaches beyond "
                    "that",
                    in_quotes(stored.name));
        }
        if (!file_.rasters.empty()) problem = problem.with_measures({.rasters = file_.rasters});
        return with_loaded_words(problem, words, options_->vocabulary, warnings_);
    }

    void warn_about_the_plane(const Instance& instance, const Frame& frame) {
        if (frame.is_map() && !options_->metric && !file_.is_stored && options_->needs_metric)
            warnings_.emplace_back(
                "distances are rectilinear by default, which is up to 41% more than the straight line; for that, "
                "add --metric l2, and to keep them without this warning, --metric l1");
        if (!frame.is_map() && options_->crs.empty() && !file_.is_stored && !was_plane_doubted_ &&
            !frame.has_flattened_a_map() && look_like_degrees(instance))
            warnings_.emplace_back(
                "its coordinates look like degrees, but were taken as a plain plane; if they are longitude and "
                "latitude, add --crs EPSG:4326, and if not, --crs none");
        if (frame.has_flattened_a_map()) {
            warnings_.emplace_back(
                "an area comes from a map but the points name no coordinate system, so all were taken as one "
                "plain plane; if the points are longitude and latitude, add --crs EPSG:4326");
        }
    }

    /// The served points. It also gives each layer its weights, which for protection depend on all the demand.
    DemandTable take_demand(bool is_classic) {
        if (is_classic) return std::move(layers_.drafts[0].rows.table);
        DemandTable demand = std::move(file_.points.table);
        for (const LayerDraft* draft : rows_that_count()) {
            if (draft->spec.role == Role::demand) append(demand, draft->rows.table);
        }
        for (LayerDraft* draft : rows_that_count()) {
            const std::vector<double>& peers =
                (draft->spec.role == Role::demand ? demand : draft->rows.table).protection;
            const double greatest = peers.empty() ? 0 : std::ranges::max(peers);
            if (!peers.empty() && greatest == 0)
                refuse("every point has protection 0, so there is nothing to keep away from");
            draft->contents.weights = weights_of(draft->rows.table, greatest);
        }
        return demand;
    }

    [[nodiscard]] Instance make(DemandTable demand, RegionDescription region, const Forbidden& forbidden,
                                const Frame& frame) const {
        const Metric metric = options_->metric.value_or(file_.metric);
        try {
            if (demand.size() == 0 && input_was_optional())
                return Instance::without_points(metric, Region(std::move(region))).with_geography(frame.plane());
            return Instance(std::move(demand), metric, std::move(region), options_->table.threads)
                .with_geography(frame.plane());
        } catch (const InputError& error) {
            if (error.what() != all_forbidden_message(0, false)) throw;
            refuse("{}", all_forbidden_message(forbidden.greatest_buffer(), frame.is_map()));
        }
    }

    [[nodiscard]] bool input_was_optional() const {
        return layers_.drafts.empty() || layers_.drafts[0].origin != Origin::input;
    }

    /// A stored layer may have been cut down to what mattered to the stored region.
    void require_stored_layers_to_cover(const Region& region) const {
        for (const LayerDraft& draft : layers_.drafts) {
            if (!regions_->are_given() || draft.origin != Origin::stored || draft.contents.horizon == infinity)
                continue;
            if (file_.region.kind >= Kind::shape && Region(file_.region).bounds().contains(region.bounds()))
                continue;
            refuse(
                "--region: the layer {} was stored only near the instance's own region, and this one reaches "
                "beyond that",
                in_quotes(draft.spec.name));
        }
    }
};

}  // namespace

LoadedProblem assemble(std::optional<InstanceFile> input, const LoadOptions& options) {
    if (input && input->dimensions) return assemble_in_dimensions(std::move(*input), options);
    if (!options.coordinates.empty()) refuse("--coordinates names columns of the INPUT, which must be a table");
    return Assembly(std::move(input), options).run();
}

}  // namespace nimby::loading
