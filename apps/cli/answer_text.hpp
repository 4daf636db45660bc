#pragma once

#include <string>

#include "nimby/lib/model/result.hpp"

namespace nimby::cli {

/// "(96.8267, 100)".
std::string site_text(const Instance& instance, Point site);

/// What a status means, in plain words.
std::string status_text(Status status);

/// "42 points, l1 distance".
std::string instance_text(const Instance& instance);

/// "iterations 120, nodes 7", without the counters that are zero.
std::string counters_text(const Counters& counters);

/// The few lines that `nimby solve` prints.
std::string result_text(const Result& result, const Instance& instance);

}  // namespace nimby::cli
