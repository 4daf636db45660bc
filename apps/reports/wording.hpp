#pragma once

#include <string>
#include <vector>

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"

/// The phrases that the terminal and the page share.
namespace nimby::reports {

using TextRows = std::vector<std::vector<std::string>>;

/// "(96.8267, 100)", or on a map "(lon 8.21, lat 56.7)".
std::string site_text(const Instance& instance, Point site, int digits = 10);

/// A share for people: "0.012%"; nothing for NaN.
std::string percent_text(double share);

/// What a status means, in a few words.
std::string status_text(Status status);

/// What a goal measures, such as "the distance to the nearest point".
std::string meaning_of(const Goal& goal, const Problem& problem);

/// W of one site or of several together, if anybody is served.
std::optional<double> cost_of_service(const Problem& problem, std::span<const Point> sites);

/// What keeps one of an answer's sites from being better: the rules and the limits that bind there, and the other
/// sites that it is no more than `apart` from. Those are the sites before it on a shortlist, or all the other
/// facilities.
std::vector<std::string> holding_back(const Problem& problem, Point site, std::span<const Point> others = {},
                                      double apart = 0);

}  // namespace nimby::reports
