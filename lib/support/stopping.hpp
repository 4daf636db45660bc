#pragma once

#include <cstddef>
#include <functional>

#include "nimby/lib/support/error.hpp"

/// Stopping work that has no partial answer to give, such as reading a file or building a region. A search has
/// one, so it asks its RunControl instead.
namespace nimby {

/// The work was given up at the caller's request.
class Stopped : public InputError {
public:
    Stopped() : InputError("it was stopped before there was an answer") {}
};

/// While it lives, `heed_stop` on this thread throws as soon as `should_stop` says so.
class StopScope {
public:
    explicit StopScope(std::function<bool()> should_stop);
    StopScope(const StopScope&) = delete;
    StopScope& operator=(const StopScope&) = delete;
    ~StopScope();

private:
    friend void heed_stop();

    std::function<bool()> should_stop_;
    const StopScope* outer_;
};

/// Throws Stopped if the innermost StopScope of this thread asks for it. Without one it does nothing.
void heed_stop();

/// The same for a tight loop, at one value of its counter in 1024.
inline void heed_stop_now_and_then(std::size_t counter) {
    if (counter % 1024 == 1023) heed_stop();
}

}  // namespace nimby
