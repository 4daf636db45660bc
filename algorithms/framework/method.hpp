#pragma once

#include <functional>
#include <string>
#include <vector>

#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/model/instance.hpp"
#include "nimby/lib/model/options.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

struct Registry;

/// Everything that one run of a method is given.
struct Task {
    const Instance& instance;
    Objective objective;
    const Options& options;
    const RunControl& control;
    const Registry& registry;
    /// Also give the optimum as a fraction. Set only if the method's scope allows it.
    bool exact = false;
};

/// What a finished run proves.
enum class Guarantee : std::uint8_t { optimal, tolerance, none };

std::string_view name_of(Guarantee guarantee);

/// The problems that a method applies to. Every method takes every region.
struct Scope {
    std::vector<Objective> objectives{Objective::maximin};
    std::vector<Metric> metrics{Metric::l1, Metric::l2, Metric::linf};
    bool weights = true;  ///< Whether the points' weights may differ.
    bool exact = false;

    /// Maximin with the `l1` and `linf` metrics.
    static Scope rectilinear() { return {.metrics = {Metric::l1, Metric::linf}}; }

    /// Why the method does not apply, as the end of a sentence; empty if it does.
    [[nodiscard]] std::string objection(const Instance& instance, Objective objective) const;
};

/// An algorithm with its name, its source and its options. Add one to a Registry and every command knows it.
template <class Answer>
struct BasicMethod {
    std::string name;
    std::string source;  ///< Where it was published.
    std::string summary;
    std::string complexity;
    Guarantee guarantee = Guarantee::optimal;
    Scope scope;
    OptionSpecs options;
    /// Whether it takes registered bounds. It then also takes their options.
    bool takes_bounds = false;
    /// Normally the task's instance has been moved next to (0, 0), so that no precision is lost on coordinates
    /// such as UTM, and the answer is moved back. A method that sets this gets the instance as it was given.
    bool moves_itself = false;
    std::function<Answer(const Task&)> run;
};

/// A method that finds one site.
using Method = BasicMethod<Result>;
/// A method that finds the trade-off between L and W.
using FrontierMethod = BasicMethod<Frontier>;

}  // namespace nimby
