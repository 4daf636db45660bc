#pragma once

#include "nimby/algorithms/framework/bound.hpp"
#include "nimby/algorithms/framework/method.hpp"
#include "nimby/lib/model/criterion.hpp"
#include "nimby/lib/support/catalog.hpp"
#include "nimby/lib/text/measure_words.hpp"
#include "nimby/solvers/mip/rules.hpp"

namespace nimby {

/// Everything that can be chosen by name. The command line, studies, Python and the tests all iterate over a
/// registry, so what is added to one is known everywhere.
struct Registry {
    Catalog<Method> methods{"method"};
    Catalog<FrontierMethod> frontier_methods{"frontier method"};
    Catalog<Bound> bounds{"bound"};
    mip::Rules rules;
    Catalog<Criterion> criteria = standard_criteria();
    Catalog<DecayLaw> decays = standard_decays();

    /// For `LoadOptions`, so that options and files can name this registry's criteria and decays.
    [[nodiscard]] Vocabulary vocabulary() const { return {&criteria, &decays}; }

    /// The options of all the bounds.
    [[nodiscard]] OptionSpecs bound_options() const;

    /// A method's own options, and those of the bounds if it takes any.
    template <class Answer>
    [[nodiscard]] OptionSpecs options_of(const BasicMethod<Answer>& method) const {
        return method.takes_bounds ? method.options + bound_options() : method.options;
    }

    /// The method's options with these settings. Throws an InputError for one that it does not have or accept.
    template <class Answer>
    Options check(const BasicMethod<Answer>& method, const Settings& settings) const {
        return in_context("method " + method.name, [&] { return check(options_of(method), settings); });
    }
    /// The same for any options. Those that name bounds, rules or selectors must name registered ones.
    Options check(const OptionSpecs& specs, const Settings& settings) const;

    /// The bounds in a list such as `white,inside-points`, or `none`.
    [[nodiscard]] std::vector<const Bound*> bounds_named(std::string list) const;
};

/// A registry with all that nimby brings. Add your own entries to it.
Registry default_registry();

}  // namespace nimby
