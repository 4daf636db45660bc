#pragma once

#include "nimby/lib/model/run_control.hpp"

namespace nimby::several {

/// Counts the work of a search in units of roughly a nanosecond. Budgets are set in these and not by the clock, so
/// that a run without a time limit always takes the same course.
class WorkCounter {
public:
    explicit WorkCounter(const RunControl& control, double budget = infinity)
        : control_(&control), budget_(budget) {}

    /// Calls `interlude` when this much has been spent, and again each time that figure has doubled.
    void pause_at(double first, std::function<void(double spent)> interlude) {
        next_pause_ = first;
        interlude_ = std::move(interlude);
    }

    /// Returns whether the search may go on.
    bool spend(double units) {
        spent_ += units;
        if (spent_ >= next_look_) {
            next_look_ = spent_ + units_between_looks;
            is_over_ = is_over_ || spent_ > budget_ || control_->should_stop();
            if (!is_over_ && spent_ >= next_pause_) {
                next_pause_ = 2 * spent_;
                interlude_(spent_);
            }
        }
        return !is_over_;
    }

    void end() { is_over_ = true; }
    [[nodiscard]] bool is_over() const { return is_over_; }
    [[nodiscard]] double spent() const { return spent_; }
    [[nodiscard]] const RunControl& control() const { return *control_; }

private:
    static constexpr double units_between_looks = 1e5;

    const RunControl* control_;
    double budget_;
    double spent_ = 0;
    double next_look_ = 0;
    double next_pause_ = infinity;
    std::function<void(double)> interlude_;
    bool is_over_ = false;
};

}  // namespace nimby::several
