#include "nimby/lib/support/parallel.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <future>
#include <vector>

namespace nimby {

int available_threads() {
    return tbb::info::default_concurrency();
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
    if (threads <= 1 || count <= 1) {
        for (std::size_t i = 0; i < count; ++i) work(i);
        return;
    }
#ifdef __SANITIZE_THREAD__
    // ThreadSanitizer cannot see the synchronisation inside a prebuilt oneTBB, so it gets plain threads.
    std::vector<std::future<void>> workers;
    std::atomic<std::size_t> next = 0;
    for (int k = 0; k < threads; ++k) {
        workers.push_back(std::async(std::launch::async, [&] {
            for (std::size_t i = next++; i < count; i = next++) work(i);
        }));
    }
    for (std::future<void>& worker : workers) worker.get();
#else
    const auto loop = [&] { tbb::parallel_for(std::size_t{0}, count, work, tbb::simple_partitioner()); };
    if (threads >= available_threads()) {
        loop();
    } else {
        tbb::task_arena(threads).execute(loop);
    }
#endif
}

}  // namespace nimby
