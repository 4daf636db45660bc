#pragma once

#include <functional>

#include "nimby/lib/model/clearance.hpp"
#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/model/measures.hpp"

namespace nimby {

class Cloud;
class GeodesicClearance;
class Network;

/// Where the sites lie. spaces.hpp has what goes with all but the first.
enum class SpaceKind : std::uint8_t {
    plane,
    network,     ///< On lines in the plane.
    globe,       ///< On the ellipsoid, for an instance whose geography is a Globe.
    dimensions,  ///< In a polytope of one dimension, or of three or more.
};

/// A limit on the straight-line distance from the site to a layer, whatever the problem's metric.
struct Rule {
    enum class Kind : std::uint8_t {
        setback,  ///< The site is at least the distance from every feature, and outside every area.
        within,   ///< It is at most the distance from some feature, or inside an area.
        buffer,   ///< A setback from `--forbid`, which may be kept by up to 0.4% more so that a polygon can state
                  ///< it.
        candidates,  ///< It is one of the layer's points. The distance is 0.
    };

    Kind kind = Kind::setback;
    std::size_t layer = 0;  ///< Its number among the problem's layers.
    /// One for all features, or one for each.
    std::vector<double> distances;

    [[nodiscard]] bool keeps_away() const { return kind != Kind::within && kind != Kind::candidates; }
    [[nodiscard]] double distance(std::size_t feature) const {
        return distances[distances.size() == 1 ? 0 : feature];
    }
};

std::string_view name_of(Rule::Kind kind);

/// What a problem can have beyond a classic Instance. A method's Scope lists those that it understands.
enum class Trait : std::uint8_t {
    layers,  ///< L is measured to layers, which may hold lines, areas, and features that are not served.
    rules,
    distances,  ///< A wind, an l_p that is none of the three metrics, or another metric for the service.
    limits,     ///< On the values of criteria.
    decays,     ///< One that is not nimby's own.
    pairs,      ///< A trade-off between other criteria than maximin and minsum.
    several,    ///< More than one facility.
    candidates,
};

inline constexpr std::array all_traits{Trait::layers, Trait::rules, Trait::distances, Trait::limits,
                                       Trait::decays, Trait::pairs, Trait::several,   Trait::candidates};

std::string_view name_of(Trait trait);

/// How many facilities are placed together. Each obeys the rules and the limits.
struct Siting {
    std::size_t count = 1;
    double apart = 0;  ///< The least distance between two of them, in a straight line.
};

/// Facilities in the plane, by default one, among layers and under rules.
///
/// The instance gives the metric, the region, the map, and the points that are served. If any layer counts in L,
/// then L(x) = min w·d(x, f) over the features f of those layers, where d is 0 inside an area; otherwise L is that
/// of the instance. A site is feasible if it lies in the region and obeys every rule. An area's edge is not inside
/// it, but a line with forbidden land on both its sides, such as the edge between two areas, is not feasible.
///
/// Its Measures say how sites are judged: by which distances, under which limits, and by which pair of criteria.
///
/// Its space may instead be a network, the globe, or have another number of dimensions.
///
/// A problem never changes, and copies share their data.
class Problem {
public:
    /// A classic problem. The conversion is implicit, so whatever takes a problem also takes an instance.
    Problem(Instance instance) : instance_(std::move(instance)) {}

    /// The instance may have no points if some layer is avoided; see `Instance::without_points`. Unless a layer
    /// has the role `demand`, the instance's own points become one, named "input", where that is needed.
    /// Throws an InputError for a rule with no such layer or with a bad distance.
    Problem(Instance instance, std::vector<Layer> layers, std::vector<Rule> rules);

    [[nodiscard]] const Instance& instance() const { return instance_; }
    /// With the trait `distances` this is not the whole truth, and `gauge` is.
    [[nodiscard]] Metric metric() const { return instance_.metric(); }
    [[nodiscard]] const Region& region() const { return instance_.region(); }
    [[nodiscard]] const std::vector<Layer>& layers() const { return data().layers; }
    [[nodiscard]] const std::vector<Rule>& rules() const { return data().rules; }

    [[nodiscard]] SpaceKind space() const;
    /// Each is null in any other space.
    [[nodiscard]] const Network* network() const { return network_.get(); }
    [[nodiscard]] const Globe* globe() const {
        return instance_.geography() == nullptr ? nullptr : instance_.geography()->as_globe();
    }
    [[nodiscard]] const Cloud* cloud() const { return cloud_.get(); }
    /// Whether every criterion goes along the network, and not only those of service.
    [[nodiscard]] bool measures_all_along() const { return measures_all_along_; }

    [[nodiscard]] const Measures& measures() const;
    /// The distance of L and of the nuisance, and that of the service.
    [[nodiscard]] Gauge gauge() const { return measures().gauge.value_or(Gauge(metric())); }
    [[nodiscard]] Gauge service_gauge() const { return measures().service.value_or(gauge().in(std::nullopt)); }
    [[nodiscard]] Gauge gauge_of(const Criterion& criterion) const {
        return criterion.is_service ? service_gauge() : gauge();
    }
    [[nodiscard]] DecayCurve decay() const { return measures().decay.value_or(DecayCurve()); }
    [[nodiscard]] const std::vector<Limit>& limits() const { return measures().limits; }
    /// The two criteria of its trade-off, and their names and senses.
    [[nodiscard]] std::vector<Criterion> pair() const;
    [[nodiscard]] Axes axes() const;
    /// These criteria, followed by the others that have a limit.
    [[nodiscard]] std::vector<Criterion> with_limited(std::vector<Criterion> criteria) const;

    [[nodiscard]] Siting siting() const { return siting_.value_or(Siting()); }
    /// Whether a number of facilities was given, even if that is 1.
    [[nodiscard]] bool has_siting() const { return siting_.has_value(); }
    /// Two sites that miss their separation by no more than this keep it. It allows for the rounding of both, and
    /// for twelve digits of the separation itself.
    [[nodiscard]] double apart_allowance() const;

    [[nodiscard]] bool has(Trait trait) const;
    /// Whether it has any of the traits that come from its measures.
    [[nodiscard]] bool has_general_criteria() const;
    /// Whether the instance is all that a method needs.
    [[nodiscard]] bool is_classic() const {
        return layers().empty() && !has_general_criteria() && !has(Trait::several) && space() == SpaceKind::plane;
    }
    /// Whether it is an instance and buffers, so that a classic method can solve it in their outline.
    [[nodiscard]] bool has_only_buffers() const;

    /// L is the least of these, one for each layer that counts in it. Empty for a classic problem.
    [[nodiscard]] const std::vector<Clearance>& avoided() const { return data().avoided; }
    /// The clearance that states each rule.
    [[nodiscard]] const std::vector<Clearance>& clearances() const { return data().clearances; }

    /// On the globe: the distance to the layer of this number, with no weights and no radii.
    [[nodiscard]] const GeodesicClearance& geodesic_to(std::size_t layer) const {
        return *data().geodesics.at(layer);
    }

    /// How far rounding can move a site or a distance: 16 units in the last place of the region's coordinates and
    /// of the longest segment or distance of any rule. A site that misses a rule by no more than this obeys it.
    [[nodiscard]] double rounding() const;

    /// The same problem with its points as a layer, so that `avoided` is never empty.
    [[nodiscard]] Problem with_points_as_layer() const;
    [[nodiscard]] Problem with_metric(Metric metric) const;
    [[nodiscard]] Problem with_region(Region region) const;
    /// The site lies on the lines of the layer of this number; see Network for `costs` and for the InputErrors.
    /// The criteria of service go along the lines unless they have a metric of their own, and with `all_along` so
    /// do the others.
    [[nodiscard]] Problem with_network(std::size_t layer, std::vector<double> costs = {},
                                       bool all_along = false) const;
    /// The problem of a cloud's own instance, in its dimensions.
    static Problem of(Cloud cloud);
    /// Throws an InputError for a count or a distance that is out of range.
    [[nodiscard]] Problem with_siting(std::optional<Siting> siting) const;
    /// Its metric becomes that of their gauge, if they have one.
    [[nodiscard]] Problem with_measures(Measures measures) const;
    /// Without the pair, and without the distances and the decay that neither these criteria nor the limits use.
    /// What is left is often classic.
    [[nodiscard]] Problem reduced_to(const std::vector<Criterion>& criteria) const;
    /// For one site, with one more rule: to be at least `distance` from each of these sites.
    [[nodiscard]] Problem apart_from(std::span<const Point> sites, double distance) const;
    /// For one site, with only the rules of these numbers. The limits are numbered after the rules.
    [[nodiscard]] Problem with_only_rules(std::span<const std::size_t> numbers) const;

    /// Files of format 1 refer to an instance in which each buffered feature is a polygon of its own. A problem
    /// that has only buffers can be given the means to build that instance, which is slow for many features.
    [[nodiscard]] Problem with_format_1(std::function<Instance()> build) const;
    [[nodiscard]] bool has_format_1() const { return is_classic() || format_1_; }
    [[nodiscard]] Instance as_format_1() const {
        return format_1_ ? format_1_().with_metric(metric()) : instance_;
    }

    /// The release that wrote format 1 brought a map's areas onto the plane vertex by vertex and left none out,
    /// and its dialogues and studies refer to the instance that it got so. A loaded problem can build that, unless
    /// it was refused then.
    [[nodiscard]] Problem with_plain_projection(std::function<Instance()> build) const;

    [[nodiscard]] std::optional<Instance> in_plain_projection() const;

private:
    struct Data {
        std::vector<Layer> layers;
        std::vector<Rule> rules;
        std::vector<Clearance> avoided;
        std::vector<Clearance> clearances;
        std::vector<std::shared_ptr<const GeodesicClearance>> geodesics;
    };

    [[nodiscard]] const Data& data() const;
    void set(std::vector<Layer> layers, std::vector<Rule> rules);
    /// For one site, and with nothing of format 1.
    [[nodiscard]] Problem for_one_site() const;

    Instance instance_;
    std::shared_ptr<const Data> data_;
    std::shared_ptr<const Measures> measures_;
    std::optional<Siting> siting_;
    std::shared_ptr<const Network> network_;
    bool measures_all_along_ = false;
    std::shared_ptr<const Cloud> cloud_;
    std::function<Instance()> format_1_;
    std::function<Instance()> plain_projection_;
};

/// The instance's points as a layer of demand.
Layer layer_of_points(const Instance& instance, std::string name = "input");

/// The edge of a region, holes included, with one feature for each ring.
Features boundary_of(const Region& region);

/// A rule in words, such as "at least 0.2 km from 'main roads'".
std::string describe(const Problem& problem, const Rule& rule);

/// Throws an InputError that says that `purpose` needs them, if the problem only has layers to avoid.
void require_served_points(const Problem& problem, std::string_view purpose);

/// Throws an InputError if nothing counts in L, as in a problem that only asks what land is left.
void require_something_to_avoid(const Problem& problem);

/// One of those two for each of these criteria, and for each that has a limit. It also refuses a criterion of your
/// own that plainly needs a `range` and has none.
void require_subjects(const Problem& problem, const std::vector<Criterion>& criteria);

/// Throws an InputError that names the trait, if the problem has one from its measures. `what` starts the
/// sentence.
void require_classic_criteria(const Problem& problem, std::string_view what);
/// Why something that lacks the trait cannot take a problem that has it, as the end of a sentence.
std::string_view objection_to(Trait trait);

/// The complaint for buffers that leave nothing. On a map it says that they were taken as kilometres.
std::string all_forbidden_message(double greatest_buffer, bool is_map);
std::string all_forbidden_message(const Problem& problem);

/// The sentence that says that these rules leave no site. The limits are numbered after the rules. With no rules,
/// it says that several sites do not fit.
std::string describe_clash(const Problem& problem, const std::vector<std::size_t>& rules);

}  // namespace nimby
