#include "nimby/lib/text/measure_words.hpp"

#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/text/length.hpp"

namespace nimby {
namespace {

bool is_space(std::string_view metric) {
    return metric == geodesic_metric || metric == network_metric;
}

Limit limit_named(const Problem& problem, const Catalog<Criterion>& criteria, std::string_view text) {
    const std::size_t sign = text.find_first_of("<>");
    if (sign == std::string_view::npos || text.substr(sign + 1, 1) != "=")
        refuse("{} is not of the form 'A>=x' or 'A<=x'; in a shell it needs its quotes", in_quotes(text));
    const Criterion& criterion = criterion_named(problem, criteria, text.substr(0, sign));
    const std::string level(trim(text.substr(sign + 2)));
    const bool may_have_unit =
        !criterion.decays && !criterion.raster && criterion.form != Criterion::Form::function;
    if (!may_have_unit && !parse_number(level))
        refuse("the level of {} must be a plain number with no unit, and {} is not", in_quotes(criterion.name),
               in_quotes(level));
    const double value = may_have_unit && !parse_number(level)
                             ? Length::parse(level).on_plane(problem.instance().geography() != nullptr)
                             : require_number(level);
    return {criterion, text[sign] == '>', value};
}

}  // namespace

MeasureWords MeasureWords::before(const MeasureWords& other) const {
    MeasureWords all = *this;
    for (const auto word :
         {&MeasureWords::service_metric, &MeasureWords::wind, &MeasureWords::decay, &MeasureWords::criteria}) {
        if ((all.*word).empty()) all.*word = other.*word;
    }
    all.require.insert(all.require.begin(), other.require.begin(), other.require.end());
    all.raster.insert(all.raster.begin(), other.raster.begin(), other.raster.end());
    return all;
}

std::pair<Metric, std::string> metric_and_word(std::string_view name) {
    if (std::string word = lowercase(trim(name)); is_space(word)) return {Metric::l2, std::move(word)};
    const Gauge gauge = Gauge::named(name);
    return {gauge.metric(), gauge.is_classic() ? "" : gauge.name()};
}

Problem with_words(const Problem& problem, const MeasureWords& words, const Vocabulary& vocabulary) {
    if (words == MeasureWords()) return problem;
    Measures measures = problem.measures();
    const std::string own = metric_name_of(problem);
    if (!words.metric.empty() && words.metric != own && (is_space(words.metric) || is_space(own)))
        refuse("the metric cannot change from {} to {} once the problem is loaded", own, printable(words.metric));
    const Gauge norm =
        words.metric.empty() || is_space(words.metric) ? problem.gauge() : Gauge::named(words.metric);
    measures.gauge = in_context("--wind", [&] {
        if (words.wind.empty()) return norm.in(problem.gauge().wind());
        const std::vector<double> numbers = require_numbers(words.wind, 2, "FROM,S");
        return norm.in(Wind{numbers[0], numbers[1]});
    });
    // The service has these two by default.
    if (const std::string service = lowercase(trim(words.service_metric)); is_space(service)) {
        if (service == geodesic_metric ? problem.globe() == nullptr : problem.network() == nullptr)
            refuse("--service-metric {} needs {}", service,
                   service == geodesic_metric ? "--metric geodesic" : "--network");
        measures.service.reset();
    } else if (!words.service_metric.empty())
        measures.service = in_context("--service-metric", [&] { return Gauge::named(words.service_metric); });
    if (!words.decay.empty())
        measures.decay = in_context("--decay", [&] { return decay_named(*vocabulary.decays, words.decay); });
    for (const std::string& text : words.require) {
        Limit limit = in_context("--require", [&] { return limit_named(problem, *vocabulary.criteria, text); });
        if (std::ranges::count(measures.limits, limit.text(), &Limit::text) == 0)
            measures.limits.push_back(std::move(limit));
    }
    if (!words.criteria.empty()) {
        const std::vector<std::string> names = split(words.criteria, ',');
        if (names.size() != 2)
            refuse("--criteria: expected two names with a comma between them, not {}", in_quotes(words.criteria));
        measures.pair.clear();
        for (const std::string& name : names)
            measures.pair.push_back(
                in_context("--criteria", [&] { return criterion_named(problem, *vocabulary.criteria, name); }));
    }
    return problem.with_measures(std::move(measures));
}

MeasureWords words_of(const Problem& problem) {
    const Measures& measures = problem.measures();
    const Gauge gauge = problem.gauge();
    MeasureWords words;
    words.metric = metric_and_word(metric_name_of(problem)).second;
    if (measures.service) words.service_metric = measures.service->name();
    if (gauge.wind()) words.wind = fmt::format("{},{}", gauge.wind()->from, gauge.wind()->strength);
    if (measures.decay) words.decay = measures.decay->text();
    if (!measures.pair.empty()) words.criteria = measures.pair[0].name + ',' + measures.pair[1].name;
    for (const Limit& limit : measures.limits) words.require.push_back(limit.text());
    return words;
}

DecayCurve decay_named(const Catalog<DecayLaw>& decays, std::string_view text) {
    const std::size_t colon = text.find(':');
    const std::string_view name = trim(text.substr(0, colon));
    const DecayLaw& law = decays.at(
        decays.contains(lowercase(name)) && !decays.contains(name) ? lowercase(name) : std::string(name));
    return {law, colon == std::string_view::npos ? law.usual_rate : require_number(text.substr(colon + 1))};
}

const Criterion& criterion_named(const Problem& problem, const Catalog<Criterion>& criteria,
                                 std::string_view name) {
    const std::vector<Criterion>& rasters = problem.measures().rasters;
    for (const std::string& spelling : {std::string(trim(name)), lowercase(trim(name))}) {
        if (const auto raster = std::ranges::find(rasters, spelling, &Criterion::name); raster != rasters.end())
            return *raster;
        if (criteria.contains(spelling)) return criteria.at(spelling);
    }
    if (lowercase(trim(name)) == dispersion_criterion().name)
        refuse("dispersion can only be the objective; to keep facilities apart, use --apart");
    std::vector<std::string> names = criteria.names();
    names.push_back(dispersion_criterion().name);
    for (const Criterion& raster : rasters) names.push_back(raster.name);
    throw InputError(unknown_name("criterion", trim(name), names));
}

Goal goal_named(const Problem& problem, const Catalog<Criterion>& criteria, std::string_view objective,
                std::string_view mix) {
    if (mix.empty()) {
        if (objective == "mix") refuse("the objective mix needs --mix A=a,B=b");
        if (const std::string name = lowercase(trim(objective));
            name == dispersion_criterion().name && !criteria.contains(name) &&
            std::ranges::count(problem.measures().rasters, name, &Criterion::name) == 0)
            return Goal::of(dispersion_criterion());
        return Goal::of(in_context("objective", [&] {
            return criterion_named(problem, criteria, objective.empty() ? "maximin" : objective);
        }));
    }
    if (!objective.empty() && objective != "mix") refuse("give --objective or --mix, not both");
    return in_context("--mix", [&] {
        Goal goal{.is_mix = true};
        for (const std::string& part : split(mix, ',')) {
            const std::vector<std::string> sides = split(part, '=');
            if (sides.size() != 2) refuse("{} is not of the form A=a", in_quotes(part));
            const Criterion& criterion = criterion_named(problem, criteria, sides[0]);
            const double weight = require_number(sides[1]);
            if (!(weight >= 0 && weight <= limits::mix_weight))
                refuse(
                    "the weight of {} must be from 0 to {:g}; a criterion that is maximised counts negatively by "
                    "itself",
                    criterion.name, limits::mix_weight);
            if (std::ranges::count(goal.criteria(), criterion.name, &Criterion::name) > 0)
                refuse("{} is named twice", criterion.name);
            goal.shares.push_back({criterion, weight});
        }
        if (std::ranges::max(goal.shares, {}, &Goal::Share::weight).weight == 0)
            refuse("at least one weight must be above zero");
        return goal;
    });
}

}  // namespace nimby
