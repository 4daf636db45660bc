#include "nimby/solvers/mip/strategy.hpp"

namespace nimby::mip {
namespace {

/// Each of Table 3.5's combinations adds to the first, the second or the third.
Settings preset_named(const std::string& name) {
    if (name == "default") return {};
    const int number = name.back() - '0';
    Settings settings{{"emphasis", "feasibility"}, {"cuts", "off"}};
    if (number >= 2) settings["pricing"] = "standard";
    if (number >= 3) settings["branching"] = number == 7 ? "priority" : "most-infeasible";
    if (number == 4) settings["selection"] = "depth-first";
    if (number == 5) settings["selection"] = "best-estimate";
    if (number == 6) settings["selection"] = "alternate-estimate";
    return settings;
}

}  // namespace

OptionSpecs strategy_options() {
    std::vector<std::string> presets{"default"};
    for (int number = 1; number <= 7; ++number) presets.push_back(fmt::format("combination{}", number));
    OptionSpec cuts = OptionSpec::flag("cuts", "automatic", "Gomory and clique cuts at the root");
    cuts.choices.emplace_back("automatic");
    return {
        OptionSpec::choice("preset", "default", "a row of the thesis's Table 3.5", presets),
        OptionSpec::text("branching", "automatic", "a branching rule"),
        OptionSpec::text("selection", "best-bound", "a node selector"),
        OptionSpec::choice("direction", "automatic", "the branch to take first", {"automatic", "down", "up"}),
        OptionSpec::choice("pricing", "steepest-edge", "of the simplex method",
                           {"standard", "devex", "steepest-edge"}),
        OptionSpec::choice("simplex", "dual", "the method that each solve starts with", {"dual", "primal"}),
        OptionSpec::choice("emphasis", "optimality", "feasibility dives and rounds more",
                           {"optimality", "feasibility"}),
        cuts,
        OptionSpec::flag("presolve", "on", "at the root, and again in each subtree that has shrunk"),
        OptionSpec::flag("propagation", "on", "of bounds through the rows at each node"),
        OptionSpec::integer("node-limit", "", "stop after this many nodes", 1),
        OptionSpec::number("gap", "0", "stop at this relative gap", 0, 1),
    };
}

Strategy strategy_from(const Options& options, const Rules& rules) {
    Settings chosen = preset_named(options.text("preset"));
    for (const auto& [name, value] : options.values()) {
        if (options.was_given(name) || !chosen.contains(name)) chosen[name] = value;
    }
    Strategy strategy{rules.branching.at(chosen["branching"]), rules.selection.at(chosen["selection"])};
    if (chosen["direction"] == "down") strategy.direction = Strategy::Direction::down;
    if (chosen["direction"] == "up") strategy.direction = Strategy::Direction::up;
    if (chosen["pricing"] == "standard") strategy.simplex.pricing = lp::Pricing::standard;
    if (chosen["pricing"] == "devex") strategy.simplex.pricing = lp::Pricing::devex;
    if (chosen["simplex"] == "primal") strategy.simplex.algorithm = lp::Algorithm::primal;
    strategy.cuts = chosen["cuts"] != "off";
    strategy.cuts_only_if_needed = chosen["cuts"] == "automatic";
    strategy.presolve = chosen["presolve"] == "on";
    strategy.propagation = chosen["propagation"] == "on";
    strategy.seeks_feasibility = chosen["emphasis"] == "feasibility";
    if (options.has("node-limit")) strategy.node_limit = options.number("node-limit");
    strategy.gap = options.number("gap");
    return strategy;
}

Strategy strategy_from(const Settings& settings, const Rules& rules) {
    return strategy_from(Options(strategy_options(), settings), rules);
}

}  // namespace nimby::mip
