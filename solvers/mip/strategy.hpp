#pragma once

#include <optional>

#include "nimby/lib/model/options.hpp"
#include "nimby/solvers/lp/settings.hpp"
#include "nimby/solvers/mip/rules.hpp"

namespace nimby::mip {

/// How branch and bound searches, and when it stops.
struct Strategy {
    enum class Direction : std::uint8_t { automatic, down, up };

    BranchingRule branching;
    NodeSelector selection;
    Direction direction = Direction::automatic;
    lp::SimplexSettings simplex;
    bool cuts = true;
    bool presolve = true;
    bool propagation = true;
    /// Dive to the end of every branch, and try to round at every node.
    bool seeks_feasibility = false;

    double node_limit = infinity;
    double gap = 0;  ///< Relative.
    /// Only solutions better than this objective value count. If there are none, the status is `infeasible`.
    std::optional<double> cutoff;
    /// Leave the cuts out if one branching at the root fixes a good share of the integer columns on both sides.
    /// Presolving the children then gains more than cuts do, and cuts would only make their rows dense.
    bool cuts_only_if_needed = false;
};

/// The options that make a Strategy, with `preset` for the rows of the thesis's Table 3.5.
OptionSpecs strategy_options();

/// An option that is given overrides the preset.
Strategy strategy_from(const Options& options, const Rules& rules);
Strategy strategy_from(const Settings& settings = {}, const Rules& rules = default_rules());

}  // namespace nimby::mip
