#include "nimby/lib/model/run_control.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/parallel.hpp"

namespace nimby {

RunControl::RunControl(RunSettings settings) : settings_(std::move(settings)) {
    if (!(settings_.time_limit >= 0)) refuse("the time limit must be zero or more seconds");
    if (settings_.threads < 0) refuse("the number of threads must not be negative");
}

bool RunControl::should_stop() const {
    if (stopped()) return true;
    if (settings_.stop_request != nullptr && *settings_.stop_request) {
        shared_->reason = Status::interrupted;
    } else if (settings_.time_limit < infinity && seconds() >= settings_.time_limit) {
        shared_->reason = Status::time_limit;
    }
    return stopped();
}

void RunControl::report(double value, double bound) const {
    if (!settings_.on_progress) return;
    const double now = seconds();
    if (now < shared_->last_report + 0.1) return;
    shared_->last_report = now;
    settings_.on_progress({now, value * unit_, bound * unit_});
}

void RunControl::report_box(const BoxEvent& event) const {
    if (settings_.on_box) settings_.on_box({event.box.moved(origin_), event.phase, event.depth, event.fate});
}

int RunControl::threads() const {
    return settings_.threads == 0 ? available_threads() : settings_.threads;
}

RunSettings RunControl::rest() const {
    RunSettings later = settings_;
    later.time_limit = std::max(later.time_limit - seconds(), 0.0);
    return later;
}

RunControl RunControl::quiet() const {
    RunControl copy = *this;
    copy.settings_.on_progress = nullptr;
    copy.settings_.on_box = nullptr;
    return copy;
}

RunControl RunControl::in_units_of(double unit) const {
    RunControl copy = *this;
    copy.unit_ *= unit;
    return copy;
}

RunControl RunControl::relative_to(Point origin) const {
    RunControl copy = *this;
    copy.origin_ = origin_ + origin;
    return copy;
}

}  // namespace nimby
