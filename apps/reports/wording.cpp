#include "nimby/apps/reports/wording.hpp"

#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

/// Such as "1 * minsum - 50 * maximin". A mix is minimised, so what is maximised enters with a minus.
std::string formula_of(const Goal& mix) {
    std::string formula;
    for (const auto& [criterion, weight] : mix.shares) {
        const bool is_negative = criterion.sign() > 0;
        formula += formula.empty() ? (is_negative ? "-" : "") : (is_negative ? " - " : " + ");
        formula += fmt::format("{} * {}", readable(weight), printable(criterion.name));
    }
    return formula;
}

}  // namespace

std::string site_text(const Instance& instance, Point site, int digits) {
    if (instance.geography() != nullptr) {
        const Point degrees = instance.as_given(site);
        return fmt::format("(lon {:.6f}, lat {:.6f})", degrees.x, degrees.y);
    }
    // A region far from the origin needs more digits before any of them tell its sites apart.
    const Box& bounds = instance.region().bounds();
    const double spent = std::log10(bounds.resolution() / epsilon / bounds.longer_side());
    digits += static_cast<int>(spent > 0 ? std::min(spent, 6.0) : 0);
    return fmt::format("({:.{}g}, {:.{}g})", site.x + 0.0, digits, site.y + 0.0, digits);
}

std::string percent_text(double share) {
    if (std::isnan(share)) return "";
    if (share >= 1) return fmt::format("{:.0f}%", 100 * share);
    return fmt::format("{:.3g}%", share < tolerances::least_shown_gap ? 0 : 100 * share);
}

std::string status_text(Status status) {
    constexpr std::array texts{"optimal (proven)",
                               "within tolerance",
                               "feasible (a heuristic's answer, not proven best)",
                               "stopped at the time limit",
                               "interrupted",
                               "stopped at the node limit",
                               "stopped at the method's limit on memory",
                               "infeasible",
                               "unbounded",
                               "stopped by numerical trouble"};
    return texts.at(static_cast<std::size_t>(status));
}

std::string meaning_of(const Goal& goal, const Problem& problem) {
    const bool weighted = is_weighted(problem);
    if (is_dispersion(goal)) return "the least distance between two sites";
    if (problem.has(Trait::several) && goal.objective() == Objective::minsum)
        return "the weighted sum of the distances to the nearest site";
    if (goal.is_mix) return "the weighted sum " + formula_of(goal);
    switch (goal.objective()) {
        case Objective::other_minimum:
        case Objective::other_maximum: {
            const std::string& summary = goal.shares.front().criterion.summary;
            return printable(summary.substr(0, summary.find_last_not_of('.') + 1));
        }
        case Objective::maximin:
            if (problem.has(Trait::layers))
                return weighted ? "the least weighted distance to a feature"
                                : "the distance to the nearest feature";
            return weighted ? "the least weighted distance to a point" : "the distance to the nearest point";
        case Objective::minimax:
            return "the greatest weighted distance to a point";
        case Objective::nuisance:
            return "the total nuisance";
        default:
            return "the weighted sum of the distances";
    }
}

std::optional<double> cost_of_service(const Problem& problem, std::span<const Point> sites) {
    if (problem.instance().size() == 0) return std::nullopt;
    const Criterion& minsum = criterion_of(Objective::minsum);
    if (sites.size() == 1) return value_of(problem, minsum, sites[0]);
    return joint_value(Goal::of(minsum), rated_sites(problem, Goal::of(minsum), sites));
}

std::vector<std::string> holding_back(const Problem& problem, Point site, std::span<const Point> others,
                                      double apart) {
    std::vector<std::string> rules;
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        if (problem.rules()[k].kind != Rule::Kind::candidates && standing_of(problem, k, site).binds)
            rules.push_back(describe(problem, problem.rules()[k]));
    }
    for (const Limit& limit : problem.limits()) {
        if (is_binding(limit, value_of(problem, limit.criterion, site))) rules.push_back(limit.text());
    }
    for (std::size_t k = 0; k < others.size() && apart > 0; ++k) {
        if (others[k] != site && is_binding(problem, straight_distance(problem, site, others[k]) - apart))
            rules.push_back(fmt::format("site {}", k + 1));
    }
    return rules;
}

}  // namespace nimby::reports
