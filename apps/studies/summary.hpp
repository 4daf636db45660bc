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
    /// One method on one instance, over the seeds. The last three are means over the runs that have them.
    struct Row {
        std::size_t instance = 0;
        std::size_t method = 0;
        std::size_t runs = 0;
        std::size_t solved = 0;
        double mean = 0;
        double median = 0;
        double shifted_geometric_mean = 0;
        double nodes = NAN;
        double iterations = NAN;
        double gap = NAN;
    };

    static constexpr double shift = 0.01;  ///< In seconds.

    Summary(const Study& of, const Journal& journal);

    /// Sentences on the runs that were wrong, and on those that failed or could not be checked.
    [[nodiscard]] std::vector<std::string> flags() const;
    [[nodiscard]] std::vector<std::string> failures() const;

    /// For each factor, the share of the instances that a method solved within that factor of the fastest (Dolan
    /// and Moré).
    [[nodiscard]] reports::Chart performance_profile() const;
    /// For each family with several sizes, the median time where more than half of the runs were solved.
    [[nodiscard]] std::vector<reports::Chart> growth_charts() const;

    const Study* study;
    std::vector<Entry> entries;  ///< In the study's order.
    std::vector<Row> rows;
};

/// The rows as text cells, the titles first.
std::vector<std::vector<std::string>> cells_of(const Summary& summary);

/// Writes runs.csv, summary.csv, summary.md, summary.tex, report.html and each chart as SVG.
void write_summaries(const Summary& summary, const std::filesystem::path& folder);

}  // namespace nimby::studies
