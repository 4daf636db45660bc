#pragma once

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "nimby/lib/load/load.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby {
struct Registry;
}

namespace nimby::testing {

const Registry& registry();

/// How many seeded cases a property test tries: `usual` times the environment's NIMBY_TEST_SCALE.
std::uint64_t case_count(std::uint64_t usual);

/// The message of the InputError that `work` throws, or "(accepted)".
std::string refusal(const std::function<void()>& work);

boost::test_tools::assertion_result mentions(const std::string& text, const std::string& part);

/// Whether the two differ by at most `tolerance` times the larger of `floor` and the expected value's size.
boost::test_tools::assertion_result is_near(double value, double expected, double tolerance = 1e-12,
                                            double floor = 1);

Instance instance_of(const std::string& table, const std::string& region = "bbox", Metric metric = Metric::l1,
                     const std::vector<std::string>& forbid = {});

struct CommandRun {
    int code;
    std::string out;
    std::string err;

    [[nodiscard]] Json json() const { return Json::parse(out); }
};

/// Runs the command line in this process.
CommandRun run(const std::vector<std::string>& words, const std::string& input = {},
               const Registry& known = registry());

}  // namespace nimby::testing
