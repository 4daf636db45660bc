#pragma once

#include <list>
#include <optional>

#include "nimby/apps/studies/study.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/stopwatch.hpp"

namespace nimby::studies {

/// Performs runs, each in a process of its own, so that a crash or a hang in a method costs one record.
///
/// The process is a fork, which already has the instance in memory and any methods that were added to the
/// registry.
class RunPool {
public:
    RunPool(const Registry& registry, const Study& study) : registry_(&registry), study_(&study) {}
    RunPool(const RunPool&) = delete;
    RunPool& operator=(const RunPool&) = delete;
    /// Kills what is still running.
    ~RunPool();

    [[nodiscard]] std::size_t running() const { return children_.size(); }
    void start(const Run& run);

    /// Waits at most so long, and returns the records of the runs that ended, as lines of JSON.
    std::vector<std::string> collect(int milliseconds);

private:
    struct Child {
        Child(int process, int descriptor, const Run& task, Json facts)
            : id(process), pipe(descriptor), run(&task), instance(std::move(facts)) {}

        int id;
        Descriptor pipe;
        const Run* run;
        Json instance;
        Stopwatch clock;
        /// The result on one line, and then what the check found on another.
        std::string output;
        bool was_killed = false;
    };

    void prepare(const Run& run);
    [[noreturn]] void perform(const Run& run, int descriptor, int parent) const;
    [[nodiscard]] std::string record_of(const Child& child, int status) const;

    const Registry* registry_;
    const Study* study_;
    std::list<Child> children_;
    std::optional<Problem> instance_;
    std::pair<std::size_t, std::uint64_t> loaded_;
    Json instance_facts_;
};

}  // namespace nimby::studies
