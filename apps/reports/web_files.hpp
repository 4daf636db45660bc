#pragma once

#include <map>
#include <string>
#include <string_view>

namespace nimby::reports {

/// A file of `apps/reports/web`.
std::string web_file(std::string_view name);

/// That file with each `{{KEY}}` replaced. What is put in is not searched again, so users' text cannot name a key.
std::string fill_template(std::string_view name, const std::map<std::string, std::string, std::less<>>& values);

}  // namespace nimby::reports
