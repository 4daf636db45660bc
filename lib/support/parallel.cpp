#include "nimby/lib/support/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

// A run has only a few parallel loops, each long, so plain threads serve as well as a pool. Unlike oneTBB they
// cost nothing when the program starts, leave nothing behind for a study's fork, and are visible to
// ThreadSanitizer.

namespace nimby {

int available_threads() {
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed);
    return static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    const auto take_turns = [&] {
        for (std::size_t i = next++; i < count; i = next++) work(i);
    };
    std::vector<std::future<void>> helpers;
    // If the system has no thread to give, the helper is deferred and finds nothing left to do.
    while (std::ssize(helpers) + 1 < threads && helpers.size() + 1 < count) {
        helpers.push_back(std::async(std::launch::async | std::launch::deferred, take_turns));
    }
    take_turns();
    for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace nimby
