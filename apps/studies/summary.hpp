#pragma once

#include "nimby/apps/reports/chart.hpp"
#include "nimby/apps/studies/journal.hpp"
#include "nimby/apps/studies/study.hpp"

namespace nimby::studies {

/// The figures of a study as it now stands. Records of runs that it no longer has are left out.
struct Summary {
    struct Entry {
        const Run* run;
        const Record* record;
        /// Its time, or at least the time limit if it ended without an answer or was wrong.
        double seconds;
        /// Its own fault, or its disagreement with another method.
        std::string flag;

        [[nodiscard]] bool is_solved() const { return record->is_solved() && flag.empty(); }
    };
    /// A figure over the runs that have it.
    struct Spread {
        double mean = NAN;
        double least = NAN;
        double greatest = NAN;
    };
    /// One method on one instance, over the seeds.
    struct Row {
        std::size_t instance = 0;
        std::size_t method = 0;
        std::size_t runs = 0;
        std::size_t solved = 0;
        Spread seconds;
        double median = 0;
        double shifted_geometric_mean = 0;
        Spread nodes;
        Spread iterations;
        Spread gap;
        std::vector<Spread> counters;  ///< In the order of the study's.
    };

    static constexpr double shift = 0.01;  ///< In seconds.

    Summary(const Study& of, const Journal& journal);

    /// Sentences on the runs that were wrong, and on those that failed or could not be checked.
    [[nodiscard]] std::vector<std::string> flags() const;
    [[nodiscard]] std::vector<std::string> failures() const;
    /// Those of the study's counters that no run has.
    [[nodiscard]] std::vector<std::string> missing_counters() const;

    /// For each factor, the share of the instances that a method solved within that factor of the fastest (Dolan
    /// and Moré).
    [[nodiscard]] reports::Chart performance_profile() const;
    /// For each family with several sizes, the median time where more than half of the runs were solved.
    [[nodiscard]] std::vector<reports::Chart> growth_charts() const;

    const Study* study;
    std::vector<Entry> entries;  ///< In the study's order.
    std::vector<Row> rows;
};

/// The rows as text cells for a terminal, the titles first. The columns end with the spread of the times.
std::vector<std::vector<std::string>> cells_of(const Summary& summary);

/// Writes runs.csv, summary.csv, summary.md, summary.tex, report.html and each chart as SVG.
void write_summaries(const Summary& summary, const std::filesystem::path& folder);

}  // namespace nimby::studies
