#pragma once

#include "nimby/algorithms/decision/project.hpp"
#include "nimby/apps/cli/command.hpp"

namespace nimby::cli {

/// --reference, --importance, --scale and --rho, which state an ASP.
inline Arguments wish_arguments(Argument::Use reference) {
    return {
        {"--reference", "L,W", "The distance and the cost that you would like, or the two --criteria", reference},
        {"--importance", "A,B", "How much each matters (default: 0.5,0.5)"},
        {"--scale", "R1,Q2", "What each shortfall is divided by (default: the ideal L and the nadir W)"},
        {"--rho", "R", "The thesis's augmentation constant, instead of a second stage"}};
}

inline ProjectRequest wish_of(const Invocation& call) {
    const Point reference = call.pair("--reference", "L,W").value();
    const Point importance = call.pair("--importance", "A,B").value_or(Point{0.5, 0.5});
    ProjectRequest request{{reference.x, reference.y},
                           in_context("--importance", [&] { return Importance::of(importance.x, importance.y); })};
    if (const auto scale = call.pair("--scale", "R1,Q2")) request.scale = {scale->x, scale->y};
    if (call.has("--rho")) request.rho = call.number("--rho", 0);
    return request;
}

}  // namespace nimby::cli
