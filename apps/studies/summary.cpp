#include "nimby/apps/studies/summary.hpp"

#include "nimby/algorithms/verify/check_result.hpp"

namespace nimby::studies {
namespace {

using Entry = Summary::Entry;

/// In seconds. No ratio of times is taken to less than this, which the clock cannot tell from zero.
constexpr double shortest_time = 1e-6;

/// Calls `visit` with the entries of each instance and seed.
template <class Entries, class Visit>
void for_each_contest(Entries& entries, const Visit& visit) {
    for (auto first = entries.begin(); first != entries.end();) {
        const auto end = std::find_if(first, entries.end(), [&](const Entry& entry) {
            return entry.run->instance != first->run->instance || entry.run->seed != first->run->seed;
        });
        visit(std::span(first, end));
        first = end;
    }
}

template <class Figure>
Summary::Spread spread_of(const std::vector<const Entry*>& entries, const Figure& figure_of) {
    Summary::Spread spread;
    double sum = 0;
    double count = 0;
    for (const Entry* entry : entries) {
        const double figure = figure_of(*entry);
        if (std::isnan(figure)) continue;
        sum += figure;
        ++count;
        spread = {sum / count, std::fmin(spread.least, figure), std::fmax(spread.greatest, figure)};
    }
    return spread;
}

Summary::Row row_of(const std::vector<const Entry*>& entries, const std::vector<std::string>& counters) {
    Summary::Row row{entries[0]->run->instance, entries[0]->run->method, entries.size()};
    std::vector<double> times;
    double logarithms = 0;
    for (const Entry* entry : entries) {
        row.solved += entry->is_solved() ? 1 : 0;
        times.push_back(entry->seconds);
        logarithms += std::log(entry->seconds + Summary::shift);
    }
    std::ranges::sort(times);
    row.seconds = spread_of(entries, [](const Entry& entry) { return entry.seconds; });
    row.median = (times[row.runs / 2] + times[(row.runs - 1) / 2]) / 2;
    row.shifted_geometric_mean =
        std::max(std::exp(logarithms / static_cast<double>(row.runs)) - Summary::shift, 0.0);
    row.nodes = spread_of(entries, [](const Entry& entry) { return entry.record->nodes; });
    row.iterations = spread_of(entries, [](const Entry& entry) { return entry.record->iterations; });
    row.gap = spread_of(entries, [](const Entry& entry) { return entry.record->gap; });
    for (const std::string& name : counters)
        row.counters.push_back(
            spread_of(entries, [&](const Entry& entry) { return entry.record->counter(name); }));
    return row;
}

}  // namespace

Summary::Summary(const Study& of, const Journal& journal) : study(&of) {
    for (const Run& run : of.runs) {
        if (const Record* record = journal.find(run.id))
            entries.push_back({&run, record, record->seconds, record->fault});
    }
    for_each_contest(entries, [&](std::span<Entry> contest) {
        for (Entry& entry : contest) {
            for (const Entry& other : contest) {
                // Nuisance is only comparable under one decay.
                const bool is_comparable = (of.objective != Objective::nuisance && !is_other(of.objective)) ||
                                           std::ranges::all_of(std::array{"decay", "rate"}, [&](const char* key) {
                                               const auto value = [&](const Entry& one) {
                                                   return Settings(of.methods[one.run->method].settings)[key];
                                               };
                                               return value(entry) == value(other);
                                           });
                if (!entry.flag.empty() || !other.record->is_verified || !is_comparable ||
                    !contradicts(of.objective, other.record->value, entry.record->bound))
                    continue;
                entry.flag = fmt::format("{} reaches {}, beyond its bound {}", of.methods[other.run->method].label,
                                         other.record->value, entry.record->bound);
            }
        }
    });
    std::map<std::pair<std::size_t, std::size_t>, std::vector<const Entry*>> groups;
    for (Entry& entry : entries) {
        const bool has_finished = entry.is_solved() || (entry.record->status == "feasible" && entry.flag.empty());
        if (!has_finished) entry.seconds = std::fmax(entry.seconds, of.time_limit);
        groups[{entry.run->instance, entry.run->method}].push_back(&entry);
    }
    for (const auto& [key, group] : groups) rows.push_back(row_of(group, of.counters));
}

std::vector<std::string> Summary::flags() const {
    std::vector<std::string> sentences;
    for (const Entry& entry : entries) {
        if (!entry.flag.empty())
            sentences.push_back(fmt::format("WRONG: {}: {}", study->describe(*entry.run), printable(entry.flag)));
    }
    return sentences;
}

std::vector<std::string> Summary::failures() const {
    std::vector<std::string> sentences;
    for (const Entry& entry : entries) {
        const Record& record = *entry.record;
        if (record.is_verified || !record.fault.empty()) continue;
        sentences.push_back(fmt::format("{}: {}", study->describe(*entry.run),
                                        record.error.empty() ? "its answer could not be checked"
                                                             : printable(record.status + ": " + record.error)));
    }
    return sentences;
}

std::vector<std::string> Summary::missing_counters() const {
    std::vector<std::string> missing = study->counters;
    std::erase_if(missing, [&](const std::string& name) {
        return std::ranges::any_of(entries,
                                   [&](const Entry& entry) { return !std::isnan(entry.record->counter(name)); });
    });
    return missing;
}

reports::Chart Summary::performance_profile() const {
    std::vector<std::vector<double>> factors(study->methods.size());
    double contests = 0;
    double greatest = 2;
    for_each_contest(entries, [&](std::span<const Entry> contest) {
        ++contests;
        double fastest = infinity;
        for (const Entry& entry : contest)
            fastest = entry.is_solved() ? std::min(fastest, std::max(entry.seconds, shortest_time)) : fastest;
        for (const Entry& entry : contest) {
            if (entry.is_solved())
                greatest = std::max(
                    greatest, factors[entry.run->method].emplace_back(std::max(entry.seconds / fastest, 1.0)));
        }
    });
    reports::Chart chart{"Performance profile",
                         {"time, as a factor of the fastest method's", true},
                         {"share of all instances solved"},
                         {},
                         true};
    for (std::size_t k = 0; k < factors.size(); ++k) {
        std::ranges::sort(factors[k]);
        std::vector<Point> steps{{1, 0}};
        for (std::size_t rank = 1; rank <= factors[k].size(); ++rank) {
            // Steps finer than a line's width are merged.
            if (rank < factors[k].size() && rank % (factors[k].size() / 400 + 1) != 0) continue;
            steps.push_back({factors[k][rank - 1], static_cast<double>(rank) / contests});
        }
        steps.push_back({1.2 * greatest, steps.back().y});
        chart.series.push_back({study->methods[k].label, std::move(steps), k});
    }
    return chart;
}

std::vector<reports::Chart> Summary::growth_charts() const {
    std::vector<reports::Chart> charts;
    for (const Row& row : rows) {
        if (2 * row.solved <= row.runs) continue;
        const InstanceSpec& instance = study->instances[row.instance];
        auto chart = std::ranges::find(charts, instance.family, &reports::Chart::title);
        if (chart == charts.end())
            chart = charts.insert(chart, {instance.family, {"points", true}, {"median time in seconds", true}});
        auto series = std::ranges::find(chart->series, row.method, &reports::Chart::Series::style);
        if (series == chart->series.end())
            series = chart->series.insert(series, {study->methods[row.method].label, {}, row.method});
        const Point point{static_cast<double>(instance.points), row.median};
        series->points.insert(std::lower_bound(series->points.begin(), series->points.end(), point), point);
    }
    std::erase_if(charts, [](const reports::Chart& chart) {
        return std::ranges::all_of(chart.series, [](const auto& series) { return series.points.size() < 2; });
    });
    return charts;
}

}  // namespace nimby::studies
