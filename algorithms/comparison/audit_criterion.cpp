// The audit of a criterion or a decay: the ceilings that the search builds from it, against its own values.
#include "nimby/algorithms/comparison/audit.hpp"
#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// A bound may be on the wrong side by this share, and on a single site it may be off by the second.
constexpr double rounding_share = 1e-9;
constexpr double closing_share = 1e-6;
constexpr int sample_steps = 4;

struct Trial {
    std::vector<DemandPoint> points;
    Box box;
    Metric metric;

    /// Every other one is in small integers, so that points repeat and lie on the box's edges, and boxes are flat.
    static Trial draw(Random& random, bool is_degenerate, Metric metric) {
        const auto coordinate = [&] { return is_degenerate ? random.integer(0, 6) : random.uniform(0, 10); };
        Trial trial{{}, {}, metric};
        for (int k = random.integer(1, 7); k > 0; --k)
            trial.points.push_back(
                {{coordinate(), coordinate()}, 1.0 * random.integer(1, 3), 1.0 * random.integer(1, 4)});
        const Point low{coordinate(), coordinate()};
        const double scale = std::pow(4, -random.integer(0, 3));
        trial.box = {low, low + (is_degenerate ? Point{1.0 * random.integer(0, 3), 1.0 * random.integer(0, 3)}
                                               : scale * Point{coordinate(), coordinate()})};
        return trial;
    }
};

struct Finding {
    std::optional<Counterexample> failure;
    double gap = NAN;  ///< Of the bound on the criterion's good side; NaN if it said nothing.
};

/// Where terms cancel, as in a variance of zero, a value is no measure of its own rounding. This is the rounding
/// of a usual value, which is taken among three points as far apart as those of the trials.
double usual_rounding(const Criterion& criterion, const DecayCurve& decay) {
    DemandTable table;
    for (const Point point : {Point{1, 2}, Point{4, 9}, Point{10, 7}}) table.add({point, 1, 1});
    const Instance instance(std::move(table), Metric::l1, RegionDescription::of(rectangle({{0, 0}, {10, 10}})));
    const double usual = std::abs(value_of(with_decay(instance, decay), criterion, {0, 0}));
    return std::isfinite(usual) ? tolerances::long_formula * usual : 0;
}

Finding examine(const Trial& trial, const Criterion& criterion, const DecayCurve& decay, double cancellation) {
    DemandTable table;
    for (const DemandPoint& point : trial.points) table.add(point);
    const Instance instance(std::move(table), trial.metric, RegionDescription::of(rectangle(trial.box)));
    const Problem problem = with_decay(instance, decay);
    const auto field = general::field_of(problem, criterion, rounding_share, RunControl());
    const ConvexCell polygon = cell_of(trial.box);
    Finding finding;
    for (const double sign : {criterion.sign(), -criterion.sign()}) {
        const general::Ceiling ceiling = field->ceiling(polygon, sign);
        double best = -infinity;
        for (int k = 0; k < (sample_steps + 1) * (sample_steps + 1); ++k) {
            const int row = k / (sample_steps + 1);
            const Point site =
                trial.box.low +
                (1.0 / sample_steps) * Point{k % (sample_steps + 1) * trial.box.width(), row * trial.box.height()};
            const double score = sign * value_of(problem, criterion, site);
            const double bound = ceiling.at(site);
            const double size = std::isfinite(score) ? std::max(std::abs(score), tolerances::least_divisor) : 0;
            const bool stays_open =
                polygon.size() == 1 && std::isfinite(score) && bound > score + closing_share * size + cancellation;
            if (!(score <= bound + rounding_share * size + cancellation + field->noise(score)) || stays_open)
                return {Counterexample{instance, sign * bound, {site, sign * score}}};
            best = std::max(best, score);
        }
        const double top = ceiling.at(general::highest_site(polygon, ceiling));
        if (sign == criterion.sign() && std::isfinite(top - best))
            finding.gap = top == best ? 0 : std::abs(top - best) / std::max(std::abs(top), std::abs(best));
    }
    return finding;
}

}  // namespace

Audit audit(const Criterion& criterion, const DecayCurve& decay, const AuditRequest& request) {
    if (criterion.form == Criterion::Form::function && !criterion.value)
        refuse("the criterion {} has no function", in_quotes(criterion.name));
    require_declared({}, request.settings);
    const std::vector<Metric> metrics =
        request.metrics.empty() ? std::vector{Metric::l1, Metric::l2, Metric::linf} : request.metrics;
    const RunControl control(request.run);
    Random random(control.seed());
    const double cancellation = usual_rounding(criterion, decay);
    Audit report;
    double gaps = 0;
    while (report.trials < request.trials && !report.counterexample && !control.should_stop()) {
        Trial trial = Trial::draw(random, report.trials % 2 == 1, metrics[report.trials / 2 % metrics.size()]);
        const auto [failure, gap] = examine(trial, criterion, decay, cancellation);
        ++report.trials;
        report.counterexample = failure;
        report.silent += std::isnan(gap) ? 1 : 0;
        report.tight += gap <= rounding_share ? 1 : 0;
        gaps += std::isnan(gap) ? 0 : gap;
        // Each point that the failure does not need is left out.
        for (std::size_t k = trial.points.size(); failure && k-- > 0 && trial.points.size() > 1;) {
            Trial fewer = trial;
            fewer.points.erase(fewer.points.begin() + static_cast<std::ptrdiff_t>(k));
            if (const auto smaller = examine(fewer, criterion, decay, cancellation).failure)
                std::tie(trial, report.counterexample) = std::pair(fewer, smaller);
        }
    }
    report.mean_gap = gaps / static_cast<double>(std::max<std::size_t>(report.trials - report.silent, 1));
    report.status = control.status_or(Status::optimal);
    return report;
}

Audit audit(const Registry& registry, const std::string& name, const std::string& decay,
            const AuditRequest& request) {
    const std::string law = name.substr(0, name.find(':'));
    const bool is_criterion = !registry.bounds.contains(name) && registry.criteria.contains(name);
    if (!decay.empty() && !is_criterion) refuse("--decay is for the audit of a criterion");
    if (is_criterion)
        return audit(registry.criteria.at(name),
                     decay.empty() ? DecayCurve() : decay_named(registry.decays, decay), request);
    if (registry.bounds.contains(name)) return audit(registry.bounds.at(name), request);
    if (registry.decays.contains(law))
        return audit(criterion_of(Objective::nuisance), decay_named(registry.decays, name), request);
    std::vector<std::string> names = registry.bounds.names();
    for (const auto& more : {registry.criteria.names(), registry.decays.names()})
        names.insert(names.end(), more.begin(), more.end());
    throw InputError(unknown_name("bound, criterion or decay", name, names));
}

}  // namespace nimby
