#pragma once

#include <filesystem>
#include <span>
#include <unordered_map>

#include "nimby/lib/model/status.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/stopwatch.hpp"
#include "nimby/lib/tables/point_source.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::studies {

/// What the summaries need of one finished run.
struct Record {
    std::string id;
    std::string status;
    std::string fault;  ///< What is wrong with its answer.
    std::string error;  ///< Why it has none.
    bool is_verified = false;
    /// NaN where the run has no such figure.
    double seconds = NAN;
    double value = NAN;
    double bound = NAN;
    double gap = NAN;
    double nodes = NAN;
    double iterations = NAN;
    Counters counters;  ///< Only those that the journal was asked to keep.

    static Record read(const Json& json, std::span<const std::string> counters = {});
    /// NaN if it has none of that name.
    [[nodiscard]] double counter(std::string_view name) const;
    [[nodiscard]] bool is_solved() const {
        return (status == "optimal" || status == "within_tolerance" || status == "infeasible") && fault.empty();
    }
};

/// A study's `runs.jsonl`: one finished run a line, only ever appended to.
///
/// It holds the folder's lock for as long as it lives. The system releases that however the process ends.
class Journal {
public:
    /// Makes the folder if need be, and cuts off a last line that was torn. Throws an InputError if another study
    /// is writing there.
    explicit Journal(const std::filesystem::path& folder, std::vector<std::string> counters = {});
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;
    ~Journal();

    [[nodiscard]] const Record* find(const std::string& id) const;

    /// Writes the whole line or, if the disk is full, none of it, and then throws an InputError.
    void append(const std::string& line);

    Warnings warnings;

private:
    std::vector<std::string> counters_;
    std::filesystem::path path_;
    Descriptor lock_;
    Descriptor file_;
    std::size_t size_ = 0;
    Stopwatch since_flush_;
    std::unordered_map<std::string, Record> records_;
};

}  // namespace nimby::studies
