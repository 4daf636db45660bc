#pragma once

#include <atomic>
#include <string>

namespace nimby::cli {

/// Ends the process if reading does not end by itself when it should.
///
/// nimby's own readers heed a stop within milliseconds. But GDAL may parse a whole file in one call, CGAL sorts in
/// one, and a pipe may never deliver. Nothing has been written at that stage, so nothing is lost. Only the real
/// program arms it, never a command that runs inside another process.
class Watchdog {
public:
    /// Reading may overrun a stop by this long, so that a small problem still gets its first site and its bound.
    static constexpr double grace_seconds = 0.4;

    /// What to print on standard output and standard error before exiting with the code 3.
    struct LastWords {
        std::string out;
        std::string err;
    };

    Watchdog(double time_limit, const std::atomic<bool>* stop_request, LastWords at_time_limit,
             LastWords at_request);
    Watchdog(const Watchdog&) = delete;
    Watchdog& operator=(const Watchdog&) = delete;
    ~Watchdog();
};

}  // namespace nimby::cli
