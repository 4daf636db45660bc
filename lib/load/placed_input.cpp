#include "nimby/lib/load/placed_input.hpp"

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/maps/globe_regions.hpp"
#include "nimby/lib/maps/placing.hpp"
#include "nimby/lib/maps/projection.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::loading {
namespace {

using Kind = RegionDescription::Kind;
using Origin = LayerDraft::Origin;
using Role = Layer::Role;

}  // namespace

PlacedInput::PlacedInput(std::optional<InstanceFile> input, const LoadOptions& options)
    : options_(&options),
      has_input_(input.has_value()),
      file_(std::move(input).value_or(InstanceFile())),
      layers_(has_input_, options) {
    if (!file_.layers.empty()) layers_.add_stored(file_);
    if (LayerDraft* draft = input_draft()) draft->rows = std::exchange(file_.points, {});
    if (LayerDraft* draft = input_draft()) draft->spec.table.decimal_mark = options.table.decimal_mark;
    for (const LayerSpec& spec : options.layers) layers_.add(spec);
}

const std::string& PlacedInput::metric_word() const {
    return options_->metric || !options_->measures.metric.empty() ? options_->measures.metric
                                                                  : file_.measures.metric;
}

std::vector<LayerDraft*> PlacedInput::rows_that_count() {
    std::vector<LayerDraft*> found;
    for (const Role role : {Role::demand, Role::avoid, Role::restriction}) {
        for (LayerDraft& draft : layers_.drafts) {
            if (draft.spec.role == role && draft.is_read_whole() &&
                (draft.origin == Origin::file || draft.origin == Origin::input))
                found.push_back(&draft);
        }
    }
    return found;
}

Frame PlacedInput::read_what_counts() {
    const std::string& asked = options_->crs;
    const bool is_plain = lowercase(asked) == "none";
    if (file_.centre && !asked.empty()) refuse("it is on a plane of its own already, so --crs does not apply");
    if (const LayerDraft* input = input_draft(); input != nullptr && asked.empty() && !input->rows.doubt.empty()) {
        warnings_.push_back(input->rows.doubt);
        was_plane_doubted_ = true;
    }
    layers_.read_counted(warnings_);
    const std::vector<LayerDraft*> counted = rows_that_count();
    const bool has_demand = has_input_ || (!counted.empty() && counted[0]->spec.role == Role::demand);
    std::string usual = is_plain ? "" : asked;
    const PointSource* guessed = nullptr;
    for (LayerDraft* draft : counted) {
        if (draft->origin == Origin::input && !asked.empty()) {
            draft->rows.crs = usual;
            draft->rows.is_crs_guessed = false;
        }
        if (!asked.empty() || !usual.empty() || (has_demand && draft->spec.role != Role::demand) ||
            (has_input_ && draft != input_draft()))
            continue;
        usual = named_crs(draft->rows);
        if (guessed == nullptr && draft->rows.is_crs_guessed) guessed = &draft->rows;
    }
    if (file_.centre) usual = longitude_and_latitude;
    if (usual.empty() && guessed != nullptr && guessed->crs.empty()) {
        was_plane_doubted_ = true;
        warnings_.emplace_back(
            "its WKT was taken to lie on a plain plane; if it is in longitude and latitude, add --crs "
            "EPSG:4326");
    } else if (usual.empty() && guessed != nullptr && !file_.centre) {
        usual = guessed->crs;
        warnings_.emplace_back(
            "its points were taken as longitude and latitude; if they are on a plain plane, add --crs none");
    }
    Frame frame(usual, is_plain);
    regions_.emplace(*options_, file_.region, file_.centre.has_value(), frame, warnings_);
    return usual.empty() && !has_demand && !is_plain ? Frame(regions_->crs(), false) : frame;
}

RegionDescription PlacedInput::place(Frame& frame, bool is_classic) {
    if (frame.is_map()) choose_plane(frame);
    std::optional<Box> focus = regions_->place(frame, warnings_);
    for (LayerDraft* draft : rows_that_count()) {
        finish_placing(*draft, frame, focus, is_classic);
        if (!focus && !is_classic && draft->spec.role == Role::demand)
            focus = bounding_box(draft->contents.features.vertices);
    }
    const auto extent = [&](Kind kind) { return extent_of_features(kind); };
    RegionDescription region = regions_->take_common(extent, warnings_);
    if (region.kind < Kind::shape && (!is_classic || is_geodesic()))
        region = RegionDescription::of(extent(region.kind));
    region.forbidden = std::move(file_.region.forbidden);
    if (frame.is_map() && !file_.centre && !region.forbidden.polygons.empty())
        region.forbidden = frame.shape_of({RegionDescription::of(region.forbidden), {}},
                                          {bounds_of(region), {}, options_->repairs}, "forbidden", warnings_);
    return region;
}

Box PlacedInput::bounds_of(const RegionDescription& region) {
    const GivenArea whole{region.kind < Kind::shape
                              ? RegionDescription::of(extent_of_features(Kind::bounding_box))
                              : RegionDescription{region.kind, region.shape, region.inequalities, {}},
                          {}};
    return bounding_box(whole.features().vertices);
}

LayerDraft* PlacedInput::input_draft() {
    return !layers_.drafts.empty() && layers_.drafts[0].origin == Origin::input ? &layers_.drafts[0] : nullptr;
}

bool PlacedInput::is_on_plane(const LayerDraft& draft) const {
    return draft.origin == Origin::input && file_.centre;
}

void PlacedInput::choose_plane(Frame& frame) {
    std::vector<Point> places;
    bool has_shapes = false;
    for (LayerDraft* draft : rows_that_count()) {
        if (is_on_plane(*draft)) continue;
        PointSource& rows = draft->rows;
        const bool is_wanted = places.empty() || draft->spec.role == Role::demand;
        std::vector<Point> outline;
        std::vector<Point>& vertices = rows.has_shapes() ? outline : draft->contents.features.vertices;
        const auto convert = [&] {
            if (rows.table.size() == 0) refuse("there are no points");
            if (rows.has_shapes() && is_wanted && !regions_->are_drawn())
                vertices = frame.outline(rows.shapes, named_crs(rows), {});
            if (rows.has_shapes()) return;
            rows.crs = named_crs(rows).empty() ? frame.usual_crs() : rows.crs;
            vertices = maps::in_degrees(rows);
        };
        draft->origin == Origin::input ? convert() : in_context(draft->label(), convert);
        has_shapes = has_shapes || rows.has_shapes();
        if (is_wanted) places.insert(places.end(), vertices.begin(), vertices.end());
    }
    constexpr std::ptrdiff_t sampled_places = 1000;
    std::optional<Point> centre = file_.centre;
    if (!centre && !places.empty())
        centre = maps::centre_of({places.begin(), places.begin() + std::min(sampled_places, std::ssize(places))});
    if (is_geodesic())
        return frame.set_plane(
            maps::globe(centre.value_or(Point()), file_.centre ? file_.given_crs : frame.usual_crs()));
    const std::vector<Point> outline = regions_->outline(frame, centre);
    // An area may hold the region and yet have no vertex near it.
    if (has_shapes && !outline.empty()) places.clear();
    if (!file_.centre && outline.empty() && places.empty()) refuse("the region is empty");
    frame.set_plane(file_.centre
                        ? maps::local_plane(*file_.centre, file_.given_crs)
                        : maps::local_plane(maps::centre_for(outline, places, warnings_), frame.usual_crs()));
}

void PlacedInput::finish_placing(LayerDraft& draft, Frame& frame, const std::optional<Box>& focus,
                                 bool is_classic) {
    Features& features = draft.contents.features;
    PointSource& rows = draft.rows;
    DemandTable& table = rows.table;
    if (rows.has_shapes()) {
        const maps::Concern concern{
            .judged = focus ? std::optional(focus->grown(horizon_for(*focus, 0))) : std::nullopt,
            .repairs = options_->repairs,
            .trusts_polygons = draft.is_raster};
        features =
            frame
                .placed(
                    take_features(rows), named_crs(rows), concern,
                    draft.origin == Origin::input ? "" : draft.label(),
                    [&](std::uint32_t k) { return describe_feature(k, rows.positions, table.name); }, warnings_)
                .features;
    } else if (!features.vertices.empty()) {
        maps::project(features.vertices, *frame.plane());
    } else if (!is_on_plane(draft)) {
        frame.note_system(named_crs(rows));
    }
    if (!features.vertices.empty()) table.long_numbers.clear();
    for (std::uint32_t k = 0; !features.vertices.empty() && k < table.size() &&
                              (features.count == 0 || draft.spec.role == Role::demand);
         ++k) {
        const Point place =
            features.count == 0 || features.are_points() ? features.vertices[k] : features.centroid(k);
        table.x[k] = place.x;
        table.y[k] = place.y;
    }
    if (features.count == 0) features = is_classic ? Features() : Features::of_points(table.x, table.y);
}

Shape PlacedInput::extent_of_features(Kind kind) {
    std::vector<Point> vertices;
    for (const Role role : {Role::demand, Role::avoid}) {
        if (!vertices.empty()) break;
        for (const LayerDraft& draft : layers_.drafts) {
            // The points of a classic instance are only in their table.
            const DemandTable& table = draft.rows.table;
            const Features points = draft.contents.features.count == 0 && draft.counts()
                                        ? Features::of_points(table.x, table.y)
                                        : Features();
            const std::vector<Point>& own = points.count > 0 ? points.vertices : draft.contents.features.vertices;
            if (draft.spec.role != role || own.empty() || draft.origin == Origin::boundary) continue;
            const auto corners = bounding_box(own).corners();
            kind == Kind::hull || is_geodesic() ? vertices.insert(vertices.end(), own.begin(), own.end())
                                                : vertices.insert(vertices.end(), corners.begin(), corners.end());
        }
    }
    for (const LayerDraft& draft : layers_.drafts) {
        const std::vector<Point>& own = draft.contents.features.vertices;
        if (!draft.holds_sites() || own.empty() || (!vertices.empty() && regions_->are_given())) continue;
        const auto corners = bounding_box(own).corners();
        kind == Kind::hull ? vertices.insert(vertices.end(), own.begin(), own.end())
                           : vertices.insert(vertices.end(), corners.begin(), corners.end());
    }
    if (vertices.empty()) refuse("{}", has_input_ ? "there are no points" : "without an INPUT, give a --region");
    if (is_geodesic()) return maps::extent_on_globe(std::move(vertices), kind == Kind::hull, warnings_);
    if (kind != Kind::hull) return rectangle(bounding_box(vertices));
    Shape::Path hull;
    for (const Point vertex : convex_hull(std::move(vertices))) hull.push_back({vertex.x, vertex.y});
    Shape shape;
    shape.add_cell(std::move(hull));
    return shape;
}

}  // namespace nimby::loading
