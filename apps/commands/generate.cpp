#include <ostream>

#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/tables/table.hpp"

namespace nimby::cli {
namespace {

ExitCode run_generate(Invocation& call) {
    const auto count = static_cast<std::size_t>(call.integer("-n", 0, 1, limits::points));
    call.console.out << to_csv(generate(call.text("KIND"), count, call.run_settings().seed, call.settings()));
    return answered;
}

}  // namespace

Command generate_command() {
    return {"generate",
            "Print seeded demand points as CSV",
            {"nimby generate uniform -n 1000 --seed 7 | nimby solve -",
             "nimby generate clustered -n 5000 --set clusters=12 --set weights=narrow"},
            {{"KIND", "", join(generator_names()), Argument::Use::required},
             {"-n", "N", "The number of points", Argument::Use::required},
             {"--seed", "S", "The same seed gives the same points on every platform (default: 1)"},
             {"--set", "KEY=VALUE", "Weights and clusters; see nimby list", Argument::Use::repeated}},
            run_generate};
}

}  // namespace nimby::cli
