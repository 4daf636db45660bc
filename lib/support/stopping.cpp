#include "nimby/lib/support/stopping.hpp"

#include <utility>

namespace nimby {
namespace {

// The readers and CGAL's wrappers are many calls deep, and some of their signatures are released.
thread_local const StopScope* innermost = nullptr;

}  // namespace

StopScope::StopScope(std::function<bool()> should_stop)
    : should_stop_(std::move(should_stop)), outer_(std::exchange(innermost, this)) {}

StopScope::~StopScope() {
    innermost = outer_;
}

void heed_stop() {
    if (innermost != nullptr && innermost->should_stop_()) throw Stopped();
}

}  // namespace nimby
