#include "nimby/tests/support/testing.hpp"

#include <cstdlib>
#include <sstream>

#include "nimby/apps/cli/command_line.hpp"
#include "nimby/lib/support/number.hpp"

namespace nimby::testing {

const Registry& registry() {
    static const Registry all = default_registry();
    return all;
}

std::uint64_t case_count(std::uint64_t usual) {
    const char* scale = std::getenv("NIMBY_TEST_SCALE");
    return static_cast<std::uint64_t>(
        std::ceil(static_cast<double>(usual) * (scale == nullptr ? 1 : require_number(scale))));
}

std::string refusal(const std::function<void()>& work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(accepted)";
}

boost::test_tools::assertion_result mentions(const std::string& text, const std::string& part) {
    boost::test_tools::assertion_result result(text.find(part) != std::string::npos);
    result.message() << "no \"" << part << "\" in: " << text.substr(0, 2000);
    return result;
}

boost::test_tools::assertion_result is_near(double value, double expected, double tolerance, double floor) {
    boost::test_tools::assertion_result result(
        value == expected || std::abs(value - expected) <= tolerance * std::max(floor, std::abs(expected)));
    result.message() << fmt::format("{} instead of {}", value, expected);
    return result;
}

Instance instance_of(const std::string& table, const std::string& region, Metric metric,
                     const std::vector<std::string>& forbid) {
    return parse_instance(table, {{.keep_long_numbers = true}, metric, region, forbid}).instance;
}

CommandRun run(const std::vector<std::string>& words, const std::string& input, const Registry& known) {
    std::istringstream in(input);
    std::ostringstream out;
    std::ostringstream err;
    const int code = run_command_line(known, words, {in, out, err});
    return {code, out.str(), err.str()};
}

}  // namespace nimby::testing
