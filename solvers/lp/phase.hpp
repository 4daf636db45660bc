#pragma once

#include <utility>

#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/solvers/lp/tableau.hpp"

namespace nimby::lp {

/// What one run of the dual or the primal simplex method works with.
struct Phase {
    enum class End : std::uint8_t { optimal, infeasible, unbounded, limit, trouble };

    Tableau& tableau;
    const SimplexSettings& settings;
    const RunControl& control;
    std::int64_t last_iteration;
    Random& random;

    [[nodiscard]] bool must_stop() const {
        return tableau.iterations >= last_iteration || (tableau.iterations % 32 == 0 && control.should_stop());
    }
};

/// Counts the pivots in a row that made no progress, and escalates the defences against cycling.
class StallWatch {
public:
    void note(bool made_progress) { stalls_ = made_progress ? 0 : stalls_ + 1; }
    /// True once in a phase.
    bool wants_perturbation() { return stalls_ >= 30 && !std::exchange(has_perturbed_, true); }
    /// Bland's rule cannot cycle, so the stall ends, and with it the use of the rule.
    [[nodiscard]] bool wants_blands_rule() const { return stalls_ >= 1000; }

private:
    int stalls_ = 0;
    bool has_perturbed_ = false;
};

/// Reaches primal feasibility. It first makes the basis dual feasible by flipping bounds and shifting the working
/// costs, so its optimum is that of the working costs. `is_cold` perturbs them from the start.
Phase::End run_dual_simplex(const Phase& phase, bool is_cold);

/// Minimises the sum of infeasibilities and then the true costs. It may widen the working bounds.
Phase::End run_primal_simplex(const Phase& phase);

}  // namespace nimby::lp
