#include "nimby/lib/load/assembly.hpp"

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/load/forbidding.hpp"
#include "nimby/lib/load/layer_set.hpp"
#include "nimby/lib/maps/placing.hpp"
#include "nimby/lib/maps/projection.hpp"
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

void add_remarks(const Problem& problem, Warnings& warnings) {
    const Instance& instance = problem.instance();
    if (const std::size_t zeros = instance.size() - instance.protected_columns().size; zeros > 0)
        warnings.push_back(fmt::format("{} with protection 0: the facility may stand next to such a point",
                                       counted(zeros, "row")));
    if (const double distortion = instance.distortion(); distortion > 0.01)
        warnings.push_back(fmt::format(
            "the map is so large that its projection distorts distances by up to {:.1f}%", 100 * distortion));
    const Box& region = instance.region().bounds();
    const auto is_far = [&](const Box& other) {
        return nearest_distance(Metric::linf, region, other) >
               5 * std::max(region.longer_side(), other.longer_side());
    };
    const char* advice = "x and y may be swapped, or the two may be in different coordinate systems";
    if (instance.geography() == nullptr && instance.size() > 1 && is_far(instance.point_bounds()))
        warnings.push_back(fmt::format("the region is far from every point; {}", advice));
    for (const Layer& layer : problem.layers()) {
        if (layer.role() == Role::avoid && is_far(layer.tree().bounds()))
            warnings.push_back(
                fmt::format("the region is far from all of the layer {}; {}", in_quotes(layer.name()), advice));
    }
}

class Assembly {
public:
    Assembly(std::optional<InstanceFile> input, const LoadOptions& options)
        : options_(&options),
          has_input_(input.has_value()),
          file_(std::move(input).value_or(InstanceFile())),
          layers_(has_input_) {
        if (!file_.layers.empty()) layers_.add_stored(file_);
        if (LayerDraft* draft = input_draft()) draft->rows = std::exchange(file_.points, {});
        if (LayerDraft* draft = input_draft()) draft->spec.table.decimal_mark = options.table.decimal_mark;
        for (const LayerSpec& spec : options.layers) layers_.add(spec);
    }

    LoadedProblem run() && {
        Frame frame = read_what_counts();
        const Forbidden forbidden(*options_, frame, warnings_);
        const bool is_classic = layers_.drafts.size() == 1 && layers_.drafts[0].limits.empty() &&
                                layers_.drafts[0].spec.role == Role::demand &&
                                layers_.drafts[0].origin != Origin::stored && !layers_.drafts[0].rows.has_shapes();
        if (frame.is_map() && !has_input_ && !given_region_ && rows_that_count().empty())
            refuse("without an INPUT, give a --region");
        RegionDescription region = place(frame, is_classic);
        const bool cuts_polygons =
            options_->forbidding == Forbidding::as_polygons ||
            (options_->forbidding == Forbidding::by_size && is_classic && forbidden.are_few());
        if (cuts_polygons) region.forbidden.append(forbidden.polygons(frame));

        const Stopwatch clock;
        const Instance instance = make(take_demand(is_classic), std::move(region), forbidden, frame);
        Problem problem = instance;
        const double setup_seconds = clock.seconds();
        if (!is_classic || (!cuts_polygons && !forbidden.is_empty())) {
            require_stored_layers_to_cover(instance.region());
            if (is_classic) layers_.drafts.clear();
            auto [layers, rules] = layers_.finish(instance.region(), frame, options_->table, warnings_);
            if (!cuts_polygons) forbidden.add_as_rules(instance.region().bounds(), frame, layers, rules);
            problem = Problem(instance, std::move(layers), std::move(rules));
        }
        if (is_classic && !problem.is_classic()) {
            problem = problem.with_format_1([instance, forbidden, frame]() mutable {
                RegionDescription whole = instance.region().description();
                whole.forbidden.append(forbidden.polygons(frame));
                return instance.with_region(Region(std::move(whole)));
            });
        }
        if (frame.has_flattened_a_map()) {
            warnings_.emplace_back(
                "an area comes from a map but the points name no coordinate system, so all were taken as one "
                "plain "
                "plane; if the points are longitude and latitude, add --crs EPSG:4326");
        }
        add_remarks(problem, warnings_);
        return {std::move(problem), std::move(warnings_), 0, setup_seconds + layers_.index_seconds};
    }

private:
    LayerDraft* input_draft() {
        return !layers_.drafts.empty() && layers_.drafts[0].origin == Origin::input ? &layers_.drafts[0] : nullptr;
    }

    /// The layers that count in L and came as rows, the demand first.
    std::vector<LayerDraft*> rows_that_count() {
        std::vector<LayerDraft*> found;
        for (const Role role : {Role::demand, Role::avoid}) {
            for (LayerDraft& draft : layers_.drafts) {
                if (draft.spec.role == role && (draft.origin == Origin::file || draft.origin == Origin::input))
                    found.push_back(&draft);
            }
        }
        return found;
    }

    /// Reads the region and the layers that count, and settles which system holds for what names none: that of
    /// --crs, of the first demand, or without any that of the first avoided layer or the region that has one.
    Frame read_what_counts() {
        const std::string& asked = options_->crs;
        const bool is_plain = lowercase(asked) == "none";
        if (file_.centre && !asked.empty()) refuse("it is on a plane of its own already, so --crs does not apply");
        layers_.read_counted(options_->table, false, warnings_);
        const std::vector<LayerDraft*> counted = rows_that_count();
        const bool has_demand = has_input_ || (!counted.empty() && counted[0]->spec.role == Role::demand);
        std::string usual = is_plain ? "" : asked;
        const PointSource* guessed = nullptr;
        for (LayerDraft* draft : counted) {
            if (draft->origin == Origin::input && !asked.empty()) draft->rows.crs = usual;
            if (!asked.empty() || !usual.empty() || (has_demand && draft->spec.role != Role::demand) ||
                (has_input_ && draft != input_draft()))
                continue;
            usual = named_crs(draft->rows);
            if (guessed == nullptr && draft->rows.is_crs_guessed) guessed = &draft->rows;
        }
        if (file_.centre) usual = longitude_and_latitude;
        if (usual.empty() && guessed != nullptr && guessed->crs.empty()) {
            warnings_.emplace_back(
                "its WKT was taken to lie on a plain plane; if it is in longitude and latitude, add --crs "
                "EPSG:4326");
        } else if (usual.empty() && guessed != nullptr && !file_.centre) {
            usual = guessed->crs;
            warnings_.emplace_back(
                "its points were taken as longitude and latitude; if they are on a plain plane, add --crs none");
        }
        Frame frame(usual, is_plain);
        if (options_->region.empty()) return frame;
        given_region_ = in_context(
            "--region", [&] { return read_area(options_->region, frame.is_on_globe(), true, true, warnings_); });
        return usual.empty() && !has_demand && !is_plain ? Frame(given_region_->read.crs, false) : frame;
    }

    /// Chooses the plane, brings the layers that count onto it, and returns the region there.
    RegionDescription place(Frame& frame, bool is_classic) {
        const GivenArea area = given_region_.value_or(GivenArea{file_.region, {}});
        const bool is_drawn = !area.typed || area.typed->kind >= Kind::shape;
        const bool is_placed_already = file_.centre && !given_region_;
        Features outline;
        if (is_drawn && !is_placed_already && (frame.is_map() || !area.typed))
            outline = frame.in_degrees(area.features(), area.read.crs);

        // Plain points stay in their table, which may be millions long.
        std::vector<Point> places;
        bool has_long_features = false;
        for (LayerDraft* draft : rows_that_count()) {
            const bool is_on_plane = draft->origin == Origin::input && file_.centre;
            if (is_on_plane || (is_classic && !frame.is_map())) continue;
            const auto convert = [&] {
                PointSource& rows = draft->rows;
                const std::string crs =
                    draft->origin == Origin::input && rows.is_crs_guessed ? "" : named_crs(rows);
                if (frame.is_map() && !rows.has_shapes()) {
                    if (rows.table.size() == 0) refuse("there are no points");
                    rows.crs = crs.empty() ? frame.usual_crs() : crs;
                    draft->contents.features.vertices = maps::in_degrees(rows);
                } else {
                    has_long_features = has_long_features || rows.has_shapes();
                    draft->contents.features = frame.in_degrees(take_features(rows), crs);
                }
            };
            draft->origin == Origin::input ? convert() : in_context(draft->label(), convert);
            const std::vector<Point>& vertices = draft->contents.features.vertices;
            if (frame.is_map() && (places.empty() || draft->spec.role == Role::demand))
                places.insert(places.end(), vertices.begin(), vertices.end());
        }
        // An area may hold the region and yet have no vertex near it.
        if (has_long_features && outline.count > 0) places.clear();
        if (frame.is_map())
            frame.set_plane(file_.centre ? maps::local_plane(*file_.centre)
                                         : maps::plane_for(outline.vertices, places, warnings_));
        for (LayerDraft* draft : rows_that_count()) finish_placing(*draft, frame, is_classic);

        RegionDescription region = outline.count > 0
                                       ? RegionDescription::of(frame.from_degrees(std::move(outline)).shape())
                                       : area.description();
        region.forbidden = std::move(file_.region.forbidden);
        if (frame.is_map() && !file_.centre)
            region.forbidden = frame.placed(Features::of(region.forbidden), "").shape();
        if (!is_drawn && !is_classic)
            region = {Kind::shape, extent_of_features(region.kind), {}, std::move(region.forbidden)};
        return region;
    }

    /// Leaves the features on the plane, and in the table the points that stand for them in W.
    static void finish_placing(LayerDraft& draft, const Frame& frame, bool is_classic) {
        Features& features = draft.contents.features;
        DemandTable& table = draft.rows.table;
        if (!features.vertices.empty()) {
            features = frame.from_degrees(std::move(features));
            table.long_numbers.clear();
            for (std::uint32_t k = 0; k < table.size() && (features.count == 0 || draft.spec.role == Role::demand);
                 ++k) {
                const Point place =
                    features.count == 0 || features.are_points() ? features.vertices[k] : features.centroid(k);
                table.x[k] = place.x;
                table.y[k] = place.y;
            }
        }
        if (features.count == 0) features = is_classic ? Features() : Features::of_points(table.x, table.y);
    }

    /// The box or the hull of the demand, or without any of the avoided layers.
    [[nodiscard]] Shape extent_of_features(Kind kind) const {
        std::vector<Point> vertices;
        for (const Role role : {Role::demand, Role::avoid}) {
            if (!vertices.empty()) break;
            for (const LayerDraft& draft : layers_.drafts) {
                const std::vector<Point>& own = draft.contents.features.vertices;
                if (draft.spec.role != role || own.empty() || draft.origin == Origin::boundary) continue;
                const auto corners = bounding_box(own).corners();
                kind == Kind::hull ? vertices.insert(vertices.end(), own.begin(), own.end())
                                   : vertices.insert(vertices.end(), corners.begin(), corners.end());
            }
        }
        if (vertices.empty()) refuse("without an INPUT, give a --region");
        if (kind != Kind::hull) return rectangle(bounding_box(vertices));
        Shape::Path hull;
        for (const Point vertex : convex_hull(std::move(vertices))) hull.push_back({vertex.x, vertex.y});
        Shape shape;
        shape.add_cell(std::move(hull));
        return shape;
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
            refuse("{}", all_forbidden_message(forbidden.buffer(), frame.is_map()));
        }
    }

    [[nodiscard]] bool input_was_optional() const {
        return layers_.drafts.empty() || layers_.drafts[0].origin != Origin::input;
    }

    /// A stored layer may have been cut down to what mattered to the stored region.
    void require_stored_layers_to_cover(const Region& region) const {
        for (const LayerDraft& draft : layers_.drafts) {
            if (!given_region_ || draft.origin != Origin::stored || draft.contents.horizon == infinity) continue;
            if (file_.region.kind >= Kind::shape && Region(file_.region).bounds().contains(region.bounds()))
                continue;
            refuse(
                "--region: the layer {} was stored only near the instance's own region, and this one reaches "
                "beyond that",
                in_quotes(draft.spec.name));
        }
    }

    const LoadOptions* options_;
    bool has_input_;
    InstanceFile file_;
    LayerSet layers_;
    std::optional<GivenArea> given_region_;
    Warnings warnings_;
};

}  // namespace

LoadedProblem assemble(std::optional<InstanceFile> input, const LoadOptions& options) {
    return Assembly(std::move(input), options).run();
}

}  // namespace nimby::loading
