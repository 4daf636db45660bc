#pragma once

#include <string>

#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby::cli {

using reports::site_text;
using reports::status_text;

/// Appends the lines that say what ran on what, and for a map its projection.
void add_run_rows(TextRows& rows, const std::string& method, const Problem& problem, double seconds,
                  std::optional<double> distortion = {});

/// "0,0,15,15".
std::string box_text(const Box& box);

/// "42 points, l1 distance".
std::string instance_text(const Problem& problem);

/// "iterations 120, nodes 7", without the counters that are zero.
std::string counters_text(const Counters& counters);

/// Appends the nearest feature of each layer, and how the site stands towards each rule.
void add_surrounding_rows(TextRows& rows, const Problem& problem, Point site);

/// What is printed in place of an answer, when rules leave no site or the run was stopped before it had one.
std::string no_site_text(Status status, const std::vector<std::size_t>& clash, const std::string& method,
                         const Problem& problem, double seconds);

/// The few lines that `nimby solve` prints.
std::string result_text(const Result& result, const Problem& given);

}  // namespace nimby::cli
