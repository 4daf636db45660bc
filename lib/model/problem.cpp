#include "nimby/lib/model/problem.hpp"

#include "nimby/lib/model/monotonicity.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

void check(const Rule& rule, const std::vector<Layer>& layers) {
    if (rule.layer >= layers.size()) refuse("a rule refers to layer {} of {}", rule.layer + 1, layers.size());
    const Layer& layer = layers[rule.layer];
    if (rule.distances.size() != 1 && rule.distances.size() != layer.size()) {
        refuse("layer {}: it has {}, but a rule has {}", in_quotes(layer.name()), counted(layer.size(), "feature"),
               counted(rule.distances.size(), "distance"));
    }
    if (rule.kind == Rule::Kind::candidates && layer.features().vertices.size() != layer.size())
        refuse("layer {}: candidates must be single points; to stay on lines or in areas, use --within LAYER=0",
               in_quotes(layer.name()));
    if (rule.kind == Rule::Kind::candidates && rule.distances != std::vector<double>{0})
        refuse("layer {}: the distance of a rule for candidates must be 0", in_quotes(layer.name()));
    for (const double distance : rule.distances) {
        if (!(distance >= 0 && distance <= limits::coordinate))
            refuse("layer {}: a rule's distance is {}, but must be from 0 to {:g}", in_quotes(layer.name()),
                   distance, limits::coordinate);
    }
}

bool has_role(const std::vector<Layer>& layers, Layer::Role role) {
    return std::ranges::find(layers, role, &Layer::role) != layers.end();
}

}  // namespace

std::string_view name_of(Rule::Kind kind) {
    constexpr std::array names{"setback", "within", "buffer", "candidates"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Trait trait) {
    constexpr std::array names{"layers", "rules", "distances", "limits",
                               "decays", "pairs", "several",   "candidates"};
    return names.at(static_cast<std::size_t>(trait));
}

Problem::Problem(Instance instance, std::vector<Layer> layers, std::vector<Rule> rules)
    : instance_(std::move(instance)) {
    if (std::max(layers.size(), rules.size()) > limits::layers)
        refuse("there are more layers or rules than the limit of {}", limits::layers);
    for (const Rule& rule : rules) check(rule, layers);
    if (std::ranges::count(rules, Rule::Kind::candidates, &Rule::kind) > 1)
        refuse("only one layer can hold the candidates");
    if (has_role(layers, Layer::Role::avoid) && !has_role(layers, Layer::Role::demand) && instance_.size() > 0)
        layers.push_back(layer_of_points(instance_));
    set(std::move(layers), std::move(rules));
}

void Problem::set(std::vector<Layer> layers, std::vector<Rule> rules) {
    Data data{std::move(layers), std::move(rules), {}, {}, {}};
    for (const Layer& layer : data.layers) {
        if (layer.counts_in_distance()) data.avoided.push_back(Clearance::weighted(layer, gauge()));
    }
    for (const Rule& rule : data.rules)
        data.clearances.push_back(Clearance::with_radii(data.layers[rule.layer], rule.distances));
    for (std::size_t k = 0; k < data.layers.size() && globe() != nullptr; ++k) {
        const bool is_known =
            data_ && k < data_->layers.size() && &data_->layers[k].tree() == &data.layers[k].tree();
        data.geodesics.push_back(is_known ? data_->geodesics[k]
                                          : std::make_shared<const GeodesicClearance>(data.layers[k], *globe()));
    }
    data_ = std::make_shared<const Data>(std::move(data));
}

SpaceKind Problem::space() const {
    if (network_ || cloud_) return network_ ? SpaceKind::network : SpaceKind::dimensions;
    return globe() == nullptr ? SpaceKind::plane : SpaceKind::globe;
}

Problem Problem::with_network(std::size_t layer, std::vector<double> costs, bool all_along) const {
    if (!network_) require_plane(*this, "--network");
    const std::vector<Terminal> terminals = terminals_of(*this, all_along);
    std::vector<Point> towns;
    towns.reserve(terminals.size());
    for (const Terminal& terminal : terminals) towns.push_back(location_of(*this, terminal));
    Problem changed = *this;
    changed.network_ = std::make_shared<const Network>(
        layers().at(layer), std::move(costs), towns, [&](std::size_t k) { return name_of(*this, terminals[k]); });
    changed.measures_all_along_ = all_along;
    return changed;
}

Problem Problem::of(Cloud cloud) {
    Problem problem(cloud.instance());
    require_plane(problem, "--coordinates");
    problem.cloud_ = std::make_shared<const Cloud>(std::move(cloud));
    return problem;
}

Problem Problem::for_one_site() const {
    Problem changed = *this;
    changed.siting_.reset();
    changed.format_1_ = changed.plain_projection_ = nullptr;
    return changed;
}

const Problem::Data& Problem::data() const {
    static const Data none;
    return data_ ? *data_ : none;
}

bool Problem::has(Trait trait) const {
    switch (trait) {
        case Trait::layers:
            return std::ranges::any_of(layers(), [](const Layer& layer) {
                return layer.role() == Layer::Role::avoid ||
                       (layer.role() == Layer::Role::demand && !layer.features().are_points());
            });
        case Trait::distances:
            return !gauge().is_classic() || !service_gauge().is_classic() || service_gauge().metric() != metric();
        case Trait::limits:
            return !limits().empty();
        case Trait::decays:
            return measures().decay && !measures().decay->standard();
        case Trait::pairs:
            return !axes().are_classic();
        case Trait::several:
            return siting().count > 1;
        case Trait::candidates:
            return std::ranges::count(rules(), Rule::Kind::candidates, &Rule::kind) > 0;
        case Trait::rules:
            break;
    }
    return !rules().empty();
}

bool Problem::has_general_criteria() const {
    return measures_ && (has(Trait::distances) || has(Trait::limits) || has(Trait::decays) || has(Trait::pairs));
}

const Measures& Problem::measures() const {
    static const Measures none;
    return measures_ ? *measures_ : none;
}

std::vector<Criterion> Problem::pair() const {
    if (!measures().pair.empty()) return measures().pair;
    return {criterion_of(Objective::maximin), criterion_of(Objective::minsum)};
}

Axes Problem::axes() const {
    const std::vector<Criterion>& two = measures().pair;
    return two.empty() ? Axes() : Axes{{two[0].name, two[1].name}, {two[0].sign(), -two[1].sign()}};
}

std::vector<Criterion> Problem::with_limited(std::vector<Criterion> criteria) const {
    for (const Limit& limit : limits()) {
        if (std::ranges::count(criteria, limit.criterion.name, &Criterion::name) == 0)
            criteria.push_back(limit.criterion);
    }
    return criteria;
}

Problem Problem::with_measures(Measures measures) const {
    if (!measures.pair.empty() && measures.pair.size() != 2) refuse("a trade-off needs two criteria");
    if (!measures.pair.empty() && measures.pair[0].name == measures.pair[1].name)
        refuse("a trade-off needs two different criteria, and this is {} with itself",
               in_quotes(measures.pair[0].name));
    if (measures.limits.size() > limits::layers) refuse("there are more than {} limits", limits::layers);
    Problem changed = *this;
    if (measures.gauge) changed.instance_ = instance_.with_metric(measures.gauge->metric());
    if (measures.gauge == Gauge(changed.metric())) measures.gauge.reset();
    changed.measures_ = std::make_shared<const Measures>(std::move(measures));
    if (!layers().empty() && changed.gauge() != gauge()) changed.set(layers(), rules());
    return changed;
}

Problem Problem::reduced_to(const std::vector<Criterion>& criteria) const {
    if (!measures_) return *this;
    const std::vector<Criterion> used = with_limited(criteria);
    const auto uses = [&](bool is_service) {
        return std::ranges::any_of(
            used, [&](const Criterion& one) { return !one.raster && one.is_service == is_service; });
    };
    Measures fewer = measures();
    fewer.pair.clear();
    // On a network, a service metric says that the service does not go along it.
    if (!uses(false)) fewer.gauge = service_gauge();
    if ((!uses(false) && !network_) || !uses(true)) fewer.service.reset();
    if (std::ranges::none_of(used, &Criterion::decays)) fewer.decay.reset();
    return with_measures(std::move(fewer));
}

bool Problem::has_only_buffers() const {
    return space() == SpaceKind::plane && has(Trait::rules) && !has(Trait::layers) && !has_general_criteria() &&
           !has(Trait::several) &&
           std::ranges::all_of(rules(), [](const Rule& rule) { return rule.kind == Rule::Kind::buffer; });
}

double Problem::rounding() const {
    double length = 0;
    for (const Layer& layer : layers()) length = std::max(length, layer.tree().longest_segment());
    for (const Clearance& clearance : clearances()) length = std::max(length, clearance.greatest_radius());
    return 16 * std::max(region().bounds().resolution() + epsilon * length, limits::least_coordinate * epsilon);
}

double Problem::apart_allowance() const {
    constexpr double share_of_separation = 1e-12;
    return 2 * rounding() + share_of_separation * siting().apart;
}

Problem Problem::with_siting(std::optional<Siting> siting) const {
    if (siting && (siting->count < 1 || siting->count > limits::facilities))
        refuse("--facilities must be from 1 to {}", limits::facilities);
    if (siting && !(siting->apart >= 0 && siting->apart <= limits::coordinate))
        refuse("--apart must be a distance of zero or more");
    Problem changed = *this;
    changed.siting_ = siting;
    return changed;
}

Problem Problem::with_points_as_layer() const {
    if (!avoided().empty() || instance_.size() == 0) return *this;
    Problem changed = *this;
    std::vector<Layer> all = layers();
    all.push_back(layer_of_points(instance_));
    changed.set(std::move(all), rules());
    return changed;
}

Problem Problem::with_metric(Metric metric) const {
    Measures changed = measures();
    changed.gauge = Gauge(metric).in(gauge().wind());
    return with_measures(std::move(changed));
}

Problem Problem::with_region(Region region) const {
    Problem changed = *this;
    changed.instance_ = instance_.with_region(std::move(region));
    changed.format_1_ = changed.plain_projection_ = nullptr;
    return changed;
}

Problem Problem::apart_from(std::span<const Point> sites, double distance) const {
    std::vector<Layer> more_layers = layers();
    std::vector<Rule> more_rules = rules();
    more_rules.push_back({Rule::Kind::setback, layers().size(), {distance}});
    more_layers.push_back(Layer({"earlier sites", Features::of_points(sites)}));
    Problem changed = for_one_site();
    changed.set(std::move(more_layers), std::move(more_rules));
    return changed;
}

Problem Problem::with_only_rules(std::span<const std::size_t> numbers) const {
    Data fewer{layers(), {}, avoided(), {}, data().geodesics};
    Measures kept = measures();
    kept.limits.clear();
    for (const std::size_t k : numbers) {
        if (k >= rules().size()) {
            kept.limits.push_back(limits().at(k - rules().size()));
            continue;
        }
        fewer.rules.push_back(rules().at(k));
        fewer.clearances.push_back(clearances()[k]);
    }
    Problem changed = for_one_site();
    changed.data_ = std::make_shared<const Data>(std::move(fewer));
    changed.measures_ = std::make_shared<const Measures>(std::move(kept));
    return changed;
}

Problem Problem::with_format_1(std::function<Instance()> build) const {
    Problem changed = *this;
    changed.format_1_ = std::move(build);
    return changed;
}

Problem Problem::with_plain_projection(std::function<Instance()> build) const {
    Problem changed = *this;
    changed.plain_projection_ = std::move(build);
    return changed;
}

std::optional<Instance> Problem::in_plain_projection() const {
    try {
        return plain_projection_ ? std::optional(plain_projection_().with_metric(metric())) : std::nullopt;
    } catch (const InputError&) {
        heed_stop();
        return std::nullopt;
    }
}

Layer layer_of_points(const Instance& instance, std::string name) {
    const DemandTable& table = instance.table();
    Layer::Contents contents{std::move(name), Features::of_points(table.x, table.y), Layer::Role::demand,
                             table.weight, table.name};
    for (std::size_t i = 0; i < table.protection.size(); ++i) contents.weights.push_back(instance.weight(i));
    return Layer(std::move(contents));
}

Features boundary_of(const Region& region) {
    Features features;
    for (std::vector<Point> ring : region.rings()) {
        if (ring.size() > 2) ring.push_back(ring.front());
        features.start();
        features.add_path(ring, Features::Kind::line);
    }
    return features;
}

std::string describe(const Problem& problem, const Rule& rule) {
    const std::string layer = in_quotes(problem.layers()[rule.layer].name());
    const std::string length =
        rule.distances.size() == 1
            ? readable(rule.distances[0]) + (problem.instance().geography() == nullptr ? "" : " km")
            : "each feature's own distance";
    if (rule.kind == Rule::Kind::candidates) return "at a candidate of " + layer;
    if (rule.distances == std::vector<double>{0}) return (rule.keeps_away() ? "outside " : "in or on ") + layer;
    return rule.keeps_away() ? fmt::format("at least {} from {}", length, layer)
                             : fmt::format("within {} of {}", length, layer);
}

void require_served_points(const Problem& problem, std::string_view purpose) {
    if (problem.instance().size() == 0)
        refuse("{} needs points to serve, and there are none; give an INPUT", purpose);
}

void require_something_to_avoid(const Problem& problem) {
    if (problem.instance().size() == 0 && problem.avoided().empty())
        refuse("there is nothing to keep away from; give an INPUT or --avoid");
}

void require_subjects(const Problem& problem, const std::vector<Criterion>& criteria) {
    for (const Criterion& criterion : problem.with_limited(criteria)) {
        if (criterion.form == Criterion::Form::least) require_something_to_avoid(problem);
        if (criterion.needs_served_points()) require_served_points(problem, criterion.name);
        if (criterion.form == Criterion::Form::function && !criterion.value)
            refuse("the criterion {} has no function", in_quotes(criterion.name));
        if (criterion.form == Criterion::Form::function && !criterion.range) require_monotone(problem, criterion);
    }
}

std::string_view objection_to(Trait trait) {
    constexpr std::array objections{
        "measures to served points only, and not to lines, areas or avoided layers",
        "does not understand the rules setback and within",
        "measures with l1, l2 or linf alone, and not with another l_p, a wind or a service metric",
        "does not understand the limits of --require",
        "knows only the decays power and exponential",
        "knows only the criteria maximin and minsum",
        "is for one facility, and not for several",
        "does not understand --candidates"};
    return objections.at(static_cast<std::size_t>(trait));
}

void require_classic_criteria(const Problem& problem, std::string_view what) {
    for (const Trait trait : {Trait::distances, Trait::limits, Trait::decays, Trait::pairs}) {
        if (problem.has(trait)) refuse("{} {}", what, objection_to(trait));
    }
}

std::string all_forbidden_message(double greatest_buffer, bool is_map) {
    std::string message = "the region is empty: all of it is forbidden";
    if (!is_map || greatest_buffer == 0) return message;
    return fmt::format("{}; --buffer was taken as {} kilometres (metres need their unit, as in 500m)", message,
                       readable(greatest_buffer));
}

std::string all_forbidden_message(const Problem& problem) {
    double greatest = 0;
    for (const Rule& rule : problem.rules()) {
        if (rule.kind == Rule::Kind::buffer) greatest = std::max(greatest, rule.distance(0));
    }
    return all_forbidden_message(greatest, problem.instance().geography() != nullptr);
}

std::string describe_clash(const Problem& problem, const std::vector<std::size_t>& rules) {
    if (const auto [count, apart] = problem.siting(); rules.empty() && count > 1) {
        const char* unit = problem.instance().geography() == nullptr ? "" : " km";
        return fmt::format("there are no {} feasible {}{}", count,
                           problem.has(Trait::candidates) ? "candidates" : "sites",
                           apart > 0 ? fmt::format(" that are {}{} apart", readable(apart), unit) : "");
    }
    std::vector<std::string> parts;
    std::vector<std::string> limits;
    for (const std::size_t k : rules) {
        k < problem.rules().size() ? parts.push_back(describe(problem, problem.rules()[k]))
                                   : limits.push_back(problem.limits().at(k - problem.rules().size()).text());
    }
    std::vector<std::string> clauses;
    if (problem.network() != nullptr) clauses.emplace_back("is on the network");
    if (!parts.empty()) clauses.push_back("is " + join(parts, " and "));
    if (!limits.empty()) clauses.push_back("has " + join(limits, " and "));
    if (!problem.measures().rasters.empty()) clauses.emplace_back("has data in the rasters");
    return "no site of the region " + join(clauses, " and ");
}

}  // namespace nimby
