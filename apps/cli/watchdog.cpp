#include "nimby/apps/cli/watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>

#include "nimby/apps/cli/command.hpp"

namespace nimby::cli {
namespace {

constexpr double tick_seconds = 0.05;
/// A little longer than the grace, after which the readers stop by themselves if they can.
constexpr double patience_seconds = Watchdog::grace_seconds + 0.2;

// A signal handler can reach nothing but globals. They are set before the timer starts.
Stopwatch since_start;
double limit = 0;
const std::atomic<bool>* request = nullptr;
std::atomic<double> requested_at = infinity;
std::array<Watchdog::LastWords, 2> last_words;
struct sigaction earlier_action{};

void on_tick(int /*signal*/) {
    const double now = since_start.seconds();
    if (request != nullptr && *request && requested_at == infinity) requested_at = now;
    if (now < std::min(limit, requested_at.load()) + patience_seconds) return;
    const auto& [out, err] = last_words[requested_at < limit ? 1 : 0];
    std::ignore = write(STDOUT_FILENO, out.data(), out.size());
    std::ignore = write(STDERR_FILENO, err.data(), err.size());
    _exit(stopped);
}

void tick_every(double seconds) {
    const timeval interval{0, static_cast<suseconds_t>(seconds * 1e6)};
    const itimerval timer{interval, interval};
    setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

Watchdog::Watchdog(double time_limit, const std::atomic<bool>* stop_request, LastWords at_time_limit,
                   LastWords at_request) {
    since_start = Stopwatch();
    limit = time_limit;
    request = stop_request;
    requested_at = infinity;
    last_words = {std::move(at_time_limit), std::move(at_request)};
    struct sigaction action{};
    action.sa_handler = on_tick;
    action.sa_flags = SA_RESTART;
    sigaction(SIGALRM, &action, &earlier_action);
    tick_every(tick_seconds);
}

Watchdog::~Watchdog() {
    tick_every(0);
    // This discards a last tick that is still pending, which would otherwise end the program.
    std::ignore = std::signal(SIGALRM, SIG_IGN);
    sigaction(SIGALRM, &earlier_action, nullptr);
}

}  // namespace nimby::cli
