#include "nimby/apps/studies/runner.hpp"

#include <deque>

#include "nimby/apps/studies/run_pool.hpp"

namespace nimby::studies {

std::size_t run_missing(const Registry& registry, const Study& study, Journal& journal,
                        const RunnerSettings& settings, Cluster* cluster) {
    std::deque<const Run*> missing;
    for (const Run& run : study.runs) {
        if (journal.find(run.id) == nullptr) missing.push_back(&run);
    }
    const std::size_t total = missing.size();
    std::size_t done = 0;
    const auto take_next = [&] {
        const Run* run = missing.front();
        missing.pop_front();
        return run;
    };
    const auto is_stopped = [&] { return settings.stop_request != nullptr && *settings.stop_request; };
    const auto keep = [&](const std::string& record) {
        journal.append(record);
        ++done;
    };
    RunPool pool(registry, study);
    for (int serving = cluster == nullptr ? 0 : cluster->size() - 1;
         (done < total || serving > 0) && !is_stopped();) {
        while (pool.running() < settings.jobs && !missing.empty()) pool.start(*take_next());
        for (const std::string& record : pool.collect(cluster == nullptr ? 100 : 1)) keep(record);
        while (const auto message = cluster == nullptr ? std::nullopt : cluster->receive()) {
            if (!message->text.empty()) keep(message->text);
            if (missing.empty()) --serving;
            cluster->send(message->sender, missing.empty() ? "" : take_next()->id);
        }
        if (settings.on_progress) settings.on_progress(done, total);
    }
    return done;
}

void serve(const Registry& registry, const Study& study, Cluster& cluster, const std::atomic<bool>* stop_request) {
    std::unordered_map<std::string_view, const Run*> runs;
    for (const Run& run : study.runs) runs.emplace(run.id, &run);
    RunPool pool(registry, study);
    cluster.send(0, "");
    while (stop_request == nullptr || !*stop_request) {
        for (const std::string& record : pool.collect(pool.running() > 0 ? 100 : 1)) cluster.send(0, record);
        const auto order = cluster.receive();
        if (!order) continue;
        if (order->text.empty()) return;
        if (!runs.contains(order->text)) refuse("rank {} sees other files than rank 0", cluster.rank());
        pool.start(*runs.at(order->text));
    }
}

}  // namespace nimby::studies
