#pragma once

#include "nimby/apps/studies/cluster.hpp"
#include "nimby/apps/studies/journal.hpp"
#include "nimby/apps/studies/study.hpp"

namespace nimby::studies {

struct RunnerSettings {
    std::size_t jobs = 1;
    const std::atomic<bool>* stop_request = nullptr;
    /// Called with the number of runs done in this call, and the number that it has to do.
    std::function<void(std::size_t, std::size_t)> on_progress;
};

/// Performs the runs that the journal lacks, and returns how many it did. On a cluster this is rank 0, which alone
/// writes the journal, and hands the next run to whichever rank brings a record.
std::size_t run_missing(const Registry& registry, const Study& study, Journal& journal,
                        const RunnerSettings& settings, Cluster* cluster = nullptr);

/// What the other ranks do: one run at a time, until rank 0 has no more.
void serve(const Registry& registry, const Study& study, Cluster& cluster, const std::atomic<bool>* stop_request);

}  // namespace nimby::studies
