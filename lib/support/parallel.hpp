#pragma once

#include <cstddef>
#include <functional>

namespace nimby {

/// The number of cores this process may use.
int available_threads();

/// Calls `work(i)` for every i below `count`, on at most `threads` threads. An exception reaches the caller.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

}  // namespace nimby
