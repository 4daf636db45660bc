#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>

#include "nimby/lib/geometry/box.hpp"
#include "nimby/lib/model/status.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/stopwatch.hpp"

namespace nimby {

/// Where a search stands. A figure that it does not have yet is infinite.
struct Progress {
    double seconds = 0;
    double value = infinity;
    double bound = infinity;
};

/// What a box method did with a box.
enum class BoxFate : std::uint8_t { split, pruned, solved, kept };

struct BoxEvent {
    Box box;
    int phase = 1;
    int depth = 0;
    BoxFate fate = BoxFate::pruned;
};

/// What a caller can ask of any run.
struct RunSettings {
    double time_limit = infinity;  ///< In seconds.
    int threads = 0;               ///< 0 stands for all cores.
    std::uint64_t seed = 1;
    /// The run stops soon after this becomes true. A signal handler or another thread may set it.
    const std::atomic<bool>* stop_request = nullptr;
    /// Called about ten times a second, on the thread that started the run.
    std::function<void(const Progress&)> on_progress;
    /// Called by box methods for each box, on the thread that started the run.
    std::function<void(const BoxEvent&)> on_box;
};

/// The clock, the stop request and the observers of one run. The clock starts when it is made.
class RunControl {
public:
    explicit RunControl(RunSettings settings = {});

    /// Once true, it stays true. Any thread may ask.
    [[nodiscard]] bool should_stop() const;
    /// Whether `should_stop` has said yes, which is how a method learns that a part of it was cut short.
    [[nodiscard]] bool stopped() const { return shared_->reason != Status::optimal; }
    /// Why the run stopped, or `finished` if it did not.
    [[nodiscard]] Status status_or(Status finished) const { return stopped() ? shared_->reason.load() : finished; }

    /// Tells the observer, unless it heard less than a tenth of a second ago.
    void report(double value, double bound) const;
    void report_box(const BoxEvent& event) const;

    [[nodiscard]] double seconds() const { return shared_->clock.seconds(); }
    [[nodiscard]] int threads() const;
    [[nodiscard]] std::uint64_t seed() const { return settings_.seed; }

    /// The settings for a later part of the same work, with the time that is left.
    [[nodiscard]] RunSettings rest() const;

    /// For a subproblem: the same clock and stop, but no observers.
    [[nodiscard]] RunControl quiet() const;
    /// For a search in coordinates from which `origin` was subtracted: boxes are reported with it added again.
    [[nodiscard]] RunControl relative_to(Point origin) const;
    /// For a search in which 1 stands for `unit`: progress is reported in the caller's units.
    [[nodiscard]] RunControl in_units_of(double unit) const;

private:
    struct Shared {
        Stopwatch clock;
        std::atomic<Status> reason = Status::optimal;
        double last_report = 0;
    };
    RunSettings settings_;
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
    Point origin_;
    double unit_ = 1;
};

/// Runs work that has no partial answer, such as reading. Throws Stopped soon after the run should stop.
template <class Work>
auto stoppably(const RunControl& control, const Work& work) {
    const StopScope scope([&] { return control.should_stop(); });
    try {
        return work();
    } catch (const InputError&) {
        // On its way here it may have been reworded as a fault of the input.
        if (control.stopped()) throw Stopped();
        throw;
    }
}

}  // namespace nimby
